using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>
/// For each of some points, its nearest sites in ascending order of distance, as compressed sparse rows.
/// </summary>
/// <param name="Start">Row i is the range from Start[i] up to Start[i + 1].</param>
/// <param name="Site">The sites of all rows. There may be unused room at the end.</param>
/// <param name="Distance">The distances of those sites.</param>
/// <param name="Beyond">For each row, a lower bound on the distance of the sites that it leaves out.</param>
internal sealed record NearRows(int[] Start, int[] Site, double[] Distance, double[] Beyond)
{
    /// <summary>The number of entries of <see cref="Site"/> and <see cref="Distance"/> that are in use.</summary>
    public int Size => Start[^1];

    /// <summary>A copy of the sites of all rows, one row after the other.</summary>
    public int[] AllSites => Site[..Size];

    /// <summary>Computes rows in parallel and packs them.</summary>
    /// <param name="rows">The number of rows.</param>
    /// <param name="context">The threads to use.</param>
    /// <param name="fillers">
    /// Is called once for each thread. It gives a function that puts one row into a list and returns that row's
    /// <see cref="Beyond"/>. The function may be asked for a row more than once.
    /// </param>
    public static NearRows Build(int rows, SearchContext context, Func<Func<int, NearList, double>> fillers) =>
        new NearRowsBuilder(rows, context, fillers).Build();

    /// <summary>The distance of a row's site of this rank, counted from 0; infinity if the row is shorter.</summary>
    public double At(int row, int rank)
    {
        int entry = Start[row] + rank;
        return entry < Start[row + 1] ? Distance[entry] : double.PositiveInfinity;
    }
}
