using System.Globalization;
using Varignon.Modeling;

namespace Varignon.Compilation;

/// <summary>The sites of a table as the user knows them.</summary>
/// <param name="Table">Their numbers.</param>
/// <param name="Ids">Their names, which may repeat.</param>
/// <param name="ListedCosts">What each costs to open, even if the objective does not use that.</param>
internal sealed record SiteRoster(FacilityTable Table, IReadOnlyList<string> Ids, IReadOnlyList<double> ListedCosts)
{
    /// <summary>
    /// The names of some sites in a plan. Assignments refer to them, so a repeated one gets a number.
    /// </summary>
    public string[] UniqueIds(int[] open)
    {
        string[] ids = Array.ConvertAll(open, site => Ids[site]);
        HashSet<string> taken = [.. ids];
        HashSet<string> seen = [];
        for (int rank = 0; rank < ids.Length; rank++)
        {
            if (seen.Add(ids[rank]))
                continue;
            int copy = 2;
            while (!taken.Add($"{ids[rank]} ({copy})"))
                copy++;
            ids[rank] = $"{ids[rank]} ({copy})";
        }

        return ids;
    }

    /// <summary>An id without the number that <see cref="UniqueIds"/> may have given it.</summary>
    public static string WithoutCopyNumber(string id)
    {
        int start = id.LastIndexOf(" (", StringComparison.Ordinal);
        bool isNumbered =
            start >= 0
            && id.EndsWith(')')
            && int.TryParse(id.AsSpan(start + 2)[..^1], NumberStyles.None, CultureInfo.InvariantCulture, out _);
        return isNumbered ? id[..start] : id;
    }
}
