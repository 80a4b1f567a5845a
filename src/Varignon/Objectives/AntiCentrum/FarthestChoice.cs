using Varignon.Algorithms.Exact;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// The best unwanted sites from a list, by an enumeration that is cut short. Another site never lengthens a distance,
/// so sites that together do not beat the best choice are in no better one.
/// </summary>
/// <param name="model">Has a fixed count.</param>
/// <param name="objective">What choices are judged by.</param>
/// <param name="distances">The model's distances.</param>
/// <param name="context">Ends the enumeration when it stops.</param>
internal sealed class FarthestChoice(
    LocationModel model,
    AntiCentrum objective,
    DistanceTable distances,
    SearchContext context
)
{
    private readonly FacilityTable _table = distances.Table;

    /// <summary>The value to beat. It rises with each better choice.</summary>
    public required double Value { get; set; }

    public required double MostNodes { get; init; }

    /// <summary>The new sites of the best choice, if any has beaten the first value.</summary>
    public int[]? Best { get; private set; }

    /// <summary>The sets of sites that have been evaluated.</summary>
    public long Nodes { get; private set; }

    /// <summary>Returns whether all choices have been dealt with.</summary>
    public bool Run()
    {
        int[] existing = _table.ExistingSites();
        int[] candidates = Array.FindAll(_table.Candidates(), site => existing.All(other => AreApart(site, other)));
        return Extend(chosen: [], model.Sites.DistancesToExisting(context), candidates);
    }

    private bool Extend(int[] chosen, double[] nearest, int[] candidates)
    {
        int missing = model.Opening.Count!.Value - chosen.Length;
        if (missing == 0)
        {
            Best = chosen;
            Value = objective.Ordered.Head(nearest);
            return true;
        }

        Nodes += candidates.Length;
        if (Nodes > MostNodes || context.Stopped)
            return false;

        double[] With(int site) => [.. nearest.Zip(distances.Columns[site], Math.Min)];
        (int Site, double Value)[] ranked =
        [
            .. candidates
                .Select(site => (site, Value: objective.Ordered.Head(With(site))))
                .OrderByDescending(each => each.Value),
        ];

        // A choice is no better than its worst member makes it, and the ranks descend.
        for (int rank = 0; rank + missing <= ranked.Length && ranked[rank + missing - 1].Value > Value; rank++)
        {
            int site = ranked[rank].Site;
            int[] rest =
            [
                .. ranked[(rank + 1)..]
                    .Where(other => other.Value > Value && AreApart(site, other.Site))
                    .Select(other => other.Site),
            ];
            if (!Extend([.. chosen, site], With(site), missing > 1 ? rest : []))
                return false;
        }

        return true;
    }

    private bool AreApart(int site, int other) => objective.AreApart(model.Sites, _table, site, other);
}
