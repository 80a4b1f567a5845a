using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>The moves of facilities that may stand anywhere: swaps among points, kicks, and recentring.</summary>
internal sealed class ContinuousOrderedMedianMoves(ContinuousDomain domain, OrderedMedian objective, Rng rng)
    : OrderedMedianMoves(domain, objective, lacksPairs: false, rng)
{
    /// <summary>Sends one facility to a random point, and on average about one more.</summary>
    public override Facility[]? Kick(Facility[] solution)
    {
        Facility[] kicked = [.. solution];
        int chosen = Rng.Next(solution.Length);
        for (int slot = 0; slot < solution.Length; slot++)
        {
            if (slot == chosen || Rng.Next(solution.Length) == 0)
                kicked[slot] = domain.AtPoint(Counted[Rng.Next(Counted.Length)]);
        }

        return kicked;
    }

    /// <summary>
    /// Moves the facilities to their best places. One facility alone cannot lower a threshold that several hold up, so
    /// when that stalls, all are moved for a lower or a higher one.
    /// </summary>
    public override Facility[] Recentre(Facility[] solution, double precision, SearchContext context)
    {
        (double value, double threshold) = Value(solution, context);
        int rounds = RoundsFor(precision);
        double shift = 0;
        for (int round = 0; round < rounds && !context.Stopped; round++)
        {
            bool fixesThreshold = shift != 0 || domain.Points > Parameters.FixedThresholdAbove;
            double? fixedThreshold = fixesThreshold ? threshold * (1 + shift) : null;
            Facility[] moved = MoveEach(solution, fixedThreshold, precision, context);

            (double movedValue, double movedThreshold) = Value(moved, context);
            bool hasProgressed = movedValue < value * (1 - precision);
            if (!hasProgressed)
                shift = NextShift(shift);
            if (movedValue < value)
            {
                solution = moved;
                value = movedValue;
                threshold = movedThreshold;
            }

            if (shift != 0 && Math.Abs(shift) < Parameters.MinShift)
                break;
        }

        return solution;
    }

    protected override IEnumerable<Facility> Candidates(int[] sample, Facility[] solution, SearchContext context) =>
        sample.Select(domain.AtPoint);

    /// <summary>Shifts go down, then up by as much, then down by less, and so on.</summary>
    private static double NextShift(double shift) =>
        shift switch
        {
            0 => -Parameters.FirstShift,
            < 0 => -shift,
            _ => -shift / Parameters.ShiftDivisor,
        };

    private int RoundsFor(double precision)
    {
        if (domain.Points > Parameters.LargeAbove)
            return Math.Max(Parameters.LargeRounds, Parameters.RoundsTimesPoints / domain.Points);
        return precision < Parameters.FineBelow ? Parameters.FineRounds : Parameters.RoughRounds;
    }

    /// <summary>
    /// Moves one facility at a time to the best place for its own points: at this threshold, or if that is null, with
    /// all other points as they are.
    /// </summary>
    private Facility[] MoveEach(Facility[] solution, double? threshold, double precision, SearchContext context)
    {
        var points = new PointSet(domain.Geometry, domain.Positions, Objective.Factors);
        var tree = new KdTree(points.Geometry, Facility.PositionsOf([.. Existing, .. solution]));
        (int[] nearest, double[] lengths) = tree.Assign(points.Positions, context);
        int[] slotOf = [.. nearest.Select((site, point) => Objective.Factors[point] > 0 ? site - Existing.Length : -1)];
        int[][] clusters = Arrays.Group(slotOf, solution.Length);

        Facility[] moved = [.. solution];

        // At a fixed threshold the facilities do not depend on each other.
        (threshold is null ? context.WithThreads(1) : context).For(solution.Length, Move);
        return moved;

        void Move(int slot)
        {
            int[] cluster = clusters[slot];
            if (cluster.Length == 0 || context.Stopped)
                return;

            (OrderedMedian own, double[] otherLengths) = threshold is { } held
                ? AtFixedThreshold(cluster, held)
                : AmongOthers(cluster, Existing.Length + slot, nearest, lengths);
            var search = new OrderedMedianPoint(points.Subset(cluster), own, otherLengths, context);
            if (search.Best(solution[slot].Place!.Position, domain.Border, precision) is not { } place)
                return;

            moved[slot] = domain.New(place);
            foreach (int point in cluster)
                lengths[point] = points.Geometry.Length(place.Position, points[point]);
        }
    }

    /// <summary>
    /// A cluster's objective at a fixed threshold. One extra point stands for those of the other facilities. It is as
    /// heavy as the whole cluster, and so holds the threshold at its own length.
    /// </summary>
    private (OrderedMedian Objective, double[] OtherLengths) AtFixedThreshold(int[] cluster, double threshold)
    {
        OrderedMedian own = Objective.Subset(cluster);
        double mass = own.Masses.Sum();
        var extended = new OrderedMedian([.. own.Factors, 1], [.. own.Masses, mass], mass, [.. own.Plain, 0]);
        return (extended, [threshold / domain.Ruler.Scale]);
    }

    /// <summary>The exact objective of a site's cluster, with the other sites' points at their lengths.</summary>
    private (OrderedMedian Objective, double[] OtherLengths) AmongOthers(
        int[] cluster,
        int site,
        int[] nearest,
        double[] lengths
    )
    {
        int[] others = Arrays.Where(nearest.Length, point => nearest[point] != site);
        return (Objective.Subset([.. cluster, .. others]), Arrays.Pick(lengths, others));
    }
}
