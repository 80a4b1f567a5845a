using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Varignon.Distances;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// The state of a search: sites in numbered slots, each with the cluster of its nearest points. After sites are moved,
/// <see cref="Settle"/> runs locate-allocate on only the clusters that the change reaches, so a trial takes about the
/// same time however many sites there are. <see cref="Undo"/> takes it all back.
/// </summary>
internal sealed partial class VoronoiPartition<TMetric>
    where TMetric : struct, IMetric
{
    /// <summary>Every coordinate of a closed slot. It is so far away that no point is nearest to it.</summary>
    private const float Nowhere = 1e15f;

    /// <summary>The contest key of a slot without points. No key is below it, so no site contests the slot.</summary>
    private const float NeverContested = -1;

    /// <summary>Settling gives up if this many rounds like the last would not bring the cost to its goal.</summary>
    private const double Patience = 5;

    private readonly int _dims;
    private readonly int _stride;
    private readonly bool _isCapped;
    private readonly WeiszfeldStep<TMetric> _locationStep;
    private readonly Cluster[] _clusters;

    // The sites are stored twice: one after the other, to compare one site with a block of points, and as blocks, to
    // compare one position with a block of sites. The blocks have one extra channel, the contest key.
    private readonly float[] _sites;
    private readonly Floats[] _siteBlocks;

    /// <summary>The slots whose site has moved since points were last allocated.</summary>
    private readonly SlotSet _moved;

    /// <summary>The slots whose cluster must be measured again, because its site or its points have changed.</summary>
    private readonly SlotSet _stale;

    // What Undo needs: the slots that have changed since Keep, their clusters as they were, and the totals.
    private readonly SlotSet _touched;
    private readonly Cluster[] _keptClusters;
    private double _keptCost;
    private int _keptOpenCount;

    /// <summary>Opens the given sites in the first slots, and allocates the points of the frame to them.</summary>
    public VoronoiPartition(Frame frame, ReadOnlySpan<float> sites, int slots)
    {
        _dims = frame.Dims;
        _stride = frame.Stride;
        _isCapped = frame.IsCapped;
        _locationStep = new WeiszfeldStep<TMetric>(frame);
        _clusters = new Cluster[slots];
        _keptClusters = new Cluster[slots];
        _moved = new SlotSet(slots);
        _stale = new SlotSet(slots);
        _touched = new SlotSet(slots);
        _contested = new SlotSet(slots);
        _rivals = new int[slots * slots];
        _rivalCounts = new int[slots];
        _sites = new float[slots * _dims];

        int siteBlockCount = Cluster.BlocksFor(slots);
        _siteBlocks = Arrays.Filled(siteBlockCount * SiteStride, Vector256.Create(Nowhere));
        for (int slot = 0; slot < siteBlockCount * Cluster.BlockSize; slot++)
            ContestKey(slot) = NeverContested;

        OpenCount = sites.Length / _dims;
        for (int slot = 0; slot < slots; slot++)
        {
            bool isOpen = slot < OpenCount;
            _clusters[slot] = new Cluster(_dims, _stride) { IsOpen = isOpen };
            _keptClusters[slot] = new Cluster(_dims, _stride);
            SetPosition(slot, isOpen ? sites.Slice(slot * _dims, _dims) : []);
            _stale.Add(slot);
        }

        AllocateAll(frame.Blocks());
        MeasureStaleClusters();
        _stale.Clear();
        Keep();
    }

    public int Slots => _clusters.Length;

    public int OpenCount { get; private set; }

    /// <summary>The sum of weight times distance, in the frame's scale, as of the last settling.</summary>
    public double Cost { get; private set; }

    /// <summary>An estimate of the vector steps done so far: a clock that does not depend on the machine.</summary>
    public long Work { get; private set; }

    /// <summary>The number of axes, as a compile-time constant where the metric fixes it.</summary>
    private int Dims
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TMetric.Dims == 0 ? _dims : TMetric.Dims;
    }

    /// <summary>The vectors in a block of sites: the axes and the contest key.</summary>
    private int SiteStride
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Dims + 1;
    }

    public Cluster this[int slot] => _clusters[slot];

    public ReadOnlySpan<float> Site(int slot) => _sites.AsSpan(slot * _dims, _dims);

    /// <summary>
    /// Opens or moves a site. An empty position closes it. The points follow when the move is settled.
    /// </summary>
    public void Move(int slot, ReadOnlySpan<float> position)
    {
        Debug.Assert(position.IsEmpty || position.Length == _dims, "A position has one coordinate per axis.");

        Cluster cluster = Touch(slot);
        if (cluster.IsOpen)
            OpenCount--;
        cluster.IsOpen = !position.IsEmpty;
        if (cluster.IsOpen)
            OpenCount++;

        SetPosition(slot, position);
        _moved.Add(slot);
        _stale.Add(slot);
    }

    /// <summary>Closes a site. At least one site must be open when the move is settled.</summary>
    public void Close(int slot) => Move(slot, position: []);

    /// <summary>Makes the next <see cref="Settle"/> reconsider every site.</summary>
    public void Unsettle()
    {
        for (int slot = 0; slot < Slots; slot++)
        {
            Touch(slot);
            _stale.Add(slot);
        }
    }

    /// <summary>Allocates points and relocates sites in turn. Points are always left with their nearest site.</summary>
    /// <param name="tolerance">A site is relocated only if that is estimated to gain more than this.</param>
    /// <param name="goal">Settling ends early if the cost falls too slowly to get below this.</param>
    /// <param name="maxRounds">The most times that sites are relocated. With 0, the points are only allocated.</param>
    public void Settle(float tolerance, double goal, int maxRounds)
    {
        Debug.Assert(OpenCount > 0, "At least one site must be open.");

        double previousCost = double.PositiveInfinity;
        for (int round = 0; ; round++)
        {
            Reallocate();
            MeasureStaleClusters();
            bool canReachGoal = Cost - goal < Patience * (previousCost - Cost);
            if (round >= maxRounds || !canReachGoal)
                break;

            previousCost = Cost;
            RelocateStaleSites(tolerance);
            if (_moved.Items.IsEmpty)
                break;
        }

        _stale.Clear();
        CheckSettled();
    }

    /// <summary>Makes the present state, which must be settled, the one that <see cref="Undo"/> returns to.</summary>
    public void Keep()
    {
        foreach (int slot in _touched.Items)
            _clusters[slot].Loss = float.NaN;
        _touched.Clear();
        _keptCost = Cost;
        _keptOpenCount = OpenCount;
        RecordKeptSites();
    }

    /// <summary>Returns from a settled state to the one that was last kept.</summary>
    public void Undo()
    {
        foreach (int slot in _touched.Items)
        {
            (_clusters[slot], _keptClusters[slot]) = (_keptClusters[slot], _clusters[slot]);
            Cluster cluster = _clusters[slot];
            SetPosition(slot, cluster.IsOpen ? cluster.Centre : ReadOnlySpan<float>.Empty);
            UpdateContestKey(slot);
        }

        _touched.Clear();
        Cost = _keptCost;
        OpenCount = _keptOpenCount;
        CheckRestored();
    }

    /// <summary>
    /// The rise in cost if a site closed and no other moved. It is remembered until the site's own cluster changes, so
    /// it can lag behind the neighbours. At least two sites must be open.
    /// </summary>
    public float Loss(int slot)
    {
        Debug.Assert(OpenCount > 1, "The points need another site to go to.");

        Cluster cluster = _clusters[slot];
        if (!float.IsNaN(cluster.Loss))
            return cluster.Loss;

        ListRivals(slot, DistanceToNearestOther(slot));
        ReadOnlySpan<int> rivals = RivalsOf(slot);
        Floats costsIfClosed = Floats.Zero;
        for (int b = 0; b < cluster.BlockCount; b++)
        {
            ref Floats block = ref cluster.Blocks[b * _stride];
            costsIfClosed += PointCosts(ref block, SmallestKeys(ref block, rivals));
        }

        Work += WorkOf.Loss(cluster.BlockCount, rivals.Length);
        cluster.Loss = (float)(Vector256.Sum(costsIfClosed) - cluster.Cost);
        return cluster.Loss;
    }

    /// <summary>Weight times capped distance for each point of a block, given the keys of the distances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats PointCosts(ref Floats block, Floats keys)
    {
        Floats lengths = Kernel<TMetric>.Length(keys);
        if (_isCapped)
            lengths = Vector256.MinNative(lengths, Unsafe.Add(ref block, _dims + 1));
        return lengths * Unsafe.Add(ref block, _dims);
    }

    /// <summary>Moves the sites that would gain enough to their targets. Only those stay stale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RelocateStaleSites(float tolerance)
    {
        foreach (int slot in _stale.Items)
        {
            if (_clusters[slot].Gain > tolerance)
                _moved.Add(slot);
        }

        _stale.Clear();
        foreach (int slot in _moved.Items)
        {
            SetPosition(slot, _clusters[slot].Target);
            _stale.Add(slot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MeasureStaleClusters()
    {
        foreach (int slot in _stale.Items)
            Measure(slot);
    }

    /// <summary>Brings a cluster's figures, and the total cost, up to date with its site and its points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Measure(int slot)
    {
        Cluster cluster = _clusters[slot];
        int dims = Dims;
        for (int axis = 0; axis < dims; axis++)
            cluster.Centre[axis] = _sites[slot * dims + axis];

        RecordCostMagnitude();
        Cost -= cluster.Cost;
        if (cluster.Count > 0)
        {
            _locationStep.Measure(cluster);
        }
        else
        {
            cluster.Cost = 0;
            cluster.Radius = 0;
            cluster.Gain = 0;
        }

        Cost += cluster.Cost;
        UpdateContestKey(slot);
        Work += WorkOf.Measure(cluster.BlockCount);
    }

    /// <summary>Writes both copies of a site's position. An empty position stands for a closed slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetPosition(int slot, ReadOnlySpan<float> position)
    {
        int dims = Dims;
        for (int axis = 0; axis < dims; axis++)
        {
            float coordinate = position.IsEmpty ? Nowhere : position[axis];
            _sites[slot * dims + axis] = coordinate;
            Lanes.At(_siteBlocks, SiteStride, slot, axis) = coordinate;
        }
    }

    /// <summary>
    /// Returns a cluster that is about to change, and saves it for undoing if it is the first change.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Cluster Touch(int slot)
    {
        if (_touched.Add(slot))
            _keptClusters[slot].CopyFrom(_clusters[slot]);
        return _clusters[slot];
    }

    /// <summary>
    /// The <see cref="Work"/> that each operation counts: an overhead per call, and estimated vector steps per item.
    /// These numbers decide how many trials a schedule allows, so changing one changes the results.
    /// </summary>
    private static class WorkOf
    {
        private const int MeasureOverhead = 30;
        private const int MeasurePerBlock = 5;

        /// <summary>Manhattan distance needs weighted medians, which are not vectorised.</summary>
        private const int MediansPerBlock = 100;

        private const int RivalSearchOverhead = 10;
        private const int RivalSearchPerBlock = 2;
        private const int ReassignOverhead = 6;
        private const int TransferOverhead = 4;
        private const int TransferPerPoint = 5;
        private const int LossPerBlock = 2;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static int Measure(int blocks) =>
            MeasureOverhead + (TMetric.Kind == DistanceKind.Manhattan ? MediansPerBlock : MeasurePerBlock) * blocks;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static int RivalSearch(int siteBlocks) => RivalSearchOverhead + RivalSearchPerBlock * siteBlocks;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static int Reassign(int blocks, int rivals) => ReassignOverhead + (rivals + 1) * blocks;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static int Transfer(int points, int rivals) => TransferOverhead + rivals + TransferPerPoint * points;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static int Loss(int blocks, int rivals) => (rivals + LossPerBlock) * blocks;
    }
}
