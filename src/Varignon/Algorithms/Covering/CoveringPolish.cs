using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// Local search for continuous maximal covering: moves each facility in turn to the allowed place nearby that covers
/// the most of what the others leave.
/// </summary>
/// <param name="domain">Where facilities may stand.</param>
/// <param name="points">The weighted points that no existing facility covers.</param>
/// <param name="radius">The covering radius, as a raw length.</param>
internal sealed class CoveringPolish(ContinuousDomain domain, PointSet points, double radius)
{
    /// <summary>A relative gain below this may be the rounding of a sum of weights.</summary>
    private const double MinGain = 1e-12;

    private static readonly ContinuousMaximalCoveringParameters Parameters =
        ContinuousMaximalCoveringParameters.Default;

    private readonly Geometry _geometry = points.Geometry;
    private readonly bool _isSmall = points.Count < Parameters.SmallBelow;

    /// <summary>Improves the solution in place.</summary>
    public void Improve(Facility[] solution, SearchContext context)
    {
        var coverCount = new int[points.Count];
        foreach (Facility facility in solution)
            AddCoverage(coverCount, facility, 1);

        int passes = _isSmall ? Parameters.SmallPolishPasses : Parameters.PolishPasses;
        bool hasMoved = true;
        for (int pass = 0; pass < passes && hasMoved; pass++)
        {
            hasMoved = false;
            for (int slot = 0; slot < solution.Length && !context.Stopped; slot++)
            {
                Facility present = solution[slot];
                AddCoverage(coverCount, present, -1);
                solution[slot] = BestRelocation(present, UncoveredAround(present, coverCount), context);
                AddCoverage(coverCount, solution[slot], 1);
                hasMoved |= !ReferenceEquals(present, solution[slot]);
            }
        }
    }

    /// <summary>The facility that covers most of these points; the same object if no place is better.</summary>
    private Facility BestRelocation(Facility facility, PointSet uncovered, SearchContext context)
    {
        Border? border = domain.Border;
        double tolerance = _isSmall ? MinGain : Parameters.PolishTolerance;
        double smallestBox = border is null ? Parameters.SmallestBox : Parameters.PolishSmallestBoxWithBorder;
        Facility best = facility;
        double bestWeight = CoveredWeight(facility.Place!.Position, uncovered);
        new DiscPeaks(uncovered, Arrays.Filled(uncovered.Count, radius)).Explore(IsSettled);
        return best;

        bool IsSettled(ReadOnlySpan<double> centre, double relativeSize, double weight, double upperBound)
        {
            if (weight > bestWeight * (1 + MinGain))
            {
                double[] coordinates = _geometry.Unembed(centre);
                if (border is null || border.Allows(coordinates))
                {
                    best = domain.New(new Place(coordinates, centre.ToArray()));
                    bestWeight = weight;
                }
            }

            return upperBound <= bestWeight * (1 + tolerance) || relativeSize < smallestBox || context.Stopped;
        }
    }

    private double CoveredWeight(double[] position, PointSet among)
    {
        double weight = 0;
        for (int point = 0; point < among.Count; point++)
        {
            if (_geometry.Length(position, among[point]) <= radius)
                weight += among.Weights[point];
        }

        return weight;
    }

    private PointSet UncoveredAround(Facility facility, int[] coverCount)
    {
        double neighbourhood = _isSmall ? double.MaxValue : Parameters.PolishNeighbourhood * radius;
        int[] near = PointsWithin(neighbourhood, facility.Place!.Position);
        return points.Subset(Array.FindAll(near, point => coverCount[point] == 0));
    }

    /// <summary>Changes the number of covering facilities of each point that this one covers.</summary>
    private void AddCoverage(int[] coverCount, Facility facility, int change)
    {
        foreach (int point in PointsWithin(radius, facility.Place!.Position))
            coverCount[point] += change;
    }

    private int[] PointsWithin(double length, double[] position) =>
        Arrays.Where(points.Count, point => _geometry.Length(position, points[point]) <= length);
}
