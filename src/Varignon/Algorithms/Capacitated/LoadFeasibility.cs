using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>Proofs that no solution meets the load limits, each with the smallest change known to help.</summary>
internal sealed class LoadFeasibility(LocationModel model)
{
    /// <summary>Totals must miss by this factor, which is more than all the sites' tolerances together allow.</summary>
    private const double Margin = 1 + 100 * Tolerances.Load;

    /// <summary>With more pairs of a point and a site than this, trying every way is hopeless.</summary>
    private const double MostPairs = 2e6;

    /// <summary>The steps of the search for a packing: about a second.</summary>
    private const long PackingSteps = 100_000_000;

    /// <summary>
    /// The steps of a second search, which only tells whether reach or the limits alone are to blame.
    /// </summary>
    private const long BlameSteps = 10_000_000;

    /// <summary>Subsets of candidates are enumerated as the bits of an integer.</summary>
    private const int MostEnumerated = 30;

    /// <summary>The points that the transportation problems of all those subsets may have together.</summary>
    private const double EnumerationWork = 1e7;

    /// <summary>The work, in points, of passing over one subset because its size is wrong.</summary>
    private const int SkippedSubsetWork = 10;

    private readonly double[] _loads = model.Demand.Loads;
    private readonly double _totalLoad = model.Demand.TotalLoad;
    private readonly int _existing = model.ExistingCount;
    private readonly int? _count = model.TotalCount;

    /// <summary>The existing sites, and then all new ones that could be of use.</summary>
    private FacilityData[] Sites => field ??= model.Sites.DataOfSites(_count ?? model.Sites.MostUseful(_totalLoad));

    /// <summary>The quick proofs, from totals and single points.</summary>
    /// <exception cref="ImpossibleException">One of them succeeds.</exception>
    public void CheckTotals()
    {
        IEnumerable<double> largestNew = Sites[_existing..].Select(site => site.Capacity).OrderDescending();
        double[] capacities =
        [
            .. Sites[.._existing].Select(site => site.Capacity),
            .. largestNew.Take(model.Opening.Count ?? int.MaxValue),
        ];
        CheckCapacities(capacities);
        CheckMinimumLoads(_count ?? FewestThatHoldTheLoad(capacities));
    }

    /// <summary>Tries every way, if they are few. Returns one that works, or null if it cannot tell.</summary>
    /// <param name="table">The sites to choose from; null if they may stand anywhere.</param>
    /// <param name="context">The threads.</param>
    /// <exception cref="ImpossibleException">No way works.</exception>
    public Packing? Exhaust(FacilityTable? table, SearchContext context)
    {
        if (!model.HasLoadLimits || (long)_loads.Length * Sites.Length > MostPairs)
            return null;
        if (model.AllowsSplit)
            return table is null ? null : ExhaustSplit(table, context);

        Func<int, int, bool>? reaches = table is null || table.Space.IsComplete ? null : ReachOf(table.Space);
        var packing = new BinPacking(_loads, Sites, _existing, _count, reaches);
        if (packing.Decide(PackingSteps) is not { } fits)
            return null;
        if (fits)
            return new Packing(packing.Open, packing.Sites);
        if (reaches is not null && new BinPacking(_loads, Sites, _existing, _count, null).Decide(BlameSteps) != false)
            throw OutOfReach();

        bool onlyCapacities = _count is not null && !Sites.Any(site => site.MinLoad > 0);
        Phrase widen = onlyCapacities ? MoreRoom(_count!.Value) : "Or widen the limits.";
        throw new ImpossibleException(
            ErrorCode.LoadLimits,
            $"The totals fit, but no way of giving each point whole to one site keeps every load within its limits. "
                + $"Allow {Property.Split}. {widen}"
        );
    }

    public ImpossibleException OutOfReach()
    {
        Phrase farther = model.Sites.Reach is null ? "Add candidates" : Phrase.Of($"Raise {Property.MaxDistance}");
        Phrase split = model.AllowsSplit ? Phrase.Empty : Phrase.Of($", or allow {Property.Split}");
        Phrase text =
            $"No choice of sites keeps every load within its limits while each point goes to a site that it reaches. "
            + $"{farther}, or widen the limits{split}.";
        Property property = model.Sites.Reach is null ? Property.Candidates : Property.MaxDistance;
        return new(new Diagnostic(ErrorCode.OutOfReach, text) { Property = property });
    }

    private static ImpossibleException Impossible(Property property, Phrase text) =>
        new(new Diagnostic(ErrorCode.LoadLimits, text) { Property = property });

