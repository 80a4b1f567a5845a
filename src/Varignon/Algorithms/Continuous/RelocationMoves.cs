using System.Runtime.Intrinsics;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// The random moves that an <see cref="Annealer"/> tries, most of them jumps of a site onto a point. A move only
/// changes sites; the caller settles the partition afterwards.
/// </summary>
internal sealed class RelocationMoves<TMetric>(
    VoronoiPartition<TMetric> partition,
    Frame frame,
    bool countIsFree,
    Rng rng
)
    where TMetric : struct, IMetric
{
    private readonly RelocationParameters _parameters = RelocationParameters.Default;
    private readonly int _dims = frame.Dims;
    private readonly int _stride = frame.Stride;
    private readonly float[] _drawnPoint = new float[frame.Dims];

    // Scratch space for importing a patch. Both lists begin with the sites that are nearest to the patch's centre.
    private readonly int[] _ownSlots = new int[partition.Slots];
    private int[] _donorSites = [];
    private double[] _keys = new double[partition.Slots];

    private enum MoveKind
    {
        /// <summary>Replaces the sites around a random point by those of another solution.</summary>
        ImportPatch,

        /// <summary>Closes a site that is little missed.</summary>
        CloseSite,

        /// <summary>Opens a site in a costly cluster.</summary>
        OpenSite,

        /// <summary>Moves a site within its own cluster or into a neighbour's.</summary>
        RelocateNearby,

        /// <summary>Moves a site that is little missed into a costly cluster.</summary>
        RelocateToCostly,

        /// <summary>Moves two sites that are little missed into costly clusters.</summary>
        RelocateTwoToCostly,
    }

    /// <summary>Makes one move. The <paramref name="donors"/> are other solutions, in the frame's scale.</summary>
    public void MakeRandomMove(float[][] donors)
    {
        switch (DrawMove(hasDonors: donors.Length > 0))
        {
            case MoveKind.ImportPatch:
                ImportPatch(donors[rng.Next(donors.Length)]);
                break;
            case MoveKind.CloseSite:
                partition.Close(DrawDispensableSite());
                break;
            case MoveKind.OpenSite:
                MoveToCostlyCluster(DrawSpareSlot());
                break;
            case MoveKind.RelocateNearby:
                RelocateNearby();
                break;
            case MoveKind.RelocateToCostly:
                RelocateToCostly(movesTwo: false);
                break;
            case MoveKind.RelocateTwoToCostly:
                RelocateToCostly(movesTwo: true);
                break;
        }
    }

    private MoveKind DrawMove(bool hasDonors)
    {
        double draw = rng.NextDouble();
        if (hasDonors && OneIn(_parameters.ImportOneIn))
            return MoveKind.ImportPatch;
        if (countIsFree && OneIn(_parameters.CountChangeOneIn))
            return draw < _parameters.CloseShare && partition.OpenCount > 1 ? MoveKind.CloseSite : MoveKind.OpenSite;
        if (draw < _parameters.NearbyShare)
            return MoveKind.RelocateNearby;
        return draw <= _parameters.SingleSiteShare ? MoveKind.RelocateToCostly : MoveKind.RelocateTwoToCostly;
    }

    private void RelocateNearby()
    {
        int slot = DrawOpenSite();
        int destination = OneIn(2) ? slot : DrawNeighbour(slot);
        partition.Move(slot, DrawPoint(destination));
    }

    private void RelocateToCostly(bool movesTwo)
    {
        // Both sites are drawn before either moves, while the partition is still settled.
        int first = DrawDispensableSite();
        int second = DrawDispensableSite();
        MoveToCostlyCluster(first);
        if (movesTwo && second != first)
            MoveToCostlyCluster(second);
    }

    private void MoveToCostlyCluster(int slot) => partition.Move(slot, DrawPoint(DrawCostlyCluster()));

    /// <summary>Replaces the sites nearest to a random point by as many of the donor's, or by one more.</summary>
    private void ImportPatch(float[] donor)
    {
        ReadOnlySpan<float> centre = DrawPoint(DrawOpenSite());
        int donorCount = donor.Length / _dims;
        int maxSize = Math.Min(_parameters.MaxPatchSize, Math.Min(donorCount, partition.OpenCount));
        int size = 1 + rng.Next(maxSize);
        SelectOwnSlots(centre, size);

        // The donor may have one site more in the patch, which then comes from wherever one is missed least.
        if (size < donorCount && OneIn(_parameters.ExtraSiteOneIn))
        {
            int extra = DrawSpareSlot();
            if (!_ownSlots.AsSpan(0, size).Contains(extra))
            {
                _ownSlots[size] = extra;
                size++;
            }
        }

        SelectDonorSites(donor, centre, size);
        MoveToDonorSites(donor, size);
    }

    /// <summary>
    /// Puts the slots of the <paramref name="count"/> sites nearest to the centre first in their list.
    /// </summary>
    private void SelectOwnSlots(ReadOnlySpan<float> centre, int count)
    {
        for (int slot = 0; slot < partition.Slots; slot++)
        {
            _ownSlots[slot] = slot;
            _keys[slot] = SquaredDistance(centre, partition.Site(slot));
        }

        Selection.Partition(_keys.AsSpan(0, partition.Slots), _ownSlots.AsSpan(), count - 1);
    }

    /// <summary>Puts the donor's <paramref name="count"/> sites nearest to the centre first in their list.</summary>
    private void SelectDonorSites(float[] donor, ReadOnlySpan<float> centre, int count)
    {
        int donorCount = donor.Length / _dims;
        if (_donorSites.Length < donorCount)
        {
            _donorSites = new int[donorCount];
            _keys = new double[Math.Max(donorCount, partition.Slots)];
        }

        for (int site = 0; site < donorCount; site++)
        {
            _donorSites[site] = site;
            _keys[site] = SquaredDistance(centre, PositionOf(donor, site));
        }

        Selection.Partition(_keys.AsSpan(0, donorCount), _donorSites.AsSpan(0, donorCount), count - 1);
    }

    /// <summary>
    /// Moves each selected slot to the nearest selected donor site that is still free. Such a greedy matching keeps
    /// most points in their cluster.
    /// </summary>
    private void MoveToDonorSites(float[] donor, int count)
    {
        for (int k = 0; k < count; k++)
        {
            int slot = _ownSlots[k];
            int freeCount = count - k;
            int nearest = 0;
            double nearestKey = double.PositiveInfinity;
            for (int free = 0; free < freeCount; free++)
            {
                double key = SquaredDistance(partition.Site(slot), PositionOf(donor, _donorSites[free]));
                if (key < nearestKey)
                {
                    nearest = free;
                    nearestKey = key;
                }
            }

            // The first site always moves, so that every trial counts some work.
            float radius = partition[slot].Radius;
            if (k == 0 || nearestKey > _parameters.SamePositionShare * radius * radius)
                partition.Move(slot, PositionOf(donor, _donorSites[nearest]));
            _donorSites[nearest] = _donorSites[freeCount - 1];
        }
    }

    private bool OneIn(int count) => rng.Next(count) == 0;

    private int DrawOpenSite()
    {
        while (true)
        {
            int slot = rng.Next(partition.Slots);
            if (partition[slot].IsOpen)
                return slot;
        }
    }

    /// <summary>A slot for one more site in some area: a closed one if possible, or else a dispensable site.</summary>
    private int DrawSpareSlot()
    {
        if (countIsFree)
        {
            for (int slot = 0; slot < partition.Slots; slot++)
            {
                if (!partition[slot].IsOpen)
                    return slot;
            }
        }

        return DrawDispensableSite();
    }

    /// <summary>Of a few random sites, the one whose closing would cost least.</summary>
    private int DrawDispensableSite()
    {
        int best = DrawOpenSite();
        if (partition.OpenCount == 1)
            return best;

        int challengers = DrawChallengerCount(_parameters.SitesPerRemovalEntrant);
        for (int k = 0; k < challengers; k++)
        {
            int slot = DrawOpenSite();
            if (partition.Loss(slot) < partition.Loss(best))
                best = slot;
        }

        return best;
    }

    /// <summary>Of a few random clusters, the one that costs most.</summary>
    private int DrawCostlyCluster()
    {
        int best = DrawOpenSite();
        int challengers = DrawChallengerCount(_parameters.SitesPerInsertionEntrant);
        for (int k = 0; k < challengers; k++)
        {
            int slot = DrawOpenSite();
            if (partition[slot].Cost > partition[best].Cost)
                best = slot;
        }

        return best;
    }

    /// <summary>The entrants of a tournament after the first. There may be none, so that any site can win.</summary>
    private int DrawChallengerCount(int sitesPerEntrant) => rng.Next(2 + partition.OpenCount / sitesPerEntrant);

    /// <summary>The other site that is nearest to a random point of this slot's cluster, if there is another.</summary>
    private int DrawNeighbour(int slot)
    {
        ReadOnlySpan<float> point = DrawPoint(slot);
        int nearest = slot;
        double nearestKey = double.PositiveInfinity;
        for (int other = 0; other < partition.Slots; other++)
        {
            double key = SquaredDistance(point, partition.Site(other));
            if (key < nearestKey && other != slot && partition[other].IsOpen)
            {
                nearest = other;
                nearestKey = key;
            }
        }

        return nearest;
    }

    /// <summary>
    /// The position of a random point of a slot's cluster, or of a random cluster if that one is empty. The span is
    /// valid until the next call.
    /// </summary>
    private ReadOnlySpan<float> DrawPoint(int slot)
    {
        while (partition[slot].Count == 0)
            slot = DrawOpenSite();

        Cluster cluster = partition[slot];
        int point = DrawByCost(cluster);
        for (int axis = 0; axis < _dims; axis++)
            _drawnPoint[axis] = cluster[point, axis];
        return _drawnPoint;
    }

    /// <summary>Draws a point in proportion to its weight times distance: first its block, and then its lane.</summary>
    private int DrawByCost(Cluster cluster)
    {
        int lastPoint = cluster.Count - 1;
        double remaining = rng.NextDouble() * cluster.Cost;
        for (int b = 0; b < cluster.BlockCount; b++)
        {
            ref Floats block = ref cluster.Blocks[b * _stride];
            Floats keys = Kernel<TMetric>.Key(ref block, ref cluster.Centre[0], _dims);
            Floats costs = partition.PointCosts(ref block, keys);
            remaining -= Vector256.Sum(costs);
            if (remaining >= 0)
                continue;

            // The overshoot is uniform over the block's cost, so it can choose the lane.
            int lane = 0;
            remaining += costs[lane];
            while (remaining < 0 && lane < Cluster.BlockSize - 1)
            {
                lane++;
                remaining += costs[lane];
            }

            return Math.Min(lastPoint, Cluster.BlockSize * b + lane);
        }

        return lastPoint;
    }

    private ReadOnlySpan<float> PositionOf(float[] sites, int site) => sites.AsSpan(site * _dims, _dims);

    /// <summary>The squared Euclidean distance, which is good enough to choose neighbours in any metric.</summary>
    private static double SquaredDistance(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        float sum = 0;
        for (int axis = 0; axis < a.Length; axis++)
        {
            float difference = a[axis] - b[axis];
            sum += difference * difference;
        }

        return sum;
    }
}
