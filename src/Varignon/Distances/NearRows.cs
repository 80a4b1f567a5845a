using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>For each of some points, its nearest sites in ascending order, packed row after row.</summary>
/// <param name="Start">Row i is the range from Start[i] to Start[i + 1].</param>
/// <param name="Site">The sites.</param>
/// <param name="Distance">Their distances.</param>
/// <param name="Beyond">No site left out of a row is nearer than this.</param>
internal sealed record NearRows(int[] Start, int[] Site, double[] Distance, double[] Beyond)
{
    private const int BlockSize = 256,
        BlocksPerWave = 64;

    /// <summary>
    /// Packs rows made in parallel. Each thread asks <paramref name="fillers"/> for a function that fills a row and returns its Beyond.
    /// The arrays of many rows are sized from a sample, so that there is never a second copy; they may have room left at their end.
    /// </summary>
    public static NearRows Build(int rows, SearchContext context, Func<Func<int, NearList, double>> fillers)
    {
        (int[] start, double[] beyond, int blocks) = (
            new int[rows + 1],
            new double[rows],
            (rows + BlockSize - 1) / BlockSize
        );
        var workers = new (Func<int, NearList, double> Fill, NearList List)[
            Math.Clamp(blocks, 1, Math.Min(context.Threads, BlocksPerWave))
        ];
        var wave = new NearList[Math.Min(blocks, BlocksPerWave)];
        for (int k = 0; k < workers.Length; k++)
            workers[k] = (fillers(), new());
        (int[] sites, double[] distances) = ([], []);
        for (int first = 0; first < blocks; first += wave.Length)
        {
            int count = Math.Min(wave.Length, blocks - first),
                next = -1,
                from = first * BlockSize,
                to = Math.Min(rows, from + count * BlockSize);
            context.For(workers.Length, worker =>
            {
                (Func<int, NearList, double> fill, NearList list) = workers[worker];
                for (int b; (b = Interlocked.Increment(ref next)) < count; )
                {
                    (wave[b] ??= new()).Count = 0;
                    for (int row = from + b * BlockSize, end = Math.Min(to, row + BlockSize); row < end; row++)
                    {
                        if (row % 32 == 0)
                            context.ThrowIfOverdue();
                        (beyond[row], start[row + 1]) = (fill(row, list), list.Count);
                        wave[b].Append(list);
                    }
                }
            });

            for (int row = from; row < to; row++)
                start[row + 1] = Memory.Index((long)start[row + 1] + start[row]);
            if (start[to] > sites.Length)
            {
                int room = (int)
                    Math.Min(Array.MaxLength, start[to] + 1.1 * Likely(to, rows, workers[0].Fill, workers[0].List));
                (sites, distances) = (Grown(sites, start[from], room), Grown(distances, start[from], room));
            }

            for (int b = 0; b < count; b++)
            {
                wave[b].Sites.CopyTo(sites.AsSpan(start[from + b * BlockSize]));
                wave[b].Distances.CopyTo(distances.AsSpan(start[from + b * BlockSize]));
            }
        }

        return new NearRows(start, sites, distances, beyond);
    }

    /// <summary>How much of <see cref="Site"/> and <see cref="Distance"/> is in use.</summary>
    public int Size => Start[^1];

    /// <summary>The sites of all rows, one row after the other.</summary>
    public int[] AllSites => Site[..Size];

    /// <summary>The distance of a row's site of this rank, from 0; infinity if it has none.</summary>
    public double At(int row, int rank) =>
        Start[row] + rank < Start[row + 1] ? Distance[Start[row] + rank] : double.PositiveInfinity;

    /// <summary>About how many sites these rows have together.</summary>
    private static double Likely(int from, int to, Func<int, NearList, double> fill, NearList list)
    {
        const int Step = 47;
        double sum = 0;
        for (int row = from; row < to; row += Step)
        {
            fill(row, list);
            sum += list.Count + 0.1;
        }

        return Step * sum;
    }

    private static T[] Grown<T>(T[] array, int used, int length)
    {
        T[] grown = GC.AllocateUninitializedArray<T>(length);
        Array.Copy(array, grown, used);
        return grown;
    }
}
