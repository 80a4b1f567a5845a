using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Objectives;
using Varignon.Runtime;

namespace Varignon.Compilation;

/// <summary>What becomes of sites that are equally far from every point, because they have the same key.</summary>
internal enum Twins
{
    /// <summary>They are one site: the existing one, or else the cheapest.</summary>
    Merge,

    /// <summary>One at an existing site's place is that site. Others stay apart.</summary>
    MergeWithExisting,

    /// <summary>They stay apart, unless the user has given one an existing one's id as well.</summary>
    Keep,
}

/// <summary>Joins a problem's existing sites and another list into one table.</summary>
internal sealed class RosterBuilder(Problem problem, DistanceSource distances, Ruler ruler, SearchContext context)
{
    private static readonly SiteList NoSites = new(places: null, ids: []);

    private readonly SiteList _existing = problem.Existing ?? NoSites;
    private readonly ObjectiveTraits _traits = problem.Traits;

    /// <summary>The existing sites alone.</summary>
    public SiteRoster Existing() => Join(NoSites, Phrase.Empty, Twins.Keep);

    /// <param name="sites">The sites that follow the existing ones.</param>
    /// <param name="role">What they are to the user, for messages.</param>
    /// <param name="twins">What becomes of sites at one place.</param>
    /// <param name="region">If given, those of the sites that stand outside it are left out.</param>
    public SiteRoster Join(SiteList sites, Phrase role, Twins twins, Region? region = null)
    {
        // A row is an index into the existing sites followed by the others.
        int existing = _existing.Count;
        FacilityData DataOf(int row) =>
            row < existing ? SiteData.Of(_existing, row, problem) : SiteData.Of(sites, row - existing, problem);
        string IdOf(int row) => row < existing ? _existing.Ids[row] : sites.Ids[row - existing];

        double[] keys = [.. distances.KeysOf(_existing, $"{Property.Existing}"), .. distances.KeysOf(sites, role)];
        int[] firstTwin = DistinctPositions.FirstOfEach(keys, distances.KeySize);
        RefuseRepeatedExisting(firstTwin, twins);
        Func<int, bool> isAllowed = AllowedIn(region, sites);
        Func<int, bool> isApart = twins switch
        {
            Twins.Merge => IsCheapestTwin(firstTwin, row =>
                isAllowed(row - existing) ? DataOf(row).FixedCost : double.PositiveInfinity
            ),
            Twins.MergeWithExisting => row => firstTwin[row] >= existing,
            _ => IsNotNamedAsExisting(firstTwin, sites),
        };
        int[] rows = Arrays.Where(firstTwin.Length, row =>
            row < existing || (isApart(row) && isAllowed(row - existing))
        );

        double[] keptKeys = PointSet.Gather(keys, distances.KeySize, rows);
        var table = new FacilityTable(
            Array.ConvertAll(rows, row => SiteData.UsedBy(DataOf(row), _traits)),
            existing,
            JoinPlaces(sites)?.Pick(rows),
            ruler,
            other => distances.SpaceTo(keptKeys, other, context)
        );
        return new SiteRoster(
            table,
            new ComputedList<string>(rows.Length, site => IdOf(rows[site])),
            new ComputedList<double>(rows.Length, site => DataOf(rows[site]).FixedCost)
        );
    }

    private static Func<int, bool> AllowedIn(Region? region, SiteList sites)
    {
        if (region is null || sites.Count == 0)
            return _ => true;
        Places? places = sites.Places;
        Require.That(
            places is { Dimensions: 2 },
            ErrorCode.ConflictingSettings,
            $"{Property.Forbidden} and {Property.Within} need candidates with two coordinates; give them in a file "
                + $"with {Property.Candidates}."
        );
        return site => region.Allows(places.Row(site), places.IsGeographic);
    }

    /// <summary>
    /// A column or a node that exists twice is most likely a slip, unless each has a load limit to add.
    /// </summary>
    private void RefuseRepeatedExisting(int[] firstTwin, Twins twins)
    {
        if (distances.Coordinates is not null || twins == Twins.Keep)
            return;
        for (int row = 0; row < _existing.Count; row++)
        {
            Require.That(
                firstTwin[row] == row,
                ErrorCode.Ambiguous,
                $"{Property.Existing} names '{_existing.Ids[row]}' twice; keep one."
            );
        }
    }

    private Func<int, bool> IsCheapestTwin(int[] firstTwin, Func<int, double> costOf)
    {
        int[] cheapest = Arrays.Range(firstTwin.Length);
        for (int row = _existing.Count; row < firstTwin.Length; row++)
        {
            int first = firstTwin[row];
            if (first != row && first >= _existing.Count && costOf(row) < costOf(cheapest[first]))
                cheapest[first] = row;
        }

        return row => firstTwin[row] >= _existing.Count && cheapest[firstTwin[row]] == row;
    }

    /// <summary>If neither list has ids, equal row numbers say nothing of which site is which.</summary>
    private Func<int, bool> IsNotNamedAsExisting(int[] firstTwin, SiteList sites)
    {
        // Sites that are found by their ids have one key only if the ids match, though perhaps not letter for letter.
        int existing = _existing.Count;
        if (distances.PlaceGeometry is null)
            return row => firstTwin[row] >= existing;

        bool idsTell = _existing.Ids is not RowNumbers || sites.Ids is not RowNumbers;
        HashSet<(int Place, string Id)> known = idsTell
            ? [.. _existing.Ids.Select((id, row) => (firstTwin[row], id))]
            : [];
        return row => firstTwin[row] >= existing || !known.Contains((firstTwin[row], sites.Ids[row - existing]));
    }

    /// <summary>Null unless both lists have the same kind of coordinates.</summary>
    private Places? JoinPlaces(SiteList sites)
    {
        if (_existing.Count == 0)
            return sites.Places;
        if (sites.Count == 0)
            return _existing.Places;
        if (_existing.Places is not { } first || sites.Places is not { } second || first.Kind != second.Kind)
            return null;
        double[][] columns = [.. first.Columns.Zip(second.Columns, double[] (some, more) => [.. some, .. more])];
        return new Places(columns, first.IsGeographic);
    }
}
