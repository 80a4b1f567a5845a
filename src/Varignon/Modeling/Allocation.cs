namespace Varignon;

/// <summary>Which shares of which points go to which sites, in the order of the points. Sites are places among the open ones; -1 is none.</summary>
internal sealed record Allocation(int[] Points, int[] Sites, double[] Shares)
{
    /// <summary>Each point whole to one site.</summary>
    public static Allocation SingleSource(int[] sites) =>
        new(Arrays.Range(sites.Length), sites, Arrays.Filled(sites.Length, 1.0));
}
