using System.Runtime.CompilerServices;

namespace Varignon.Algorithms.Covering;

/// <summary>A part of a set covering problem.</summary>
/// <param name="Rows">Its rows, by their numbers in the whole problem.</param>
/// <param name="Sets">Its sets, likewise.</param>
/// <param name="Members">For each of its sets, ascending indices into its rows.</param>
internal sealed record SetSystem(int[] Rows, int[] Sets, int[][] Members)
{
    public long Pairs => Members.Sum(members => (long)members.Length);

    public static SetSystem Of(int[][] members, int rows) =>
        new(Arrays.Range(rows), Arrays.Range(members.Length), members);

    /// <summary>Only the sets with these indices.</summary>
    public SetSystem WithSets(int[] kept) => new(Rows, Arrays.Pick(Sets, kept), Arrays.Pick(Members, kept));

    /// <summary>Only the rows with these ascending indices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SetSystem WithRows(int[] kept)
    {
        if (kept.Length == Rows.Length)
            return this;

        int[] newIndexOf = Arrays.IndexOfEach(kept, Rows.Length);
        var buffer = new int[Rows.Length];
        var members = new int[Members.Length][];
        for (int set = 0; set < members.Length; set++)
        {
            int count = 0;
            foreach (int row in Members[set])
            {
                buffer[count] = newIndexOf[row];
                count += newIndexOf[row] >= 0 ? 1 : 0;
            }

            members[set] = buffer[..count];
        }

        return new SetSystem(Arrays.Pick(Rows, kept), Sets, members);
    }
}
