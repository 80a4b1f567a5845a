using Varignon.Algorithms.Capacitated;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Published;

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

    public static FlowMedian.Mover Mover(ContinuousLevel ground, bool filter, SearchContext context) =>
        (facility, points, shares, rng) =>
        {
            Geometry geometry = ground.Geometry;
            Placer placer = ground.PlacerFor(points);
            (double Cost, bool Holds, Facility Spot) Try(double[] position)
            {
                Facility there = facility with { Place = new Place(geometry.Unembed(position), [.. position]) };
                double[] costs = placer.Costs(there);
                bool isAllowed =
                        ground.Instance.Region?.Allows(there.Place.Coordinates, ground.Instance.IsGeographic) != false,
                    holds = isAllowed && costs.Max() < ground.BigM;
                double cost =
                    costs.Select((each, k) => each < ground.BigM ? shares[k] * each : each).Sum()
                    + (isAllowed ? 0 : 12 * ground.BigM * points.Length);
                return (holds || !filter ? cost : double.PositiveInfinity, holds, there);
            }

            // The particles start in the box around the points and the site, widened by half; one starts on the site.
            (double[] low, double[] high) = new PointSet(
                geometry,
                [.. PointSet.Gather(ground.Positions, geometry.Dims, points), .. facility.Place!.Position],
                new double[points.Length + 1]
            ).Box();
            double[][] positions =
            [
                .. Enumerable
                    .Range(0, Particles)
                    .Select(k =>
                        k == 0
                            ? [.. facility.Place.Position]
                            : low.Zip(high, (a, b) => a + (b - a) * (2 * rng.NextDouble() - 0.5)).ToArray()
                    ),
            ];
            double[][] speeds = Array.ConvertAll(positions, position => new double[position.Length]);
            (double Cost, bool Holds, Facility Spot)[] own = Arrays.Filled(
                Particles,
                (double.PositiveInfinity, false, facility)
            );
            (double Cost, bool Holds, Facility Spot) best = Try(facility.Place.Position) with { Spot = facility };
            for (int flight = 0; flight < Flights && !context.Stopped; flight++)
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
