using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms;

/// <summary>
/// Coarse copies of a point set. The cell with the largest weighted spread is always the one split, so every cell adds
/// about the same error, and the cells of a coarser level are unions of a finer level's. Not thread-safe.
/// </summary>
internal sealed class Coarsening
{
    private readonly int _dims;
    private readonly double[] _existing;
    private readonly double[] _positions,
        _weights;
    private readonly int[] _order;

    // Split number s makes the cells 2s + 1 and 2s + 2. A cell is a range of the three arrays above.
    private readonly List<Cell> _cells = [];
    private readonly List<double> _means = [];
    private readonly PriorityQueue<int, double> _unsplit = new();

    /// <summary>The points must be distinct. A cell's cap is measured from its centre to the <paramref name="existing"/> sites.</summary>
    public Coarsening(PointSet points, double[] existing)
    {
        (Points, _existing, _dims) = (points, existing, points.Dims);
        (_positions, _weights, _order) = ([.. points.Positions], [.. points.Weights], Arrays.Range(points.Count));
        AddCell(0, points.Count, points[0]);
    }

    public PointSet Points { get; }

    /// <summary>So many cells, or as many as there can be, each as one point at its weighted mean. Neighbours stay together.</summary>
    public PointSet Cells(int count)
    {
        int[] cells = CellsAt(count);
        var positions = new double[cells.Length * _dims];
        for (int c = 0; c < cells.Length; c++)
        {
            _means.CopyTo(cells[c] * _dims, positions, c * _dims, _dims);
            if (_cells[cells[c]].To - _cells[cells[c]].From > 1)
                Points.Geometry.Project(positions.AsSpan(c * _dims, _dims));
        }

        return new PointSet(Points.Geometry, positions, Array.ConvertAll(cells, cell => _cells[cell].Weight)).CappedBy(
            _existing,
            SearchContext.Serial
        );
    }

    /// <summary>As <see cref="Cells"/>, but the points themselves once the cells would save little.</summary>
    public PointSet Level(double count) => IsFull(count) ? Points : Cells((int)count);

    /// <summary>For each of the points, its index in <see cref="Level"/>.</summary>
    public int[] CellOfEachPoint(double count)
    {
        if (IsFull(count))
            return Arrays.Range(Points.Count);
        int[] cells = CellsAt((int)count),
            cellOf = new int[Points.Count];
        for (int c = 0; c < cells.Length; c++)
        {
            for (int i = _cells[cells[c]].From; i < _cells[cells[c]].To; i++)
                cellOf[_order[i]] = c;
        }

        return cellOf;
    }

    private bool IsFull(double count) => count > 0.6 * Points.Count;

    private int[] CellsAt(int count)
    {
        while (_cells.Count < 2 * count - 1 && _unsplit.TryDequeue(out int next, out _))
            Split(next);
        var cells = new List<int>();
        var pending = new Stack<int>([0]);
        while (pending.TryPop(out int cell))
        {
            int child = _cells[cell].FirstChild;
            if (child == 0 || child >= 2 * count - 1)
            {
                cells.Add(cell);
                continue;
            }

            pending.Push(child + 1);
            pending.Push(child);
        }

        return [.. cells];
    }

    private void Split(int index)
    {
        Cell cell = _cells[index];
        Span<double> mean = stackalloc double[_dims];
        for (int axis = 0; axis < _dims; axis++)
            mean[axis] = _means[index * _dims + axis];

        // With very unequal weights the mean can round onto the cell's last point.
        int middle = Divide(cell, mean[cell.Axis]);
        if (middle == cell.To)
            middle = Divide(cell, Math.BitDecrement(mean[cell.Axis]));
        if (middle == cell.From || middle == cell.To)
            return;
        _cells[index] = cell with { FirstChild = _cells.Count };
        AddCell(cell.From, middle, mean);
        AddCell(middle, cell.To, mean);
    }

    /// <summary>Puts the points at or below the cut first, and returns where the others begin.</summary>
    private int Divide(Cell cell, double cut)
    {
        double[] positions = _positions;
        for (int i = cell.From, j = cell.To - 1, dims = _dims; ; i++, j--)
        {
            while (i <= j && positions[i * dims + cell.Axis] <= cut)
                i++;
            while (i <= j && positions[j * dims + cell.Axis] > cut)
                j--;
            if (i >= j)
                return i;
            for (int axis = 0; axis < dims; axis++)
                (positions[i * dims + axis], positions[j * dims + axis]) = (
                    positions[j * dims + axis],
                    positions[i * dims + axis]
                );
            (_weights[i], _weights[j], _order[i], _order[j]) = (_weights[j], _weights[i], _order[j], _order[i]);
        }
    }

    /// <summary>Sums are taken from a place <paramref name="near"/> the cell, so that they keep their digits.</summary>
    private void AddCell(int from, int to, ReadOnlySpan<double> near)
    {
        double weight = 0,
            spread = 0,
            widest = -1;
        int widestAxis = 0,
            dims = _dims;
        ReadOnlySpan<double> weights = _weights.AsSpan(from, to - from),
            positions = _positions.AsSpan(from * dims, (to - from) * dims);
        foreach (double w in weights)
            weight += w;
        for (int axis = 0; axis < dims; axis++)
        {
            double origin = weights.Length <= 16 ? positions[axis] : near[axis],
                sum = 0,
                squares = 0;
            for (int i = 0; i < weights.Length; i++)
            {
                double offset = positions[i * dims + axis] - origin;
                sum += weights[i] * offset;
                squares += weights[i] * offset * offset;
            }

            double variance = Math.Max(squares - sum / weight * sum, 1e-16 * squares) / weight;
            _means.Add(origin + sum / weight);
            spread += variance;
            if (variance > widest)
                (widest, widestAxis) = (variance, axis);
        }

        if (to - from > 1)
            _unsplit.Enqueue(
                _cells.Count,
                -weight * (Points.Geometry.Kind == DistanceKind.Squared ? spread : Math.Sqrt(spread))
            );
        _cells.Add(new Cell(from, to, widestAxis, weight, FirstChild: 0));
    }

    private readonly record struct Cell(int From, int To, int Axis, double Weight, int FirstChild);
}
