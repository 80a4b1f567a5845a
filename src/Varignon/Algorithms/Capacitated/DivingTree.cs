using Varignon.Algorithms.Lagrangian;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Finds selections of sites with a low Lagrangian bound, by best-first search with diving. A dive opens the sites that
/// the relaxation opens most, until it is undecided about none. Each step leaves a node waiting in which the first of
/// those sites is closed. The tree is not complete, and proves nothing.
/// </summary>
internal sealed class DivingTree
{
    private static readonly KernelSearchParameters Parameters = KernelSearchParameters.Default;

    private readonly KnapsackRelaxation _relaxation;
    private readonly Rng _rng;
    private readonly PriorityQueue<Node, double> _waiting = new();
    private readonly HashSet<string> _seen = [];
    private readonly double _rootValue;

    /// <param name="relaxation">The function to ascend, with the root's fixings and openings.</param>
    /// <param name="root">The root's ascent, which is not changed.</param>
    /// <param name="rng">Breaks near ties among the sites.</param>
    public DivingTree(KnapsackRelaxation relaxation, VolumeAlgorithm root, Rng rng)
    {
        _relaxation = relaxation;
        _rng = rng;
        _rootValue = root.Value;
        VolumeAlgorithm ascent = root.Fork(Parameters.Ascent);
        ascent.Ceilings = relaxation.Columns.Ceilings;
        ascent.Blended = relaxation.Blend;
        _waiting.Enqueue(new Node(ascent, relaxation.Fixings, relaxation.Opened, IsBounded: false), root.Value);
    }

    public int Nodes { get; private set; }

    /// <summary>Whether any waiting node may lead to a cost below the cutoff.</summary>
    public bool CanReach(double cutoff) => _waiting.TryPeek(out _, out double value) && value < cutoff;

    /// <summary>
    /// Dives from the best waiting node. Returns null unless that ends in a new selection below the cutoff.
    /// </summary>
    /// <param name="cutoff">Nodes with a bound of at least this are dropped.</param>
    /// <param name="mostWork">The relaxation's work at which the dive is given up.</param>
    /// <param name="context">The stop rule.</param>
    public Leaf? Dive(double cutoff, double mostWork, SearchContext context)
    {
        Node node = _waiting.Dequeue();
        _relaxation.Fixings = node.Fixings;
        _relaxation.Opened = node.Opened;
        VolumeAlgorithm ascent = node.IsBounded ? node.Ascent : Ascend(node.Ascent, Parameters.Steps, cutoff, context);
        if (!node.IsBounded && CanReach(ascent.Value))
        {
            _waiting.Enqueue(node with { Ascent = ascent, IsBounded = true }, ascent.Value);
            return null;
        }

        while (ascent.Value < cutoff && _relaxation.Work < mostWork && !context.Stopped)
        {
            List<int> batch = NextToOpen(ascent.Best);
            if (batch.Count == 0)
                return ToLeaf(ascent, cutoff, context);

            LeaveWaiting(ascent, closed: batch[0]);
            foreach (int column in batch)
                _relaxation.Fixings[column] = SiteFixing.Open;
            ascent = Ascend(ascent, Parameters.Steps, cutoff, context);
        }

        return null;
    }

    private VolumeAlgorithm Ascend(VolumeAlgorithm parent, int steps, double cutoff, SearchContext context)
    {
        Nodes++;
        VolumeAlgorithm ascent = parent.Fork(Parameters.Ascent);
        double target = cutoff + Parameters.Overshoot * (cutoff - _rootValue);
        ascent.Run(_relaxation.Evaluate, steps, target, cutoff, context);
        return ascent;
    }

    private void LeaveWaiting(VolumeAlgorithm ascent, int closed)
    {
        if ((long)_waiting.Count * ascent.Best.Length > Parameters.MostWaitingMultipliers)
            return;

        var node = new Node(ascent, [.. _relaxation.Fixings], [.. _relaxation.Opened], IsBounded: false);
        node.Fixings[closed] = SiteFixing.Closed;
        _waiting.Enqueue(node, ascent.Value);
    }

    /// <summary>The undecided columns that are opened most, of which no two compete for a point.</summary>
    private List<int> NextToOpen(double[] multipliers)
    {
        double[] opened = _relaxation.Opened;
        int[] undecided = Arrays.Where(opened.Length, column =>
            _relaxation.Fixings[column] == SiteFixing.Free && opened[column] < 1 - Parameters.Decided
        );

        // Many small openings that add up to most of a site are undecided too.
        double opening = undecided.Sum(column => opened[column]);
        if (opening < 0.5 && undecided.All(column => opened[column] < Parameters.Decided))
            return [];

        List<int> batch = [];
        HashSet<int> claimed = [];
        double RankOf(int column) => -opened[column] * (1 + Parameters.Noise * _rng.NextDouble());
        foreach (int column in undecided.OrderBy(RankOf).Take(Math.Max(1, (int)(Parameters.BatchShare * opening))))
        {
            int[] wanted =
            [
                .. from entry in _relaxation.Columns[column].ToArray()
                where multipliers[entry.Point] > entry.Cost
                select entry.Point,
            ];
            if (claimed.Overlaps(wanted))
                continue;
            claimed.UnionWith(wanted);
            batch.Add(column);
        }

        return batch;
    }

    private Leaf? ToLeaf(VolumeAlgorithm ascent, double cutoff, SearchContext context)
    {
        if (_relaxation.Rounded() is not { Length: > 0 } open || !_seen.Add(string.Join(' ', open)))
            return null;

        Array.Fill(_relaxation.Fixings, SiteFixing.Closed);
        foreach (int column in open)
            _relaxation.Fixings[column] = SiteFixing.Open;

        var served = new double[_relaxation.Columns.Entries.Length];
        _relaxation.Served = served;
        ascent = Ascend(ascent, Parameters.LeafSteps, cutoff, context);
        _relaxation.Served = null;
        return ascent.Value < cutoff
            ? new Leaf(open, ascent.Value, served, Arrays.Pick(_relaxation.Prices, open))
            : null;
    }

    /// <summary>A selection of sites, with what the relaxation makes of it.</summary>
    /// <param name="Columns">The open columns, in ascending order.</param>
    /// <param name="Value">About the least that they can cost.</param>
    /// <param name="Served">The share of each entry of the columns in the fractional allocation.</param>
    /// <param name="Prices">What a unit of room is worth at each of them.</param>
    internal sealed record Leaf(int[] Columns, double Value, double[] Served, double[] Prices);

    /// <summary>Some fixings. Until the node is bounded, its ascent and its openings are those of its parent.</summary>
    private sealed record Node(VolumeAlgorithm Ascent, SiteFixing[] Fixings, double[] Opened, bool IsBounded);
}
