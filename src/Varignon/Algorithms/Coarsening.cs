using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms;

/// <summary>
/// Aggregates a point set into cells, at any number of levels. The cell with the largest weighted spread is always the
/// next to be split, so every cell adds about the same aggregation error, and the cells of a coarser level are unions
/// of the cells of a finer one. Cells are split on demand, so the class is not thread-safe.
/// </summary>
internal sealed class Coarsening
{
    /// <summary>The most cells per point at which a level still saves enough time to be worth its error.</summary>
    private const double MaxCellsPerPoint = 0.6;

    /// <summary>A cell of up to this many points takes its sums relative to its own first point.</summary>
    private const int SmallCellSize = 16;

    /// <summary>
    /// A variance counts as at least this share of the mean square, below which it is rounding error.
    /// </summary>
    private const double VarianceRounding = 1e-16;

    private const int Root = 0;

    /// <summary>The first child of a cell that is not split. The root is the child of no cell.</summary>
    private const int NoChild = Root;

    private readonly int _dims;
    private readonly double[] _existing;

    // The points and their original indices, permuted so that every cell is one range of these arrays.
    private readonly double[] _positions;
    private readonly double[] _weights;
    private readonly int[] _order;

    // Split number s makes the cells 2s + 1 and 2s + 2.
    private readonly List<Cell> _cells = [];
    private readonly List<double> _means = [];
    private readonly PriorityQueue<int, double> _unsplit = new();

    /// <param name="points">The points, which must be distinct.</param>
    /// <param name="existing">The existing sites. A cell's cap is the distance from its centre to the nearest.</param>
    public Coarsening(PointSet points, double[] existing)
    {
        Points = points;
        _existing = existing;
        _dims = points.Dims;
        _positions = [.. points.Positions];
        _weights = [.. points.Weights];
        _order = Arrays.Range(points.Count);
        AddCell(0, points.Count, near: points[0]);
    }

    public PointSet Points { get; }

    /// <summary>
    /// Returns <paramref name="count"/> cells, or as many as there can be, each as one point at its weighted mean.
    /// Cells that are close in space tend to be close in the order.
    /// </summary>
    public PointSet Cells(int count)
    {
        int[] cells = CellsAt(count);
        var positions = new double[cells.Length * _dims];
        var weights = new double[cells.Length];
        for (int c = 0; c < cells.Length; c++)
        {
            Cell cell = _cells[cells[c]];
            weights[c] = cell.Weight;
            _means.CopyTo(cells[c] * _dims, positions, c * _dims, _dims);
            if (cell.Size > 1)
                Points.Geometry.Project(positions.AsSpan(c * _dims, _dims));
        }

        return new PointSet(Points.Geometry, positions, weights).CappedBy(_existing, SearchContext.Serial);
    }

    /// <summary>As <see cref="Cells"/>, but returns the points themselves once the cells would save little.</summary>
    public PointSet Level(double count) => SavesLittle(count) ? Points : Cells((int)count);

    /// <summary>For each of the points, the index of its cell in <see cref="Level"/>.</summary>
    public int[] CellOfEachPoint(double count)
    {
        if (SavesLittle(count))
            return Arrays.Range(Points.Count);

        int[] cells = CellsAt((int)count);
        var cellOf = new int[Points.Count];
        for (int c = 0; c < cells.Length; c++)
        {
            Cell cell = _cells[cells[c]];
            for (int i = cell.From; i < cell.To; i++)
                cellOf[_order[i]] = c;
        }

        return cellOf;
    }

    private bool SavesLittle(double count) => count > MaxCellsPerPoint * Points.Count;

    /// <summary>The leaves of the tree of cells after its first count - 1 splits, from left to right.</summary>
    private int[] CellsAt(int count)
    {
        int treeSize = 2 * count - 1;
        while (_cells.Count < treeSize && _unsplit.TryDequeue(out int next, out _))
            Split(next);

        var leaves = new List<int>();
        var pending = new Stack<int>([Root]);
        while (pending.TryPop(out int cell))
        {
            int child = _cells[cell].FirstChild;
            if (child == NoChild || child >= treeSize)
            {
                leaves.Add(cell);
            }
            else
            {
                pending.Push(child + 1);
                pending.Push(child);
            }
        }

        return [.. leaves];
    }

