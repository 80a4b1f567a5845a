using Varignon.Location;
using Varignon.Search.Loaded;
using Varignon.Spaces;

namespace Varignon.Classic;

/// <summary>
/// The particle swarm with which Hargam and de Fréminville place a site under forbidden areas and a longest distance: 100
/// particles, whose places that break a constraint either pay a penalty or are filtered out. The article gives no
/// coefficients; these are Clerc and Kennedy's constriction values.
/// </summary>
internal static class Swarm
{
    private const int Particles = 100,
        Flights = 60;
    private const double Inertia = 0.7298,
        Attraction = 1.49618;

    public static FlowMedian.Mover Mover(AnywhereGround ground, bool filter, Running.Effort effort) =>
        (spot, points, shares, rng) =>
        {
            Geometry geometry = ground.Geometry;
            Placer placer = ground.PlacerFor(points);
            (double Cost, bool Holds, Spot Spot) Try(double[] position)
            {
                Spot there = spot with { Place = new Place(geometry.Unembed(position), [.. position]) };
                double[] costs = placer.Costs(there);
                bool isAllowed =
                        ground.Instance.Region?.Allows(there.Place.Coordinates, ground.Instance.IsGeographic) != false,
                    holds = isAllowed && costs.Max() < ground.Charge;
                double cost =
                    costs.Select((each, k) => each < ground.Charge ? shares[k] * each : each).Sum()
                    + (isAllowed ? 0 : 12 * ground.Charge * points.Length);
                return (holds || !filter ? cost : double.PositiveInfinity, holds, there);
            }

            // The particles start in the box around the points and the site, widened by half; one starts on the site.
            (double[] low, double[] high) = new PointSet(
                geometry,
                [.. PointSet.Gather(ground.Positions, geometry.Dims, points), .. spot.Place!.Position],
                new double[points.Length + 1]
            ).Box();
            double[][] positions =
            [
                .. Enumerable
                    .Range(0, Particles)
                    .Select(k =>
                        k == 0
                            ? [.. spot.Place.Position]
                            : low.Zip(high, (a, b) => a + (b - a) * (2 * rng.NextDouble() - 0.5)).ToArray()
                    ),
            ];
            double[][] speeds = Array.ConvertAll(positions, position => new double[position.Length]);
            (double Cost, bool Holds, Spot Spot)[] own = Arrays.Filled(
                Particles,
                (double.PositiveInfinity, false, spot)
            );
            (double Cost, bool Holds, Spot Spot) best = Try(spot.Place.Position) with { Spot = spot };
            for (int flight = 0; flight < Flights && !effort.Stopped; flight++)
            {
                for (int k = 0; k < Particles; k++)
                {
                    geometry.Project(positions[k]);
                    if (Try(positions[k]) is var found && found.Cost < own[k].Cost)
                        own[k] = found;
                    if (own[k].Cost < best.Cost)
                        best = own[k];
                    for (int axis = 0; axis < geometry.Dims; axis++)
                    {
                        double toOwn = own[k].Spot.Place!.Position[axis] - positions[k][axis],
                            toBest = best.Spot.Place!.Position[axis] - positions[k][axis];
                        positions[k][axis] += speeds[k][axis] =
                            Inertia * speeds[k][axis]
                            + Attraction * (rng.NextDouble() * toOwn + rng.NextDouble() * toBest);
                    }
                }
            }

            return best.Spot;
        };
}
