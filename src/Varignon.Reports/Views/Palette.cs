namespace Varignon.Reports.Views;

/// <summary>Colours that readers with any common colour blindness tell apart: Okabe and Ito's, with a wine red for their yellow, which is faint on white.</summary>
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

    /// <summary>Each site in turn takes the colour whose nearest holder is farthest, so that neighbours differ.</summary>
    public static string[] For(IReadOnlyList<double[]?> sites)
    {
        const int MostCompared = 20_000;
        var chosen = new int[sites.Count];
        for (int s = 0; s < chosen.Length; s++)
        {
            chosen[s] = s % Colours.Length;
            if (s < Colours.Length || s >= MostCompared || sites[s] is not [var x, var y])
                continue;
            double[] nearest = Arrays.Filled(Colours.Length, double.MaxValue);
            for (int other = 0; other < s; other++)
            {
                if (sites[other] is [var a, var b])
                    nearest[chosen[other]] = Math.Min(nearest[chosen[other]], (a - x) * (a - x) + (b - y) * (b - y));
            }

            chosen[s] = Array.IndexOf(nearest, nearest.Max());
        }

        return Arrays.Pick(Colours, chosen);
    }
}