    /// <summary>Cuts a cell at its mean, across its widest axis, unless one side would be empty.</summary>
    private void Split(int index)
    {
        Cell cell = _cells[index];
        Span<double> mean = stackalloc double[_dims];
        for (int axis = 0; axis < _dims; axis++)
            mean[axis] = _means[index * _dims + axis];

        // With very unequal weights the mean can round onto the cell's last point.
        int middle = Partition(cell, mean[cell.WidestAxis]);
        if (middle == cell.To)
            middle = Partition(cell, Math.BitDecrement(mean[cell.WidestAxis]));
        if (middle == cell.From || middle == cell.To)
            return;

        _cells[index] = cell with { FirstChild = _cells.Count };
        AddCell(cell.From, middle, mean);
        AddCell(middle, cell.To, mean);
    }

    /// <summary>Puts the points at or below the cut first, and returns where the others begin.</summary>
    private int Partition(Cell cell, double cut)
    {
        double[] positions = _positions;
        int dims = _dims;
        int low = cell.From;
        int high = cell.To - 1;
        while (true)
        {
            while (low <= high && positions[low * dims + cell.WidestAxis] <= cut)
                low++;
            while (low <= high && positions[high * dims + cell.WidestAxis] > cut)
                high--;
            if (low >= high)
                return low;

            for (int axis = 0; axis < dims; axis++)
            {
                int a = low * dims + axis;
                int b = high * dims + axis;
                (positions[a], positions[b]) = (positions[b], positions[a]);
            }

            (_weights[low], _weights[high]) = (_weights[high], _weights[low]);
            (_order[low], _order[high]) = (_order[high], _order[low]);
            low++;
            high--;
        }
    }

    /// <summary>
    /// Makes a cell of a range of the points. Sums are taken relative to a position <paramref name="near"/> the cell,
    /// so that they keep their precision.
    /// </summary>
    private void AddCell(int from, int to, ReadOnlySpan<double> near)
    {
        int dims = _dims;
        int size = to - from;
        ReadOnlySpan<double> weights = _weights.AsSpan(from, size);
        ReadOnlySpan<double> positions = _positions.AsSpan(from * dims, size * dims);
        double totalWeight = 0;
        foreach (double weight in weights)
            totalWeight += weight;

        double totalVariance = 0;
        double largestVariance = -1;
        int widestAxis = 0;
        for (int axis = 0; axis < dims; axis++)
        {
            double origin = size <= SmallCellSize ? positions[axis] : near[axis];
            double sum = 0;
            double squares = 0;
            for (int i = 0; i < weights.Length; i++)
            {
                double offset = positions[i * dims + axis] - origin;
                sum += weights[i] * offset;
                squares += weights[i] * offset * offset;
            }

            double meanOffset = sum / totalWeight;
            double variance = Math.Max(squares - meanOffset * sum, VarianceRounding * squares) / totalWeight;
            _means.Add(origin + meanOffset);
            totalVariance += variance;
            if (variance > largestVariance)
            {
                largestVariance = variance;
                widestAxis = axis;
            }
        }

        if (size > 1)
        {
            // The queue yields its smallest priority first.
            double spread = Points.Geometry.Kind == DistanceKind.Squared ? totalVariance : Math.Sqrt(totalVariance);
            _unsplit.Enqueue(_cells.Count, -totalWeight * spread);
        }

        _cells.Add(new Cell(from, to, widestAxis, totalWeight, NoChild));
    }

    /// <summary>The permuted points from From up to but not including To. Its two children are adjacent.</summary>
    private readonly record struct Cell(int From, int To, int WidestAxis, double Weight, int FirstChild)
    {
        public int Size => To - From;
    }
}
