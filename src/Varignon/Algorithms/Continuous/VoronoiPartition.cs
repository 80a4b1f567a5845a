using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Varignon.Distances;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// The state of a search: sites in numbered slots, each with its nearest points. After sites are moved, <see cref="Settle"/>
/// runs locate-allocate on only the clusters that the change reaches, so a trial costs the same however many sites
/// there are; <see cref="Undo"/> takes it all back.
/// </summary>
internal sealed class VoronoiPartition<TMetric>
    where TMetric : struct, IMetric
{
    /// <summary>Every coordinate of a closed slot, so that no point is nearest to it.</summary>
    private const float Nowhere = 1e15f;

    private readonly int _dims,
        _stride;
    private readonly bool _capped;
    private readonly WeiszfeldStep<TMetric> _recentring;
    private readonly Cluster[] _clusters,
        _saved;

    // The sites twice: one after the other for broadcasts, and as blocks whose extra channel is the key within
    // which a rival could take one of the site's points.
    private readonly float[] _sites;
    private readonly Floats[] _siteBlocks;

    private readonly SlotSet _moved,
        _contested,
        _stale,
        _touched;
    private readonly int[] _rivals,
        _rivalCounts;
    private double _savedCost;
    private int _savedCount;

    public VoronoiPartition(Frame frame, ReadOnlySpan<float> sites, int slots)
    {
        (_dims, _stride, _capped, _recentring) = (frame.Dims, frame.Stride, frame.IsCapped, new(frame));
        (_clusters, _saved) = (new Cluster[slots], new Cluster[slots]);
        (_moved, _contested, _stale, _touched) = (new(slots), new(slots), new(slots), new(slots));
        (_rivals, _rivalCounts) = (new int[slots * slots], new int[slots]);
        _sites = new float[slots * _dims];
        _siteBlocks = Arrays.Filled((slots + 7) / 8 * (_dims + 1), Vector256.Create(Nowhere));
        for (int slot = 0; slot < (slots + 7) / 8 * 8; slot++)
            Reach(slot) = -1;
        OpenCount = sites.Length / _dims;
        for (int slot = 0; slot < slots; slot++)
        {
            Cluster cluster = _clusters[slot] = new(_dims, _stride) { IsOpen = slot < OpenCount };
            _saved[slot] = new(_dims, _stride);
            Place(slot, cluster.IsOpen ? sites.Slice(slot * _dims, _dims) : default);
            _stale.Add(slot);
        }

        Floats[] blocks = frame.Blocks();
        var nearest = new int[blocks.Length / _stride * 8];
        Kernel<TMetric>.Nearest(blocks, _stride, _sites, Arrays.Range(OpenCount), _dims, nearest);
        for (int i = 0; i < nearest.Length; i++)
        {
            if (Lanes.At(blocks, _stride, i, _dims) > 0)
                _clusters[nearest[i]].Add(blocks, i);
        }

        Settle(float.MaxValue, double.PositiveInfinity, 0);
        Keep();
    }

    public int Slots => _clusters.Length;

    public int OpenCount { get; private set; }

    /// <summary>The sum of weight times distance, in the frame's scale.</summary>
    public double Cost { get; private set; }

    /// <summary>A count of vector steps done: a clock that does not depend on the machine.</summary>
    public long Work { get; private set; }

    public Cluster this[int slot] => _clusters[slot];

    public ReadOnlySpan<float> Site(int slot) => _sites.AsSpan(slot * _dims, _dims);

    /// <summary>Opens or moves a site; an empty position closes it. One site must stay open.</summary>
    public void Move(int slot, ReadOnlySpan<float> position)
    {
        Cluster cluster = Touch(slot);
        OpenCount += (position.IsEmpty ? 0 : 1) - (cluster.IsOpen ? 1 : 0);
        cluster.IsOpen = !position.IsEmpty;
        Place(slot, position);
        _moved.Add(slot);
        _stale.Add(slot);
    }

    /// <summary>Makes the next <see cref="Settle"/> reconsider every site.</summary>
    public void Unsettle()
    {
        for (int slot = 0; slot < Slots; slot++)
        {
            Touch(slot);
            _stale.Add(slot);
        }
    }

    /// <summary>
    /// Reassigns and re-centres until no site would gain more than <paramref name="tolerance"/>, or the cost falls too
    /// slowly to get below <paramref name="goal"/>. Points are always left with their nearest site.
    /// </summary>
    public void Settle(float tolerance, double goal, int mostRounds)
    {
        const double Patience = 5;
        double before = double.PositiveInfinity;
        for (int round = 0; ; round++)
        {
            foreach (int slot in _moved.Items)
                FindRivals(slot);
            foreach (int slot in _contested.Items)
                Reassign(slot);
            foreach (int slot in _stale.Items)
                Measure(slot);
            _moved.Clear();
            _contested.Clear();
            if (round < mostRounds && Cost - goal < Patience * (before - Cost))
            {
                foreach (int slot in _stale.Items)
                {
                    if (_clusters[slot].Gain > tolerance)
                        _moved.Add(slot);
                }
            }

            _stale.Clear();
            if (_moved.Items.IsEmpty)
                return;
            foreach (int slot in _moved.Items)
            {
                Place(slot, _clusters[slot].Target);
                _stale.Add(slot);
            }

            before = Cost;
        }
    }

    /// <summary>Makes the present state the one that <see cref="Undo"/> returns to.</summary>
    public void Keep()
    {
        foreach (int slot in _touched.Items)
            _clusters[slot].Loss = float.NaN;
        _touched.Clear();
        (_savedCost, _savedCount) = (Cost, OpenCount);
    }

    public void Undo()
    {
        foreach (int slot in _touched.Items)
        {
            (_clusters[slot], _saved[slot]) = (_saved[slot], _clusters[slot]);
            Cluster cluster = _clusters[slot];
            Place(slot, cluster.IsOpen ? cluster.Centre : default(ReadOnlySpan<float>));
            SetReach(slot);
        }

        _touched.Clear();
        (Cost, OpenCount) = (_savedCost, _savedCount);
    }

    /// <summary>What closing a site would cost if no other moved. Remembered until its cluster changes. Needs two open sites.</summary>
    public float Loss(int slot)
    {
        Cluster cluster = _clusters[slot];
        if (!float.IsNaN(cluster.Loss))
            return cluster.Loss;
        ListRivals(slot, NearestOther(slot));
        ReadOnlySpan<int> rivals = _rivals.AsSpan(slot * Slots, _rivalCounts[slot]);
        Floats cost = default;
        for (int b = 0; b < cluster.BlockCount; b++)
        {
            ref Floats block = ref cluster.Blocks[b * _stride];
            Floats length = Kernel<TMetric>.Length(LeastKey(ref block, rivals));
            if (_capped)
                length = Vector256.MinNative(length, Unsafe.Add(ref block, _dims + 1));
            cost += length * Unsafe.Add(ref block, _dims);
        }

        Work += (rivals.Length + 2) * cluster.BlockCount;
        return cluster.Loss = (float)(Vector256.Sum(cost) - cluster.Cost);
    }

    private ref float Reach(int slot) => ref Lanes.At(_siteBlocks, _dims + 1, slot, _dims);

    private void SetReach(int slot) =>
        Reach(slot) = _clusters[slot].Count == 0 ? -1 : Kernel<TMetric>.FromRadius(2 * _clusters[slot].Radius);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int slot, ReadOnlySpan<float> position)
    {
        int dims = TMetric.Dims == 0 ? _dims : TMetric.Dims;
        for (int axis = 0; axis < dims; axis++)
            Lanes.At(_siteBlocks, dims + 1, slot, axis) = _sites[slot * dims + axis] = position.IsEmpty
                ? Nowhere
                : position[axis];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Cluster Touch(int slot)
    {
        if (_touched.Add(slot))
            _saved[slot].CopyFrom(_clusters[slot]);
        return _clusters[slot];
    }

    /// <summary>A moved site may lose points to any site near its old place, and win points from the clusters that it now reaches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindRivals(int slot)
    {
        int dims = TMetric.Dims == 0 ? _dims : TMetric.Dims;
        Cluster cluster = _clusters[slot];
        ref float site = ref _sites[slot * dims];
        if (cluster.Count > 0)
        {
            float shift = Kernel<TMetric>.ToRadius(
                Lanes.Min(
                    Kernel<TMetric>.Key(ref _siteBlocks[(slot >> 3) * (dims + 1)], ref cluster.Centre[0], dims)
                        + (
                            Vector256.Create(float.MaxValue / 2)
                            & ~Vector256.Equals(Vector256<int>.Indices, Vector256.Create(slot & 7)).AsSingle()
                        )
                )
            );
            ListRivals(slot, shift < cluster.Radius ? shift : MathF.Min(shift, NearestOther(slot)));
            _contested.Add(slot);
        }

        for (int b = 0, first = 0; b < _siteBlocks.Length; b += dims + 1, first += 8)
        {
            ref Floats block = ref _siteBlocks[b];
            uint reached = Vector256
                .LessThan(Kernel<TMetric>.Key(ref block, ref site, dims), Unsafe.Add(ref block, dims))
                .ExtractMostSignificantBits();
            for (; reached != 0; reached &= reached - 1)
            {
                int other = first + BitOperations.TrailingZeroCount(reached);
                if (_moved.Contains(other))
                    continue;
                if (_contested.Add(other))
                    _rivalCounts[other] = 0;
                _rivals[other * Slots + _rivalCounts[other]++] = slot;
            }
        }

        Work += 10 + 2 * _siteBlocks.Length / (dims + 1);
    }

    /// <summary>The distance from a cluster's centre to the nearest other site.</summary>
    private float NearestOther(int slot)
    {
        Floats least = Vector256.Create(float.MaxValue);
        for (int b = 0, first = 0; b < _siteBlocks.Length; b += _dims + 1, first += 8)
        {
            Floats own = Vector256.Equals(Vector256<int>.Indices, Vector256.Create(slot - first)).AsSingle();
            least = Vector256.MinNative(
                least,
                Vector256.ConditionalSelect(
                    own,
                    least,
                    Kernel<TMetric>.Key(ref _siteBlocks[b], ref _clusters[slot].Centre[0], _dims)
                )
            );
        }

        return Kernel<TMetric>.ToRadius(Lanes.Min(least));
    }

    /// <summary>Lists the other sites that could be nearest to a point of the cluster, when one is <paramref name="served"/> from its centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListRivals(int slot, float served)
    {
        int dims = TMetric.Dims == 0 ? _dims : TMetric.Dims,
            count = 0;
        Cluster cluster = _clusters[slot];
        Span<int> rivals = _rivals.AsSpan(slot * Slots, Slots);
        Floats limit = Vector256.Create(
            MathF.Min(
                Kernel<TMetric>.FromRadius(1.0001f * (served + 2 * cluster.Radius)),
                Kernel<TMetric>.FromRadius(Nowhere / 2)
            )
        );
        ref float centre = ref cluster.Centre[0];
        for (int b = 0, first = 0; b < _siteBlocks.Length; b += dims + 1, first += 8)
        {
            uint near = Vector256
                .LessThanOrEqual(Kernel<TMetric>.Key(ref _siteBlocks[b], ref centre, dims), limit)
                .ExtractMostSignificantBits();
            for (; near != 0; near &= near - 1)
            {
                int other = first + BitOperations.TrailingZeroCount(near);
                if (other != slot)
                    rivals[count++] = other;
            }
        }

        _rivalCounts[slot] = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Floats LeastKey(ref Floats block, ReadOnlySpan<int> rivals)
    {
        int dims = TMetric.Dims == 0 ? _dims : TMetric.Dims;
        ref float sites = ref _sites[0];
        Floats least = Vector256.Create(float.MaxValue);
        foreach (int rival in rivals)
            least = Vector256.MinNative(
                least,
                Kernel<TMetric>.Key(ref block, ref Unsafe.Add(ref sites, rival * dims), dims)
            );
        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reassign(int slot)
    {
        int dims = TMetric.Dims == 0 ? _dims : TMetric.Dims,
            stride = _stride;
        Cluster cluster = _clusters[slot];
        ReadOnlySpan<int> rivals = _rivals.AsSpan(slot * Slots, _rivalCounts[slot]);
        ref float site = ref _sites[slot * dims];
        Work += 6 + (rivals.Length + 1) * cluster.BlockCount;

        // From the back, because a removed point is replaced by the last one, which is then already checked.
        for (int b = cluster.BlockCount - 1; b >= 0; b--)
        {
            ref Floats block = ref cluster.Blocks[b * stride];
            Floats nearer = Vector256.LessThan(
                LeastKey(ref block, rivals),
                Kernel<TMetric>.Key(ref block, ref site, dims)
            );
            uint leaving = (
                nearer & Vector256.GreaterThan(Unsafe.Add(ref block, dims), Floats.Zero)
            ).ExtractMostSignificantBits();
            if (leaving != 0)
                Transfer(slot, b, leaving, rivals);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transfer(int slot, int block, uint lanes, ReadOnlySpan<int> rivals)
    {
        Cluster cluster = Touch(slot);
        _stale.Add(slot);
        Kernel<TMetric>.Nearest(
            ref cluster.Blocks[block * _stride],
            ref _sites[0],
            rivals,
            _dims,
            out Vector256<int> nearest
        );
        Work += 4 + rivals.Length + 5 * BitOperations.PopCount(lanes);
        while (lanes != 0)
        {
            int lane = BitOperations.Log2(lanes),
                to = nearest[lane];
            lanes ^= 1u << lane;
            Touch(to).Add(cluster.Blocks, 8 * block + lane);
            _stale.Add(to);
            cluster.RemoveAt(8 * block + lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Measure(int slot)
    {
        Cluster cluster = _clusters[slot];
        int dims = TMetric.Dims == 0 ? _dims : TMetric.Dims;
        for (int axis = 0; axis < dims; axis++)
            cluster.Centre[axis] = _sites[slot * dims + axis];
        Cost -= cluster.Cost;
        if (cluster.Count > 0)
            _recentring.Measure(cluster);
        else
            (cluster.Cost, cluster.Radius, cluster.Gain) = (0, 0, 0);
        Cost += cluster.Cost;
        SetReach(slot);
        Work += 30 + (TMetric.Kind == DistanceKind.Manhattan ? 100 : 5) * cluster.BlockCount;
    }
}
