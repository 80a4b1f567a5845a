using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// Finds the sets of points that one place can cover, for discs that <see cref="RimSweep"/> cannot handle. It halves
/// boxes until each either covers the same points throughout, or no more than a set that was already found.
/// </summary>
/// <param name="points">In two dimensions or on the sphere.</param>
/// <param name="spans">How far each point reaches, as a <see cref="DiscPeaks.Span"/>.</param>
/// <param name="blur">The share by which a set's points may be too far from its place.</param>
/// <param name="context">Once it stops, the remaining boxes give sets with all that they might cover.</param>
internal sealed class BoxSubdivision(PointSet points, double[] spans, double blur, SearchContext context)
{
    /// <summary>Reading the clock costs more than a small box does.</summary>
    private const int BoxesPerClockCheck = 256;

    private static readonly CoverageParameters Parameters = CoverageParameters.Default;

    private readonly double[] _centre = new double[DiscPeaks.CentreLength];
    private readonly double[] _cornerOffsets = new double[DiscPeaks.CornerOffsetsLength];

    /// <summary>The points that the centre of the present box covers.</summary>
    private readonly List<int> _coveredByCentre = [];

    /// <summary>The points that some place in the present box may cover.</summary>
    private readonly List<int> _coveredByBox = [];

    private long _boxes;
    private bool _isStopped;

    /// <summary>The maximal sets, each with the facility that is made for its position.</summary>
    public List<CoverSet> FindSets(Func<double[], Facility> facilityAt)
    {
        var sets = new MaximalSets(points.Count);

        // Larger boxes go first, so that the sets found by then spare most of the halving along the rims.
        var pending = new Queue<(Box Box, int[] Near)>();
        foreach (Box root in Box.Around(points))
            pending.Enqueue((root, Arrays.Range(points.Count)));

        while (pending.Count > 0)
        {
            (Box box, int[] inherited) = pending.Dequeue();
            double extent = DiscPeaks.Extent(points.Geometry, box.Describe(_centre, _cornerOffsets));
            double shortestUndecidedSpan = Classify(inherited, extent);
            int[] near = [.. _coveredByBox];
            if (sets.HasSupersetOf(near))
                continue;

            bool isWithinBlur = extent <= blur / Parameters.BlurPerExtent * shortestUndecidedSpan;
            if (isWithinBlur || !box.CanSplit || !TrySpendBox())
            {
                sets.Add(new CoverSet(facilityAt(_centre[..points.Dims]), near));
                continue;
            }

            int[] members = [.. _coveredByCentre];
            if (!sets.HasSupersetOf(members))
                sets.Add(new CoverSet(facilityAt(_centre[..points.Dims]), members));

            (Box first, Box second) = box.Halves();
            pending.Enqueue((first, near));
            pending.Enqueue((second, near));
        }

        // A set may lie within a larger one that was found after it.
        return MaximalSets.Among(sets.All, points.Count);
    }

    /// <summary>
    /// Lists which of these points the present box and its centre cover. Returns the shortest span among those that the
    /// box may cover and its centre does not, or infinity if there are none.
    /// </summary>
    private double Classify(int[] near, double extent)
    {
        _coveredByCentre.Clear();
        _coveredByBox.Clear();
        Geometry geometry = points.Geometry;
        ReadOnlySpan<double> centre = _centre.AsSpan(0, points.Dims);
        double shortest = double.PositiveInfinity;
        foreach (int point in near)
        {
            double span = DiscPeaks.Span(geometry, geometry.Length(centre, points[point]));
            bool boxMayCover = span - extent <= spans[point];
            if (boxMayCover)
                _coveredByBox.Add(point);

            if (span <= spans[point])
                _coveredByCentre.Add(point);
            else if (boxMayCover)
                shortest = Math.Min(shortest, spans[point]);
        }

        return shortest;
    }

    /// <summary>Counts a box that is to be halved. False if the boxes or the time have run out.</summary>
    private bool TrySpendBox()
    {
        _boxes++;
        if (_boxes > Parameters.MaxBoxes)
            return false;
        if (_boxes % BoxesPerClockCheck == 0)
            _isStopped |= context.Stopped;
        return !_isStopped;
    }
}