    private void CheckCapacities(double[] capacities)
    {
        double room = capacities.Sum();
        if (_totalLoad > Margin * room)
        {
            throw Impossible(
                Property.Capacity,
                $"The load of {_totalLoad:G10} is more than the {room:G10} that {capacities.Length} sites can hold. "
                    + $"{MoreRoom(capacities.Length)}"
            );
        }

        double heaviest = _loads.Max();
        if (!model.AllowsSplit && heaviest > Margin * capacities.Max())
        {
            throw Impossible(
                Property.Capacity,
                $"The point {new PointName(Array.IndexOf(_loads, heaviest))} has a load of {heaviest:G10}, more than "
                    + $"any site can hold. Allow {Property.Split}, or give a {Property.Capacity} of at least that."
            );
        }
    }

    private int FewestThatHoldTheLoad(double[] capacities)
    {
        int sites = Math.Max(1, _existing);
        double room = capacities[..sites].Sum();
        while (sites < capacities.Length && room * Margin < _totalLoad)
            room += capacities[sites++];
        return sites;
    }

    private void CheckMinimumLoads(int sites)
    {
        IEnumerable<double> smallestNew = Sites[_existing..]
            .Select(site => site.MinLoad)
            .Order()
            .Take(sites - _existing);
        double needed = Sites[.._existing].Sum(site => site.MinLoad) + smallestNew.Sum();
        if (needed <= Margin * _totalLoad)
            return;

        int fewer = (int)Math.Min(sites - 1, _totalLoad / Sites.Max(site => site.MinLoad));
        bool fewerWouldDo = _count is not null && fewer >= Math.Max(1, _existing);
        Phrase orFewer = fewerWouldDo ? Phrase.Of($", and so would {Property.Count.SetTo(fewer)}") : Phrase.Empty;
        throw Impossible(
            Property.MinLoad,
            $"The load of {_totalLoad:G10} is less than the {needed:G10} that {sites} sites must have. "
                + $"{Advice.AtMost(Property.MinLoad, _totalLoad / sites)} would fit it{orFewer}."
        );
    }

    private Phrase MoreRoom(int sites)
    {
        double capacity = model.AllowsSplit ? _totalLoad / sites : BinPacking.EvenedOut(_loads, sites);
        Phrase orMore = CountThatWouldDo() is { } more
            ? Phrase.Of($", and so would {Property.Count.SetTo(more)}")
            : Phrase.Empty;
        return $"A capacity of {Advice.AtLeast(capacity)} for each would do{orMore}.";
    }

    /// <summary>If the count is fixed and all sites are equally large, a count that holds the load.</summary>
    private int? CountThatWouldDo()
    {
        double each = Sites[0].Capacity;
        if (_count is null || Sites.Any(site => site.Capacity != each) || each == 0)
            return null;
        if (!model.AllowsSplit && _loads.Max() > each)
            return null;
        int needed = model.AllowsSplit ? (int)Math.Ceiling(_totalLoad / each) : BinPacking.SitesNeeded(_loads, each);
        return needed <= model.Sites.MostUseful(_totalLoad) ? needed : null;
    }

    private Func<int, int, bool> ReachOf(Space space)
    {
        int[] points = Arrays.Range(_loads.Length);
        var columns = new double[space.Sites][];
        for (int site = 0; site < columns.Length; site++)
        {
            columns[site] = new double[points.Length];
            space.Column(site, points, columns[site]);
        }

        return (point, site) => double.IsFinite(columns[site][point]);
    }

    private Packing? ExhaustSplit(FacilityTable table, SearchContext context)
    {
        int candidates = table.Count - _existing;
        int workPerSubset = _count is null ? _loads.Length : SkippedSubsetWork;
        if (candidates > MostEnumerated || (1L << candidates) * workPerSubset > EnumerationWork)
            return null;

        long work = 0;
        for (int subset = 0; subset < 1 << candidates; subset++)
        {
            if (!model.Opening.Allows(int.PopCount(subset)) || subset + _existing == 0)
                continue;
            work += _loads.Length;
            if (work > EnumerationWork)
                return null;
            int[] open = Arrays.Where(table.Count, site => site < _existing || (subset >> (site - _existing) & 1) == 1);
            FacilityData[] data = Arrays.Pick(table.Data, open);
            var flow = TransportationSolution.Solve(table.Space, open, data, _loads, _loads, null, null, context);
            if (flow.Excess == 0 && !flow.Allocation.Sites.Contains(-1))
                return new Packing(open, SiteOfPoint: null);
        }

        throw OutOfReach();
    }

    /// <summary>A way to meet the load limits.</summary>
    /// <param name="Open">The open sites, in ascending order.</param>
    /// <param name="SiteOfPoint">Each point's site; null if points may be split.</param>
    public sealed record Packing(int[] Open, int[]? SiteOfPoint);
}
