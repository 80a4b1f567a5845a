using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>
/// Builds <see cref="NearRows"/> in waves. The threads fill the blocks of one wave into buffers, which are then copied
/// to the packed arrays. Those arrays are sized from a sample of the remaining rows, so that a large table is never
/// held twice.
/// </summary>
internal sealed class NearRowsBuilder
{
    /// <summary>The rows that a thread takes at a time.</summary>
    private const int RowsPerBlock = 256;

    /// <summary>The blocks that are buffered at a time. It also limits the number of threads.</summary>
    private const int BlocksPerWave = 64;

    /// <summary>Reading the clock for every row would cost too much where rows are short.</summary>
    private const int RowsPerOverdueCheck = 32;

    /// <summary>One row in this many is sampled. A prime is unlikely to match a pattern in the input.</summary>
    private const int SampleStride = 47;

    /// <summary>Entries added to each sampled row, so that a sample of empty rows still reserves some room.</summary>
    private const double SpareEntriesPerRow = 0.1;

    /// <summary>The factor on the estimated size that makes a second allocation unlikely.</summary>
    private const double Headroom = 1.1;

    private readonly int _rows;
    private readonly int _blocks;
    private readonly SearchContext _context;
    private readonly Worker[] _workers;
    private readonly NearList[] _buffers;

    // Until a row's wave is packed, _start[row + 1] holds the row's length.
    private readonly int[] _start;
    private readonly double[] _beyond;
    private int[] _sites = [];
    private double[] _distances = [];

    public NearRowsBuilder(int rows, SearchContext context, Func<Func<int, NearList, double>> fillers)
    {
        _rows = rows;
        _blocks = (rows + RowsPerBlock - 1) / RowsPerBlock;
        _context = context;
        _start = new int[rows + 1];
        _beyond = new double[rows];
        _buffers = new NearList[Math.Min(_blocks, BlocksPerWave)];

        int threads = Math.Min(context.Threads, BlocksPerWave);
        _workers = new Worker[Math.Clamp(_blocks, 1, threads)];
        for (int k = 0; k < _workers.Length; k++)
            _workers[k] = new Worker(fillers(), new NearList());
    }

    public NearRows Build()
    {
        for (int firstBlock = 0; firstBlock < _blocks; firstBlock += _buffers.Length)
        {
            int blocks = Math.Min(_buffers.Length, _blocks - firstBlock);
            int firstRow = firstBlock * RowsPerBlock;
            FillWave(firstRow, blocks);
            PackWave(firstRow, blocks);
        }

        return new NearRows(_start, _sites, _distances, _beyond);
    }

    private void FillWave(int firstRow, int blocks)
    {
        int lastTaken = -1;
        _context.For(_workers.Length, TakeBlocks);

        void TakeBlocks(int worker)
        {
            while (true)
            {
                int block = Interlocked.Increment(ref lastTaken);
                if (block >= blocks)
                    return;
                _buffers[block] ??= new NearList();
                FillBlock(_workers[worker], firstRow + block * RowsPerBlock, _buffers[block]);
            }
        }
    }

    private void FillBlock(Worker worker, int firstRow, NearList buffer)
    {
        buffer.Count = 0;
        int endRow = Math.Min(_rows, firstRow + RowsPerBlock);
        for (int row = firstRow; row < endRow; row++)
        {
            if (row % RowsPerOverdueCheck == 0)
                _context.ThrowIfOverdue();
            _beyond[row] = worker.Fill(row, worker.List);
            _start[row + 1] = worker.List.Count;
            buffer.Append(worker.List);
        }
    }

    private void PackWave(int firstRow, int blocks)
    {
        int endRow = Math.Min(_rows, firstRow + blocks * RowsPerBlock);
        for (int row = firstRow; row < endRow; row++)
            _start[row + 1] = Memory.Index((long)_start[row + 1] + _start[row]);

        if (_start[endRow] > _sites.Length)
        {
            double wanted = _start[endRow] + Headroom * EstimateEntriesFrom(endRow);
            int capacity = (int)Math.Min(Array.MaxLength, wanted);
            _sites = Grow(_sites, used: _start[firstRow], capacity);
            _distances = Grow(_distances, used: _start[firstRow], capacity);
        }

        for (int block = 0; block < blocks; block++)
        {
            int offset = _start[firstRow + block * RowsPerBlock];
            _buffers[block].Sites.CopyTo(_sites.AsSpan(offset));
            _buffers[block].Distances.CopyTo(_distances.AsSpan(offset));
        }
    }

    /// <summary>Estimates the total length of the rows from this one to the last.</summary>
    private double EstimateEntriesFrom(int firstRow)
    {
        Worker worker = _workers[0];
        double sampled = 0;
        for (int row = firstRow; row < _rows; row += SampleStride)
        {
            worker.Fill(row, worker.List);
            sampled += worker.List.Count + SpareEntriesPerRow;
        }

        return SampleStride * sampled;
    }

    private static T[] Grow<T>(T[] array, int used, int capacity)
    {
        T[] grown = GC.AllocateUninitializedArray<T>(capacity);
        Array.Copy(array, grown, used);
        return grown;
    }

    /// <summary>One thread's function that fills a row, and the list that it fills.</summary>
    private readonly record struct Worker(Func<int, NearList, double> Fill, NearList List);
}
