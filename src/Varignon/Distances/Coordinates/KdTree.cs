using System.Runtime.CompilerServices;
using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>
/// A k-d tree (Bentley, 1975) for exact nearest-neighbour and range queries. It is immutable, so any number of threads
/// may query it.
/// </summary>
/// <remarks>
/// The tree is implicit. Node k has the children 2k and 2k + 1, which halve its range of <see cref="SpatialOrder"/>
/// at the median of its widest axis.
/// </remarks>
internal sealed class KdTree
{
    /// <summary>Scanning this many positions is quicker than testing the boxes of further nodes.</summary>
    private const int LeafSize = 8;

    private const int Root = 1;

    private readonly Geometry _geometry;
    private readonly int _dims;
    private readonly double[] _positions;
    private readonly int[] _order;

    // A copy of the positions in the tree's order, so that those of a leaf lie together in memory.
    private readonly double[] _orderedPositions;

    // For each node and axis, the low and the high end of the node's bounding box.
    private readonly double[] _boxes;

    public KdTree(Geometry geometry, double[] positions)
    {
        _geometry = geometry;
        _dims = geometry.Dims;
        _positions = positions;
        _order = Arrays.Range(positions.Length / _dims);

        int leaves = 1;
        while (leaves * LeafSize < Count)
            leaves *= 2;
        int nodes = 2 * leaves;
        _boxes = new double[nodes * 2 * _dims];
        Build(Root, from: 0, to: Count, scratch: new double[Count]);
        _orderedPositions = PointSet.Gather(positions, _dims, _order);
    }

    public int Count => _order.Length;

    /// <summary>The indices in an order that keeps neighbours together.</summary>
    public int[] SpatialOrder => _order;

    /// <summary>A position, by its index in the array that the tree was built from.</summary>
    public ReadOnlySpan<double> this[int index] => _positions.AsSpan(index * _dims, _dims);

    /// <summary>
    /// The index of the nearest position, or -1 in an empty tree. Ties go to the lowest index. The search is quicker
    /// if the position <paramref name="hint"/> is near the query.
    /// </summary>
    public int Nearest(ReadOnlySpan<double> query, int hint = 0)
    {
        if (Count == 0)
            return -1;
        var nearest = new NearestVisitor
        {
            Index = hint,
            Excluded = -1,
            Limit = _geometry.Key(query, this[hint]),
        };
        Search(query, ref nearest);
        return nearest.Index;
    }

    /// <summary>The position nearest to one of the tree's own, other than itself; -1 if there is none.</summary>
    public int NearestOther(int index)
    {
        var nearest = new NearestVisitor
        {
            Index = -1,
            Excluded = index,
            Limit = double.PositiveInfinity,
        };
        Search(this[index], ref nearest);
        return nearest.Index;
    }

    /// <summary>The nearest position of every query and the length to it; -1 and infinity in an empty tree.</summary>
    public (int[] Nearest, double[] Lengths) Assign(double[] queries, SearchContext context)
    {
        int count = queries.Length / _dims;
        if (Count == 0)
            return (Arrays.Filled(count, -1), Arrays.Filled(count, double.PositiveInfinity));
        var nearest = new int[count];
        var lengths = new double[count];
        context.ForBlocks(count, (from, to) => AssignBlock(queries, from, to, nearest, lengths));
        return (nearest, lengths);
    }

    /// <summary>Shows the visitor every position whose key is at most its limit, nearer branches first.</summary>
    public void Search<TVisitor>(ReadOnlySpan<double> query, ref TVisitor visitor)
        where TVisitor : struct, INearVisitor, allows ref struct =>
        SearchNode(Root, from: 0, to: Count, query, ref visitor);

    private void AssignBlock(double[] queries, int from, int to, int[] nearest, double[] lengths)
    {
        // Consecutive queries are often neighbours, so each answer is the hint for the next.
        int found = 0;
        for (int i = from; i < to; i++)
        {
            ReadOnlySpan<double> query = queries.AsSpan(i * _dims, _dims);
            found = Nearest(query, hint: found);
            nearest[i] = found;
            lengths[i] = _geometry.Length(query, this[found]);
        }
    }

