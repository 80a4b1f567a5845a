using System.Runtime.InteropServices;
using Varignon.Running;

namespace Varignon.Spaces;

/// <summary>For each of some points, its nearest sites in ascending order, packed row after row.</summary>
/// <param name="Start">Row i is the range from Start[i] to Start[i + 1].</param>
/// <param name="Site">The sites.</param>
/// <param name="Distance">Their distances.</param>
/// <param name="Beyond">No site left out of a row is nearer than this.</param>
internal sealed record NearRows(int[] Start, int[] Site, double[] Distance, double[] Beyond)
{
    private const int BlockSize = 512;

    /// <summary>Packs rows made in parallel. Each block of rows asks <paramref name="fillers"/> for a function that fills a row and returns its Beyond.</summary>
    public static NearRows Build(int rows, Effort effort, Func<Func<int, NearList, double>> fillers)
    {
        var start = new int[rows + 1];
        var beyond = new double[rows];
        var blocks = new (int[] Sites, double[] Distances)[(rows + BlockSize - 1) / BlockSize];
        int next = -1;
        effort.For(Math.Min(effort.Threads, blocks.Length), _ =>
        {
            (Func<int, NearList, double> fill, NearList list, List<int> sites, List<double> distances) = (fillers(), new(), [], []);
            for (int b; (b = Interlocked.Increment(ref next)) < blocks.Length; sites.Clear(), distances.Clear())
            {
                for (int row = b * BlockSize; row < Math.Min(rows, (b + 1) * BlockSize); row++)
                {
                    (beyond[row], start[row + 1]) = (fill(row, list), list.Count);
                    sites.AddRange(list.Sites);
                    distances.AddRange(list.Distances);
                }

                blocks[b] = (CollectionsMarshal.AsSpan(sites).ToArray(), CollectionsMarshal.AsSpan(distances).ToArray());
            }
        });

        for (int row = 0; row < rows; row++) start[row + 1] = checked(start[row + 1] + start[row]);
        var packed = new NearRows(start, GC.AllocateUninitializedArray<int>(start[rows]), GC.AllocateUninitializedArray<double>(start[rows]), beyond);
        for (int b = 0; b < blocks.Length; b++)
        {
            blocks[b].Sites.CopyTo(packed.Site, start[b * BlockSize]);
            blocks[b].Distances.CopyTo(packed.Distance, start[b * BlockSize]);
        }

        return packed;
    }

    /// <summary>The distance of a row's site of this rank, from 0; infinity if it has none.</summary>
    public double At(int row, int rank) => Start[row] + rank < Start[row + 1] ? Distance[Start[row] + rank] : double.PositiveInfinity;
}
