using System.Runtime.CompilerServices;
using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>Is shown the positions of a <see cref="KdTree"/> that lie near a query.</summary>
internal interface INearVisitor
{
    /// <summary>The largest key still of interest. It may shrink during a search.</summary>
    double Limit { get; }

    void Visit(int index, double key);
}

/// <summary>An exact spatial index over positions. Immutable, so any number of threads may query it.</summary>
internal sealed class KdTree
{
    private const int LeafSize = 8;

    private readonly Geometry _geometry;
    private readonly int _dims;
    private readonly double[] _original;
    private readonly double[] _positions;
    private readonly int[] _order;

    // Node k has the children 2k and 2k + 1, which halve its range of _order. Boxes are (low, high) per axis.
    private readonly double[] _boxes;

    public KdTree(Geometry geometry, double[] positions)
    {
        (_geometry, _dims, _original) = (geometry, geometry.Dims, positions);
        _order = Arrays.Range(positions.Length / _dims);
        int leaves = 1;
        while (leaves * LeafSize < Count)
            leaves *= 2;
        _boxes = new double[2 * leaves * 2 * _dims];
        Build(1, 0, Count, new double[Count]);
        _positions = PointSet.Gather(positions, _dims, _order);
    }

    public int Count => _order.Length;

    /// <summary>The indices in an order that keeps neighbours together.</summary>
    public int[] SpatialOrder => _order;

    public ReadOnlySpan<double> this[int index] => _original.AsSpan(index * _dims, _dims);

    /// <summary>The nearest position, the least index among equals; -1 in an empty tree. A near <paramref name="hint"/> saves time.</summary>
    public int Nearest(ReadOnlySpan<double> query, int hint = 0)
    {
        if (Count == 0)
            return -1;
        var best = new Best
        {
            Index = hint,
            Barred = -1,
            Limit = _geometry.Key(query, this[hint]),
        };
        Search(query, ref best);
        return best.Index;
    }

    /// <summary>The position nearest to one of the tree's own, other than itself; -1 if there is none.</summary>
    public int NearestOther(int index)
    {
        var best = new Best
        {
            Index = -1,
            Barred = index,
            Limit = double.PositiveInfinity,
        };
        Search(this[index], ref best);
        return best.Index;
    }

    /// <summary>The nearest position of every query and its distance; -1 and infinity in an empty tree.</summary>
    public (int[] Nearest, double[] Lengths) Assign(double[] queries, SearchContext context)
    {
        int count = queries.Length / _dims;
        if (Count == 0)
            return (Arrays.Filled(count, -1), Arrays.Filled(count, double.PositiveInfinity));
        var nearest = new int[count];
        var lengths = new double[count];
        context.ForBlocks(count, (from, to) => Assign(queries, from, to, nearest, lengths));
        return (nearest, lengths);
    }

    /// <summary>Shows the visitor every position whose key is at most its limit, nearer branches first.</summary>
    public void Search<TVisitor>(ReadOnlySpan<double> query, ref TVisitor visitor)
        where TVisitor : struct, INearVisitor, allows ref struct => Search(1, 0, Count, query, ref visitor);

    private void Assign(double[] queries, int from, int to, int[] nearest, double[] lengths)
    {
        for (int i = from, hint = 0; i < to; i++)
        {
            ReadOnlySpan<double> query = queries.AsSpan(i * _dims, _dims);
            nearest[i] = hint = Nearest(query, hint);
            lengths[i] = _geometry.Length(query, this[hint]);
        }
    }

    private void Search<TVisitor>(int node, int from, int to, ReadOnlySpan<double> query, ref TVisitor visitor)
        where TVisitor : struct, INearVisitor, allows ref struct
    {
        while (to - from > LeafSize)
        {
            int middle = (from + to) / 2;
            double left = BoxKey(2 * node, query),
                right = BoxKey(2 * node + 1, query);
            if (left <= right)
            {
                if (left <= visitor.Limit)
                    Search(2 * node, from, middle, query, ref visitor);
                if (right > visitor.Limit)
                    return;
                (node, from) = (2 * node + 1, middle);
            }
            else
            {
                if (right <= visitor.Limit)
                    Search(2 * node + 1, middle, to, query, ref visitor);
                if (left > visitor.Limit)
                    return;
                (node, to) = (2 * node, middle);
            }
        }

        for (int i = from; i < to; i++)
        {
            double key = _geometry.Key(query, new ReadOnlySpan<double>(_positions, i * query.Length, query.Length));
            if (key <= visitor.Limit)
                visitor.Visit(_order[i], key);
        }
    }

    /// <summary>Never above the key of a position in the box, in floating point too, because rounding is monotone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double BoxKey(int node, ReadOnlySpan<double> query)
    {
        ReadOnlySpan<double> box = new(_boxes, 2 * node * query.Length, 2 * query.Length);
        double key = 0;
        for (int axis = 0; axis < query.Length; axis++)
            key += _geometry.AxisKey(
                double.MaxNative(0, double.MaxNative(box[2 * axis] - query[axis], query[axis] - box[2 * axis + 1]))
            );
        return key;
    }

    private void Build(int node, int from, int to, double[] keys)
    {
        Span<double> box = _boxes.AsSpan(2 * node * _dims, 2 * _dims);
        int widest = 0;
        for (int axis = 0; axis < _dims; axis++)
        {
            double low = double.PositiveInfinity,
                high = double.NegativeInfinity;
            for (int i = from; i < to; i++)
            {
                double value = _original[_order[i] * _dims + axis];
                (low, high) = (double.MinNative(low, value), double.MaxNative(high, value));
            }

            (box[2 * axis], box[2 * axis + 1]) = (low, high);
            if (high - low > box[2 * widest + 1] - box[2 * widest])
                widest = axis;
        }

        if (to - from <= LeafSize)
            return;
        int middle = (from + to) / 2;
        for (int i = from; i < to; i++)
            keys[i] = _original[_order[i] * _dims + widest];
        Selection.Partition(keys.AsSpan(from, to - from), _order.AsSpan(from, to - from), middle - from);
        Build(2 * node, from, middle, keys);
        Build(2 * node + 1, middle, to, keys);
    }

    private struct Best : INearVisitor
    {
        public int Index,
            Barred;

        public double Limit { get; set; }

        public void Visit(int index, double key)
        {
            if ((key < Limit || index < Index) && index != Barred)
                (Index, Limit) = (index, key);
        }
    }
}