    /// <summary>Recurses into the nearer child of each node, and then loops on into the farther one.</summary>
    private void SearchNode<TVisitor>(int node, int from, int to, ReadOnlySpan<double> query, ref TVisitor visitor)
        where TVisitor : struct, INearVisitor, allows ref struct
    {
        while (to - from > LeafSize)
        {
            int middle = (from + to) / 2;
            int left = 2 * node;
            int right = left + 1;
            double leftKey = BoxKey(left, query);
            double rightKey = BoxKey(right, query);
            if (leftKey <= rightKey)
            {
                if (leftKey <= visitor.Limit)
                    SearchNode(left, from, middle, query, ref visitor);
                if (rightKey > visitor.Limit)
                    return;
                node = right;
                from = middle;
            }
            else
            {
                if (rightKey <= visitor.Limit)
                    SearchNode(right, middle, to, query, ref visitor);
                if (leftKey > visitor.Limit)
                    return;
                node = left;
                to = middle;
            }
        }

        for (int i = from; i < to; i++)
        {
            var position = new ReadOnlySpan<double>(_orderedPositions, i * query.Length, query.Length);
            double key = _geometry.Key(query, position);
            if (key <= visitor.Limit)
                visitor.Visit(_order[i], key);
        }
    }

    /// <summary>
    /// A lower bound on the keys of the positions in a node's box. It holds in floating point too, because rounding is
    /// monotone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double BoxKey(int node, ReadOnlySpan<double> query)
    {
        var box = new ReadOnlySpan<double>(_boxes, 2 * node * query.Length, 2 * query.Length);
        double key = 0;
        for (int axis = 0; axis < query.Length; axis++)
        {
            double below = box[2 * axis] - query[axis];
            double above = query[axis] - box[2 * axis + 1];
            double outside = double.MaxNative(0, double.MaxNative(below, above));
            key += _geometry.AxisKey(outside);
        }

        return key;
    }

    private void Build(int node, int from, int to, double[] scratch)
    {
        int widestAxis = FitBox(node, from, to);
        int count = to - from;
        if (count <= LeafSize)
            return;

        for (int i = from; i < to; i++)
            scratch[i] = _positions[_order[i] * _dims + widestAxis];
        int middle = (from + to) / 2;
        Selection.Partition(scratch.AsSpan(from, count), _order.AsSpan(from, count), rank: middle - from);
        Build(2 * node, from, middle, scratch);
        Build(2 * node + 1, middle, to, scratch);
    }

    /// <summary>Stores a node's bounding box, and returns the axis along which it is widest.</summary>
    private int FitBox(int node, int from, int to)
    {
        Span<double> box = _boxes.AsSpan(2 * node * _dims, 2 * _dims);
        int widestAxis = 0;
        for (int axis = 0; axis < _dims; axis++)
        {
            double low = double.PositiveInfinity;
            double high = double.NegativeInfinity;
            for (int i = from; i < to; i++)
            {
                double value = _positions[_order[i] * _dims + axis];
                low = double.MinNative(low, value);
                high = double.MaxNative(high, value);
            }

            box[2 * axis] = low;
            box[2 * axis + 1] = high;
            if (high - low > box[2 * widestAxis + 1] - box[2 * widestAxis])
                widestAxis = axis;
        }

        return widestAxis;
    }

    /// <summary>Keeps the nearest position so far, whose key is its limit.</summary>
    private struct NearestVisitor : INearVisitor
    {
        public int Index;
        public int Excluded;

        public double Limit { get; set; }

        public void Visit(int index, double key)
        {
            // No key above the limit is visited, so one that is not below it is a tie.
            if ((key < Limit || index < Index) && index != Excluded)
            {
                Index = index;
                Limit = key;
            }
        }
    }
}
