using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Varignon.Distances;

namespace Varignon.Algorithms.Continuous;

// The allocation step, which gives every point to its nearest site. A cluster's points are compared only with its
// rivals: the other sites that the triangle inequality cannot rule out.
internal sealed partial class VoronoiPartition<TMetric>
{
    /// <summary>Widens the search for rivals, so that single-precision rounding cannot hide one.</summary>
    private const float RivalMargin = 1.0001f;

    /// <summary>The slots that have rivals, and so may lose points.</summary>
    private readonly SlotSet _contested;

    // Each slot has a row of rivals, with room for all slots, and a count of those in use.
    private readonly int[] _rivals;
    private readonly int[] _rivalCounts;

    /// <summary>Fills the empty clusters with the points of these blocks.</summary>
    private void AllocateAll(Floats[] blocks)
    {
        var nearest = new int[blocks.Length / _stride * Cluster.BlockSize];
        Kernel<TMetric>.Nearest(blocks, _stride, _sites, Arrays.Range(OpenCount), _dims, nearest);
        for (int point = 0; point < nearest.Length; point++)
        {
            float weight = Lanes.At(blocks, _stride, point, _dims);
            if (weight > 0)
                _clusters[nearest[point]].Add(blocks, point);
        }
    }

    /// <summary>Gives every point that the moved sites affect to its nearest site.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reallocate()
    {
        foreach (int slot in _moved.Items)
            FindRivals(slot);
        foreach (int slot in _contested.Items)
            Reassign(slot);
        _moved.Clear();
        _contested.Clear();
    }

    /// <summary>
    /// The key of the distance from a slot's site within which another site could take a point from it.
    /// </summary>
    private ref float ContestKey(int slot) => ref Lanes.At(_siteBlocks, _dims + 1, slot, _dims);

