using System.Numerics;
using System.Runtime.CompilerServices;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// The first half of a trial of <see cref="RuinAndRecreate"/>. It starts at a random point, the seed. It may move, open
/// or close a site, and then removes a few points from each of some neighbouring clusters.
/// </summary>
internal sealed class RuinStep(SingleSourceState state, CandidateSlots candidates, Rng rng)
{
    public const int NoSlot = -1;

    /// <summary>The number of moves that keep the number of sites. They come first in <see cref="SiteMove"/>.</summary>
    private const int RelocationMoves = (int)SiteMove.RelocateAny + 1;

    private const int AllMoves = (int)SiteMove.Close + 1;

    private readonly RuinAndRecreateParameters _parameters = RuinAndRecreateParameters.Default;

    private enum SiteMove
    {
        /// <summary>The seed's own site moves to the seed.</summary>
        RelocateOwn,

        /// <summary>Another site near the seed moves to it.</summary>
        RelocateNeighbour,

        /// <summary>A random site moves to the seed.</summary>
        RelocateAny,

        /// <summary>A new site opens at the seed.</summary>
        Open,

        /// <summary>A random site closes.</summary>
        Close,
    }

    /// <summary>Ruins the state. Returns the slot whose site has moved, opened or closed, or else no slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Apply()
    {
        int seed = rng.Next(state.PointCount);
        int seedSlot = state.SlotOf[seed];
        int movedSlot = NoSlot;
        if (state.SitesMove && rng.NextDouble() < _parameters.SiteMoveProbability)
            movedSlot = TryMoveSite(seed, seedSlot);

        if (movedSlot != NoSlot)
        {
            // The move may have removed the seed, so the walk starts from what is left of its cluster.
            List<int> remaining = state.Members[seedSlot];
            if (remaining.Count == 0)
                return movedSlot;
            seed = remaining[0];
        }

        RemoveAlongWalk(seed);
        return movedSlot;
    }

    /// <summary>Draws a move and makes it. Returns its slot, or no slot if the move is not possible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TryMoveSite(int seed, int seedSlot)
    {
        var move = (SiteMove)rng.Next(state.CountIsFree ? AllMoves : RelocationMoves);
        int slot = move switch
        {
            SiteMove.RelocateOwn => seedSlot,
            SiteMove.RelocateNeighbour => DrawNeighbourSlot(seed),
            SiteMove.Open => FirstClosedSlot(),
            _ => rng.Next(state.SlotCount),
        };
        Facility? arrival = move == SiteMove.Close ? null : state.Placer.Near(seed, state.Facilities, rng);
        if (slot == NoSlot)
            return NoSlot;

        bool isMovable = state.Facilities[slot] is { IsExisting: false };
        bool isPossible = move switch
        {
            SiteMove.Open => arrival is not null,
            SiteMove.Close => isMovable && OpenCount() > 1,
            _ => isMovable && arrival is not null,
        };
        if (!isPossible)
            return NoSlot;

        List<int> members = state.Members[slot];
        while (members.Count > 0)
            state.Remove(members[^1]);
        state.Replace(slot, arrival);
        if (arrival is not null)
            RemovePointsWithinTakeover(seedSlot, slot);
        return slot;
    }

    private int FirstClosedSlot() => Array.IndexOf(state.Facilities, null);

    private int OpenCount() => state.Facilities.Count(facility => facility is not null);

    /// <summary>Removes the members of a slot that a site which has just arrived might serve better.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RemovePointsWithinTakeover(int slot, int arrivalSlot)
    {
        List<int> members = state.Members[slot];
        double[] ownCosts = state.Costs[slot];
        double[] arrivalCosts = state.Costs[arrivalSlot];
        double ratio = _parameters.TakeoverCostRatio;

        // Backwards, as a removal fills its gap with the last member.
        for (int index = members.Count - 1; index >= 0; index--)
        {
            int point = members[index];
            if (arrivalCosts[point] < ratio * ownCosts[point])
                state.Remove(point);
        }
    }

    /// <summary>Walks from cluster to cluster, and removes from each a few points that lie towards the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RemoveAlongWalk(int seed)
    {
        int hopsLeft = 1 + rng.Next(_parameters.MaxHops);
        while (true)
        {
            int slot = state.SlotOf[seed];
            int nextSlot = DrawNeighbourSlot(seed);
            state.Remove(seed);

            int towards = nextSlot == NoSlot ? slot : nextSlot;
            int furtherRemovals = rng.Next(_parameters.MaxRemovalsPerCluster);
            for (int k = 0; k < furtherRemovals && state.Members[slot].Count > 0; k++)
                state.Remove(DrawBorderPoint(slot, towards));

            if (hopsLeft == 0 || nextSlot == NoSlot || state.Members[nextSlot].Count == 0)
                return;
            hopsLeft--;
            seed = rng.Next(2) == 0 ? DrawBorderPoint(nextSlot, slot) : DrawMember(state.Members[nextSlot]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DrawMember(List<int> members) => members[rng.Next(members.Count)];

    /// <summary>Of a few random members of a slot, the one that would lose least by going to another slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DrawBorderPoint(int slot, int otherSlot)
    {
        List<int> members = state.Members[slot];
        double[] ownCosts = state.Costs[slot];
        double[] otherCosts = state.Costs[otherSlot];
        int largestSample = Math.Min(1 + members.Count / 2, _parameters.MaxBorderSample);
        int sampleSize = 1 + rng.Next(largestSample);
        int best = -1;
        double leastLoss = double.PositiveInfinity;
        for (int k = 0; k < sampleSize; k++)
        {
            int point = DrawMember(members);
            double loss = otherCosts[point] - ownCosts[point];
            if (loss < leastLoss)
            {
                best = point;
                leastLoss = loss;
            }
        }

        return best;
    }

    /// <summary>
    /// One of a point's open candidate slots other than its own, the cheaper the likelier; no slot if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DrawNeighbourSlot(int point)
    {
        // Leading zeros after the sign bit are geometrically distributed: each count is half as likely as the last.
        int leadingZeros = BitOperations.LeadingZeroCount((uint)rng.Next(int.MaxValue)) - 1;
        int skipsLeft = Math.Min(leadingZeros, _parameters.MaxSkippedNeighbours);
        int found = NoSlot;
        foreach (int slot in candidates.Of(point))
        {
            if (slot == state.SlotOf[point] || !state.IsOpen(slot))
                continue;
            found = slot;
            if (skipsLeft == 0)
                break;
            skipsLeft--;
        }

        return found;
    }
}
