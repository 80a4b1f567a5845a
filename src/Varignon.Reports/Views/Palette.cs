namespace Varignon.Reports.Views;

/// <summary>
/// Colours that readers with any common colour blindness can tell apart. They are Okabe and Ito's, with a wine red in
/// place of their yellow, which is faint on white.
/// </summary>
internal static class Palette
{
    public const string Unserved = "#8c8c8c";

    public static readonly string[] Colours =
    [
        "#0072b2",
        "#e69f00",
        "#009e73",
        "#cc79a7",
        "#56b4e9",
        "#d55e00",
        "#882255",
        "#3b3b3b",
    ];

    /// <summary>Comparing sites takes quadratic time, so those after this many get the colours in turn.</summary>
    private const int MaxComparedSites = 20_000;

    /// <summary>The colours in turn, starting again after the last.</summary>
    public static string InTurn(int index) => Colours[index % Colours.Length];

    /// <summary>A colour for each site, such that neighbours differ. A site without a place is null.</summary>
    public static string[] For(IReadOnlyList<double[]?> sites)
    {
        var chosen = new int[sites.Count];
        for (int site = 0; site < chosen.Length; site++)
        {
            bool isCompared = site >= Colours.Length && site < MaxComparedSites && sites[site] is not null;
            chosen[site] = isCompared ? FarthestColour(sites, site, chosen) : site % Colours.Length;
        }

        return Arrays.Pick(Colours, chosen);
    }

    /// <summary>The colour whose nearest use among the earlier sites is farthest from this site.</summary>
    private static int FarthestColour(IReadOnlyList<double[]?> sites, int site, int[] chosen)
    {
        double[] place = sites[site]!;
        double[] nearestSquared = Arrays.Filled(Colours.Length, double.MaxValue);
        for (int earlier = 0; earlier < site; earlier++)
        {
            if (sites[earlier] is not { } other)
                continue;

            double dx = other[0] - place[0];
            double dy = other[1] - place[1];
            int colour = chosen[earlier];
            nearestSquared[colour] = Math.Min(nearestSquared[colour], dx * dx + dy * dy);
        }

        return Array.IndexOf(nearestSquared, nearestSquared.Max());
    }
}
