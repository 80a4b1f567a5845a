using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Varignon.Distances;

namespace Varignon.Algorithms.Continuous;

// The self-checks of a Debug build, which compare the incrementally kept state with a recount. They change only the
// fields below, and so have no effect on the search.
internal sealed partial class VoronoiPartition<TMetric>
{
    /// <summary>The share by which single-precision keys and costs may differ from their recount.</summary>
    private const float SinglePrecisionTolerance = 1e-4f;

    /// <summary>Keys and costs below this are near underflow, and have no relative precision.</summary>
    private const float UnderflowTolerance = 1e-30f;

    /// <summary>The most that one update adds to the error of the running cost, as a share of that cost.</summary>
    private const double UpdateRounding = 1e-15;

    /// <summary>
    /// The search does this many times the work of a recount before the next one. A small state is thus recounted after
    /// every move, and a large one only as often as keeps the run fast.
    /// </summary>
    private const int WorkPerRecount = 8;

    private double _summedCostMagnitudes;
    private long _workAtLastRecount;
    private float[]? _keptSites;
    private int _keptPointCount;

    /// <summary>Notes the size of the running cost before an update, which limits the rounding error.</summary>
    [Conditional("DEBUG")]
    private void RecordCostMagnitude() => _summedCostMagnitudes += Math.Abs(Cost);

    [Conditional("DEBUG")]
    private void RecordKeptSites()
    {
        Debug.Assert(_moved.Items.IsEmpty && _stale.Items.IsEmpty, "Only a settled state can be kept.");
        if (_keptSites is null)
        {
            _keptSites = new float[_sites.Length];
            _keptPointCount = _clusters.Sum(cluster => cluster.Count);
        }

        _sites.CopyTo(_keptSites, 0);
    }

    [Conditional("DEBUG")]
    private void CheckSettled()
    {
        long blocks = Cluster.BlocksFor(_keptPointCount) + OpenCount;
        long recountWork = blocks * OpenCount;
        if (Work - _workAtLastRecount < WorkPerRecount * recountWork)
            return;

        _workAtLastRecount = Work;
        Recount();
    }

    /// <summary>Checks that the kept sites are back, and recounts if the move that was undone was recounted.</summary>
    [Conditional("DEBUG")]
    private void CheckRestored()
    {
        Debug.Assert(_moved.Items.IsEmpty && _stale.Items.IsEmpty, "Only a settled state can be undone.");
        Debug.Assert(_sites.AsSpan().SequenceEqual(_keptSites), "Undo must restore every site.");
        if (_workAtLastRecount == Work)
            Recount();
    }

    [Conditional("DEBUG")]
    private void Recount()
    {
        int[] openSlots = Arrays.Where(Slots, slot => _clusters[slot].IsOpen);
        Debug.Assert(openSlots.Length == OpenCount, "The count of open sites differs from its recount.");

        int points = 0;
        double cost = 0;
        for (int slot = 0; slot < Slots; slot++)
        {
            RecountCluster(slot, openSlots);
            points += _clusters[slot].Count;
            cost += _clusters[slot].Cost;
        }

        Debug.Assert(points == _keptPointCount, "Points must be neither lost nor duplicated.");
        double drift = UpdateRounding * (_summedCostMagnitudes + Slots * cost);
        Debug.Assert(Math.Abs(Cost - cost) <= drift, "The running cost differs from the sum over the clusters.");
    }

    /// <summary>Checks that every point of a cluster is with its nearest site, and the cluster's figures.</summary>
    [Conditional("DEBUG")]
    private void RecountCluster(int slot, int[] openSlots)
    {
        Cluster cluster = _clusters[slot];
        Debug.Assert(cluster.IsOpen || cluster.Count == 0, "A closed site must have no points.");

        double cost = 0;
        Floats largestKeys = Floats.Zero;
        for (int b = 0; b < cluster.BlockCount; b++)
        {
            ref Floats block = ref cluster.Blocks[b * _stride];
            Floats keys = Kernel<TMetric>.Key(ref block, ref _sites[slot * _dims], _dims);
            Floats usedKeys = keys & Vector256.GreaterThan(Unsafe.Add(ref block, _dims), Floats.Zero);
            Floats nearestKeys = SmallestKeys(ref block, openSlots);
            Floats limits = nearestKeys * (1 + SinglePrecisionTolerance) + Vector256.Create(UnderflowTolerance);
            Debug.Assert(Vector256.LessThanOrEqualAll(usedKeys, limits), "A point is not with its nearest site.");

            largestKeys = Vector256.MaxNative(largestKeys, usedKeys);
            cost += Vector256.Sum(PointCosts(ref block, keys));
        }

        double tolerance = SinglePrecisionTolerance * cost + UnderflowTolerance;
        Debug.Assert(Math.Abs(cluster.Cost - cost) <= tolerance, "A cluster's cost differs from its recount.");
        float radius = Kernel<TMetric>.ToRadius(Lanes.Max(largestKeys));
        Debug.Assert(cluster.Radius == radius, "A cluster's radius differs from its recount.");
    }
}
