using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Compilation;

/// <summary>
/// Finds sites that the user names among those of a roster: by their place where distances have places, and otherwise
/// by their id. Of several twins, each is taken once.
/// </summary>
internal sealed class SiteLocator(SiteRoster roster, DistanceSource distances, SearchContext context)
{
    /// <summary>In radians, some micrometres: what a round trip through degrees may move a place.</summary>
    private const double SamePlaceOnSphere = 1e-12;

    /// <summary>Whether the nearest site will do for a place that has none.</summary>
    public bool TakesNearest { get; init; }

    /// <summary>If set, says whether a named site could be one of the roster's, and so chooses among twins.</summary>
    public Func<int, int, bool>? Fits { get; init; }

    /// <summary>The roster's index for each named site, in their order. One that is named too often repeats.</summary>
    public int[] Find(SiteList named, Phrase role)
    {
        if (named.Count == 0)
            return [];
        int[][] twinsOf = CanFindByPlace(named) ? ByPlace(named, role) : ById(named, role);
        HashSet<int> taken = [];
        var found = new int[named.Count];
        for (int k = 0; k < found.Length; k++)
        {
            int[] twins = twinsOf[k];
            int index = k;
            found[k] = twins.Length == 1 ? twins[0] : twins.MaxBy(site => Preference(named, index, site, taken));
            taken.Add(found[k]);
        }

        return found;
    }

    /// <summary>The same without repeats and existing sites, in ascending order.</summary>
    public int[] FindNew(SiteList named, Phrase role) =>
        [.. Find(named, role).Where(site => site >= roster.Table.Existing).Distinct().Order()];

    private (bool IsFree, bool HasId, bool Fits, bool IsNew) Preference(
        SiteList named,
        int k,
        int site,
        HashSet<int> taken
    )
    {
        string id = named.Ids[k];
        bool hasId = roster.Ids[site] == id || roster.Ids[site] == SiteRoster.WithoutCopyNumber(id);
        return (!taken.Contains(site), hasId, Fits?.Invoke(k, site) ?? true, site >= roster.Table.Existing);
    }

    /// <summary>On roads, places in any other system are passed over for the ids.</summary>
    private bool CanFindByPlace(SiteList named) =>
        named.Places is { } places
        && roster.Table.Count > 0
        && (distances.Coordinates is not null || (distances.PlaceGeometry is not null && places.IsGeographic));

    private int[][] ByPlace(SiteList named, Phrase role)
    {
        Geometry geometry = distances.PlaceGeometry!;
        double[] wanted = distances.Coordinates is null ? geometry.Embed(named.Places!) : distances.KeysOf(named, role);
        double[] positions = geometry.Embed(roster.Table.Places!);
        (int[] nearest, double[] lengths) = new KdTree(geometry, positions).Assign(wanted, context);
        int stray = Array.FindIndex(lengths, length => length > (geometry.IsSphere ? SamePlaceOnSphere : 0));
        Require.That(
            stray < 0 || TakesNearest,
            ErrorCode.NotFound,
            $"The site '{named.Ids[stray]}' of {role} is not at a candidate's place; correct it, or leave "
                + $"{Property.Candidates} out."
        );

        int[] firstTwin = DistinctPositions.FirstOfEach(positions, geometry.Dims);
        HashSet<int> places = [.. Arrays.Pick(firstTwin, nearest)];
        ILookup<int, int> twinsAt = Arrays
            .Where(firstTwin.Length, site => places.Contains(firstTwin[site]))
            .ToLookup(site => firstTwin[site]);
        return Array.ConvertAll(nearest, site => twinsAt[firstTwin[site]].ToArray());
    }

    private int[][] ById(SiteList named, Phrase role)
    {
        var ids = new IdIndex();
        int[] idOfSite = [.. roster.Ids.Select(ids.Add)];
        string AsListed(string id)
        {
            string plain = SiteRoster.WithoutCopyNumber(id);
            return ids.Find(id) < 0 && ids.Find(plain) >= 0 ? plain : id;
        }

        int[] found = ids.FindAll([.. named.Ids.Select(AsListed)], role, "the candidates");
        return Arrays.Pick(Arrays.Group(idOfSite, ids.Count), found);
    }
}
