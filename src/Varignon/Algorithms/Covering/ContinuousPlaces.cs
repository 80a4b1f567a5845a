using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>Picks finitely many places where facilities could stand anywhere: at random, or by their worth.</summary>
internal static class ContinuousPlaces
{
    private static readonly CoverageParameters Parameters = CoverageParameters.Default;

    /// <summary>
    /// Adds the positions of allowed places around a centre. They lie densest near it, so that a facility there can
    /// be shifted finely as well as moved far.
    /// </summary>
    /// <param name="domain">Where facilities may stand.</param>
    /// <param name="centre">A position.</param>
    /// <param name="span">How far a facility there reaches, as a <see cref="DiscPeaks.Span"/>.</param>
    /// <param name="count">The places to draw, of which the forbidden ones are dropped.</param>
    /// <param name="rng">The source of the directions and the distances.</param>
    /// <param name="positions">The list to add to.</param>
    public static void Scatter(
        ContinuousDomain domain,
        double[] centre,
        double span,
        int count,
        Rng rng,
        List<double> positions
    )
    {
        Geometry geometry = domain.Geometry;
        var position = new double[centre.Length];
        for (int k = 0; k < count; k++)
        {
            double share = (k + rng.NextDouble()) / count;
            double distance = Parameters.ScatterReach * span * Math.Pow(share, Parameters.ScatterPower);
            double radial = 0;
            for (int axis = 0; axis < position.Length; axis++)
            {
                position[axis] = rng.NextDouble() - rng.NextDouble();
                radial += geometry.IsSphere ? position[axis] * centre[axis] : 0;
            }

            double squares = double.Epsilon;
            for (int axis = 0; axis < position.Length; axis++)
            {
                position[axis] -= radial * centre[axis];
                squares += position[axis] * position[axis];
            }

            for (int axis = 0; axis < position.Length; axis++)
                position[axis] = centre[axis] + position[axis] / Math.Sqrt(squares) * distance;
            geometry.Project(position);
            if (domain.Border?.Allows(geometry.Unembed(position)) != false)
                positions.AddRange(position);
        }
    }

    /// <summary>
    /// The worthiest place of each small region, where that is worth more than 1, and a bound on the worth of all
    /// places. Forbidden areas are ignored.
    /// </summary>
    /// <param name="points">With their multipliers as weights.</param>
    /// <param name="radii">How far each reaches, as a raw length.</param>
    /// <param name="facilityAt">Makes the facility of a position.</param>
    /// <param name="context">Once it stops, the bound is left as rough as it is.</param>
    public static Pricing Price(
        PointSet points,
        double[] radii,
        Func<double[], Facility> facilityAt,
        SearchContext context
    )
    {
        List<(double[] Position, double Worth)> found = [];
        double regionSize =
            radii.Length == 0 ? 0 : DiscPeaks.Span(points.Geometry, radii.Order().ElementAt(radii.Length / 2));
        regionSize /= Parameters.RegionsPerRadius;
        double[]? anchor = null;
        long boxes = 0;
        double peak = new DiscPeaks(points, radii).Explore(IsSettled);
        Facility[] places = [.. found.Select(place => facilityAt(place.Position))];
        return new Pricing(places, peak, Parameters.PairsPerBox * boxes);

        // Boxes come in an order that keeps neighbours together, so a region lasts until one is far from its first.
        bool IsSettled(ReadOnlySpan<double> centre, double relativeSize, double worth, double upperBound)
        {
            boxes++;
            if (upperBound <= Parameters.PricedWorth)
                return true;
            if (
                anchor is not null
                && DiscPeaks.Span(points.Geometry, points.Geometry.Length(anchor, centre)) > regionSize
            )
                anchor = null;
            if (worth > (anchor is null ? Parameters.PricedWorth : found[^1].Worth))
            {
                if (anchor is not null)
                    found.RemoveAt(found.Count - 1);
                found.Add((centre.ToArray(), worth));
                anchor ??= found[^1].Position;
            }

            bool holdsNothingBetter = anchor is not null && upperBound <= found[^1].Worth * Parameters.PricedWorth;
            return holdsNothingBetter || relativeSize < Parameters.SmallestPricedBox || context.Stopped;
        }
    }
}