    /// <summary>A site that is two radii away or more cannot be nearer to any point of the cluster.</summary>
    private void UpdateContestKey(int slot)
    {
        Cluster cluster = _clusters[slot];
        ContestKey(slot) = cluster.Count == 0 ? NeverContested : Kernel<TMetric>.FromRadius(2 * cluster.Radius);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> RivalsOf(int slot) => _rivals.AsSpan(slot * Slots, _rivalCounts[slot]);

    /// <summary>
    /// Finds the contests that a moved site starts. It may lose points to any site near its old position, and win
    /// points from the clusters near its new one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindRivals(int slot)
    {
        Cluster cluster = _clusters[slot];
        if (cluster.Count > 0)
        {
            // After a long move, another site may be nearer to the old position, which narrows the search.
            float shift = DistanceMoved(slot);
            float siteDistance = shift < cluster.Radius ? shift : MathF.Min(shift, DistanceToNearestOther(slot));
            ListRivals(slot, siteDistance);
            _contested.Add(slot);
        }

        int dims = Dims;
        int siteBlockCount = Cluster.BlocksFor(Slots);
        ref float site = ref _sites[slot * dims];
        for (int b = 0; b < siteBlockCount; b++)
        {
            ref Floats block = ref _siteBlocks[b * SiteStride];
            Floats keys = Kernel<TMetric>.Key(ref block, ref site, dims);
            Floats contestKeys = Unsafe.Add(ref block, dims);
            uint contestedLanes = Vector256.LessThan(keys, contestKeys).ExtractMostSignificantBits();
            for (uint lanes = contestedLanes; lanes != 0; lanes &= lanes - 1)
            {
                // A site that has moved itself lists all its rivals above.
                int other = Cluster.BlockSize * b + BitOperations.TrailingZeroCount(lanes);
                if (!_moved.Contains(other))
                    AddRival(other, rival: slot);
            }
        }

        Work += WorkOf.RivalSearch(siteBlockCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddRival(int slot, int rival)
    {
        bool isFirst = _contested.Add(slot);
        int count = isFirst ? 0 : _rivalCounts[slot];
        _rivals[slot * Slots + count] = rival;
        _rivalCounts[slot] = count + 1;
    }

    /// <summary>The distance from a cluster's centre to where its site now stands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float DistanceMoved(int slot)
    {
        ref Floats block = ref _siteBlocks[(slot >> Cluster.BlockShift) * SiteStride];
        Floats keys = Kernel<TMetric>.Key(ref block, ref _clusters[slot].Centre[0], Dims);

        // Raising the other lanes leaves the slot's own key as the smallest.
        Floats raise = Vector256.Create(float.MaxValue / 2) & ~Cluster.OnlyLane(slot & Cluster.LaneMask);
        return Kernel<TMetric>.ToRadius(Lanes.Min(keys + raise));
    }

    /// <summary>The distance from a cluster's centre to the nearest site of another slot.</summary>
    private float DistanceToNearestOther(int slot)
    {
        int siteBlockCount = Cluster.BlocksFor(Slots);
        ref float centre = ref _clusters[slot].Centre[0];
        Floats smallest = Vector256.Create(float.MaxValue);
        for (int b = 0; b < siteBlockCount; b++)
        {
            Floats keys = Kernel<TMetric>.Key(ref _siteBlocks[b * SiteStride], ref centre, Dims);
            Floats isOwn = Cluster.OnlyLane(slot - Cluster.BlockSize * b);
            smallest = Vector256.MinNative(smallest, Vector256.ConditionalSelect(isOwn, smallest, keys));
        }

        return Kernel<TMetric>.ToRadius(Lanes.Min(smallest));
    }

    /// <summary>
    /// Lists the other sites that could be nearest to a point of the cluster, given that some site is within
    /// <paramref name="siteDistance"/> of its centre. They are at most two radii farther away than that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListRivals(int slot, float siteDistance)
    {
        Cluster cluster = _clusters[slot];
        float rivalKey = Kernel<TMetric>.FromRadius(RivalMargin * (siteDistance + 2 * cluster.Radius));
        float openKey = Kernel<TMetric>.FromRadius(Nowhere / 2);
        Floats limit = Vector256.Create(MathF.Min(rivalKey, openKey));

        int dims = Dims;
        int siteBlockCount = Cluster.BlocksFor(Slots);
        ref float centre = ref cluster.Centre[0];
        Span<int> rivals = _rivals.AsSpan(slot * Slots, Slots);
        int count = 0;
        for (int b = 0; b < siteBlockCount; b++)
        {
            Floats keys = Kernel<TMetric>.Key(ref _siteBlocks[b * SiteStride], ref centre, dims);
            uint nearLanes = Vector256.LessThanOrEqual(keys, limit).ExtractMostSignificantBits();
            for (uint lanes = nearLanes; lanes != 0; lanes &= lanes - 1)
            {
                int other = Cluster.BlockSize * b + BitOperations.TrailingZeroCount(lanes);
                if (other == slot)
                    continue;
                rivals[count] = other;
                count++;
            }
        }

        _rivalCounts[slot] = count;
    }

    /// <summary>For each point of a block, the key of its distance to the nearest site of these slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Floats SmallestKeys(ref Floats block, ReadOnlySpan<int> slots)
    {
        int dims = Dims;
        ref float sites = ref _sites[0];
        Floats smallest = Vector256.Create(float.MaxValue);
        foreach (int slot in slots)
        {
            Floats keys = Kernel<TMetric>.Key(ref block, ref Unsafe.Add(ref sites, slot * dims), dims);
            smallest = Vector256.MinNative(smallest, keys);
        }

        return smallest;
    }

    /// <summary>Gives away the points of a cluster that are strictly nearer to one of its rivals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reassign(int slot)
    {
        int dims = Dims;
        int stride = _stride;
        Cluster cluster = _clusters[slot];
        ReadOnlySpan<int> rivals = RivalsOf(slot);
        ref float site = ref _sites[slot * dims];
        Work += WorkOf.Reassign(cluster.BlockCount, rivals.Length);

        // Go from the back, because a removed point is replaced by the last one, which is then already checked.
        for (int b = cluster.BlockCount - 1; b >= 0; b--)
        {
            ref Floats block = ref cluster.Blocks[b * stride];
            Floats rivalKeys = SmallestKeys(ref block, rivals);
            Floats ownKeys = Kernel<TMetric>.Key(ref block, ref site, dims);
            Floats isUsed = Vector256.GreaterThan(Unsafe.Add(ref block, dims), Floats.Zero);
            uint leavingLanes = (Vector256.LessThan(rivalKeys, ownKeys) & isUsed).ExtractMostSignificantBits();
            if (leavingLanes != 0)
                Transfer(slot, b, leavingLanes, rivals);
        }
    }

    /// <summary>Moves the points in some lanes of a block to their nearest rivals, the last lane first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transfer(int slot, int blockIndex, uint lanes, ReadOnlySpan<int> rivals)
    {
        Cluster cluster = Touch(slot);
        _stale.Add(slot);
        ref Floats block = ref cluster.Blocks[blockIndex * _stride];
        Kernel<TMetric>.Nearest(ref block, ref _sites[0], rivals, _dims, out Vector256<int> nearest);
        Work += WorkOf.Transfer(BitOperations.PopCount(lanes), rivals.Length);
        while (lanes != 0)
        {
            int lane = BitOperations.Log2(lanes);
            lanes ^= 1u << lane;
            int point = Cluster.BlockSize * blockIndex + lane;
            int receiver = nearest[lane];
            Touch(receiver).Add(cluster.Blocks, point);
            _stale.Add(receiver);
            cluster.RemoveAt(point);
        }
    }
}
