using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Continuous;

/// <summary>The random changes that an <see cref="Annealer"/> tries. Each only moves sites; the partition settles afterwards.</summary>
internal sealed class RelocationMoves<TMetric>(VoronoiPartition<TMetric> state, Frame frame, bool countIsFree, Rng rng)
    where TMetric : struct, IMetric
{
    private const int LargestPatch = 32;

    private readonly int _dims = frame.Dims,
        _stride = frame.Stride;
    private readonly float[] _drawn = new float[frame.Dims];
    private readonly int[] _own = new int[state.Slots];
    private double[] _keys = new double[state.Slots];
    private int[] _theirs = [];

    public void MakeOne(float[][] donors)
    {
        double choice = rng.NextDouble();
        if (donors.Length > 0 && rng.Next(4) == 0)
        {
            Import(donors[rng.Next(donors.Length)]);
        }
        else if (countIsFree && rng.Next(3) == 0)
        {
            if (choice < 0.5 && state.OpenCount > 1)
                state.Move(Cheap(), default);
            else
                state.Move(ClosedSlot() ?? Cheap(), DrawPoint(Costly()));
        }
        else if (choice < 0.5)
        {
            // Within its own cluster or into a neighbour's: the moves that rearrange a neighbourhood.
            int slot = Any();
            state.Move(slot, DrawPoint(rng.Next(2) == 0 ? slot : Neighbour(slot)));
        }
        else
        {
            int first = Cheap(),
                second = Cheap();
            state.Move(first, DrawPoint(Costly()));
            if (choice > 0.93 && second != first)
                state.Move(second, DrawPoint(Costly()));
        }
    }

    /// <summary>Replaces the sites nearest a random place by as many of the donor's.</summary>
    private void Import(float[] donor)
    {
        ReadOnlySpan<float> centre = DrawPoint(Any());
        int theirs = donor.Length / _dims,
            most = Math.Min(LargestPatch, Math.Min(theirs, state.OpenCount));
        int size = 1 + rng.Next(most),
            taken = size;
        if (_theirs.Length < theirs)
            (_theirs, _keys) = (new int[theirs], new double[Math.Max(theirs, state.Slots)]);
        for (int slot = 0; slot < state.Slots; slot++)
            (_own[slot], _keys[slot]) = (slot, Key(centre, state.Site(slot)));
        Selection.Partition(_keys.AsSpan(0, state.Slots), _own.AsSpan(), size - 1);

        // The donor may have one site more in the patch, which then comes from wherever one is missed least.
        int extra = size < theirs && rng.Next(3) == 0 ? (countIsFree ? ClosedSlot() : null) ?? Cheap() : -1;
        if (extra >= 0 && !_own.AsSpan(0, size).Contains(extra))
            taken++;
        for (int k = 0; k < theirs; k++)
            (_theirs[k], _keys[k]) = (k, Key(centre, donor.AsSpan(k * _dims, _dims)));
        Selection.Partition(_keys.AsSpan(0, theirs), _theirs.AsSpan(0, theirs), taken - 1);

        // Pairing each site with a near one keeps most points in their cluster.
        int left = taken;
        for (int k = 0; k < taken; k++)
        {
            int slot = k < size ? _own[k] : extra,
                best = 0;
            double least = double.PositiveInfinity;
            for (int t = 0; t < left; t++)
            {
                double key = Key(state.Site(slot), donor.AsSpan(_theirs[t] * _dims, _dims));
                if (key < least)
                    (least, best) = (key, t);
            }

            if (k == 0 || least > 1e-4 * state[slot].Radius * state[slot].Radius)
                state.Move(slot, donor.AsSpan(_theirs[best] * _dims, _dims));
            _theirs[best] = _theirs[--left];
        }
    }

    private int Any()
    {
        while (true)
        {
            int slot = rng.Next(state.Slots);
            if (state[slot].IsOpen)
                return slot;
        }
    }

    private int? ClosedSlot()
    {
        for (int slot = 0; slot < state.Slots; slot++)
        {
            if (!state[slot].IsOpen)
                return slot;
        }

        return null;
    }

    /// <summary>The least missed of a few random sites.</summary>
    private int Cheap()
    {
        int best = Any();
        for (int tries = state.OpenCount == 1 ? 0 : rng.Next(2 + state.OpenCount / 4); tries > 0; tries--)
        {
            int slot = Any();
            if (state.Loss(slot) < state.Loss(best))
                best = slot;
        }

        return best;
    }

    /// <summary>The costliest of a few random clusters.</summary>
    private int Costly()
    {
        int best = Any();
        for (int tries = rng.Next(2 + state.OpenCount / 8); tries > 0; tries--)
        {
            int slot = Any();
            if (state[slot].Cost > state[best].Cost)
                best = slot;
        }

        return best;
    }

    /// <summary>The other site nearest a random point of this one's cluster.</summary>
    private int Neighbour(int slot)
    {
        ReadOnlySpan<float> drawn = DrawPoint(slot);
        (int best, double least) = (slot, double.PositiveInfinity);
        for (int other = 0; other < state.Slots; other++)
        {
            double key = Key(drawn, state.Site(other));
            if (key < least && other != slot && state[other].IsOpen)
                (best, least) = (other, key);
        }

        return best;
    }

    /// <summary>A point of the cluster, drawn by weight times distance. Valid until the next call.</summary>
    private ReadOnlySpan<float> DrawPoint(int slot)
    {
        while (state[slot].Count == 0)
            slot = Any();
        Cluster cluster = state[slot];
        double left = rng.NextDouble() * cluster.Cost;
        int point = cluster.Count - 1;
        for (int b = 0; b < cluster.BlockCount; b++)
        {
            ref Floats block = ref cluster.Blocks[b * _stride];
            Floats lengths = Kernel<TMetric>.Length(Kernel<TMetric>.Key(ref block, ref cluster.Centre[0], _dims));
            if (frame.IsCapped)
                lengths = Vector256.MinNative(lengths, Unsafe.Add(ref block, _dims + 1));
            Floats costs = lengths * Unsafe.Add(ref block, _dims);
            if ((left -= Vector256.Sum(costs)) >= 0)
                continue;
            int lane = 0;
            while (lane < 7 && (left += costs[lane]) < 0)
                lane++;
            point = Math.Min(point, 8 * b + lane);
            break;
        }

        for (int axis = 0; axis < _dims; axis++)
            _drawn[axis] = cluster[point, axis];
        return _drawn;
    }

    private static double Key(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        float key = 0;
        for (int axis = 0; axis < a.Length; axis++)
            key += (a[axis] - b[axis]) * (a[axis] - b[axis]);
        return key;
    }
}
