using System.Diagnostics;
using System.Globalization;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Objectives;
using Varignon.Runtime;

namespace Varignon.Compilation;

/// <summary>
/// A <see cref="Varignon.Problem"/> that has been checked and turned into numbers. It is the only way from the user's
/// names, places and settings to a <see cref="LocationModel"/>, and it keeps what is needed for the way back.
/// </summary>
internal sealed class CompiledProblem
{
    private readonly ObjectiveTraits _traits;
    private readonly DemandData _demand;
    private readonly Region? _region;
    private readonly Ruler _ruler;
    private readonly RosterBuilder _rosters;
    private readonly SearchContext _context;

    // Under load limits, two sites at one place hold twice the load, and so are two sites.
    private readonly bool _hasLoadLimits;

    /// <param name="problem">What is asked.</param>
    /// <param name="given">Sites that will be evaluated, which may bring costs and limits of their own.</param>
    /// <param name="context">The threads.</param>
    /// <exception cref="InvalidInputException">The problem is not valid.</exception>
    public CompiledProblem(Problem problem, SiteList? given, SearchContext context)
    {
        ProblemRules.Check(problem);
        Problem = problem;
        _context = context;
        IObjectiveRules rules = ObjectiveCatalog.RulesOf(problem);
        _traits = rules.Traits;

        // Sites that are given from among the candidates have the candidates' terms.
        SiteList? givenTerms = problem.Candidates is null ? given : null;
        _hasLoadLimits = _traits.TakesLoadLimits && (problem.HasLoadLimits || givenTerms is { HasLoadLimits: true });
        Require.That(
            !problem.Split || _hasLoadLimits,
            ErrorCode.ConflictingSettings,
            $"{Property.Split} has no effect without a capacity or a minimum load; leave it out."
        );
        WarnOfUnusedTerms(problem.Existing, $"{Property.Existing}");
        WarnOfUnusedTerms(problem.Candidates, $"{Property.Candidates}");
        WarnOfUnusedTerms(givenTerms, $"{Property.Sites}");

        _demand = DemandCompiler.Compile(problem);
        Objective = rules.Create(_demand);
        Debug.Assert(Objective.Sense == _traits.Sense, "An objective and its rules must agree on what is better.");

        Area? within = problem.Within ?? (problem.KeepsToHull ? Area.HullOf(problem.Demand.Places!) : null);
        _region = (within ?? problem.Forbidden) is null ? null : new Region(within, problem.Forbidden);
        Distances = DistanceSource.For(problem, given, Warnings);
        _ruler = new Ruler(problem.Circuity * Distances.Scale, problem.Round, SiteDomain.LimitOf(problem.MaxDistance));
        _rosters = new RosterBuilder(problem, Distances, _ruler, context);
    }

    public Problem Problem { get; }

    public IObjective Objective { get; }

    public DistanceSource Distances { get; }

    /// <summary>What the caller should know about how the request was read.</summary>
    public List<Phrase> Warnings { get; } = [];

    public ServiceCost Cost => new(Problem.DistanceCost, Problem.UnitCost, Problem.UnitCostExponent);

    /// <summary>
    /// The model in which sites are chosen. It is built when first asked for, as evaluating needs none.
    /// </summary>
    /// <exception cref="VarignonException">The problem does not say enough to choose sites, or allows none.</exception>
    public LocationModel Model => field ??= BuildModel();

    /// <summary>Every site that may be open; null if new ones may stand anywhere.</summary>
    private SiteRoster? Candidates =>
        field ??= (Problem.Candidates ?? Distances.OwnSites) is { } sites
            ? _rosters.Join(sites, $"{Property.Candidates}", _hasLoadLimits ? Twins.Keep : Twins.Merge, _region)
            : null;

    /// <summary>The names of a solution's table, if that solution is one of <see cref="Model"/>.</summary>
    public SiteRoster RosterOf(Solution solution)
    {
        if (Candidates is { } candidates)
            return candidates;

        // New sites are named 1, 2, and so on, but for the names that existing sites have.
        SiteRoster existing = _rosters.Existing();
        int added = solution.Table.Count - existing.Table.Count;
        IEnumerable<string> numbers = Enumerable
            .Range(1, solution.Table.Count)
            .Select(number => number.ToString(CultureInfo.InvariantCulture))
            .Except(existing.Ids);
        return new SiteRoster(
            solution.Table,
            [.. existing.Ids, .. numbers.Take(added)],
            [.. existing.ListedCosts, .. Enumerable.Repeat(Problem.SiteCost, added)]
        );
    }

    /// <summary>The new sites of a start in <see cref="Model"/>. From a list, each is the nearest candidate.</summary>
    /// <exception cref="InvalidInputException">They are more than may open, or are not known.</exception>
    public Facility[] Start(SiteList start)
    {
        Phrase role = $"{Property.Start}";
        Facility[] facilities = Model.Sites.Match(
            discrete =>
            {
                var locator = new SiteLocator(Candidates!, Distances, _context) { TakesNearest = true };
                return Array.ConvertAll(locator.FindNew(start, role), discrete.At);
            },
            continuous =>
            {
                FacilityTable table = _rosters.Join(start, role, KeepsTwins ? Twins.Keep : Twins.Merge).Table;
                return Array.ConvertAll(table.Candidates(), site => continuous.New(table.Places!.Row(site)));
            }
        );
        if (Problem.Count is not { } count)
            return facilities;
        int room = count - Model.ExistingCount;
        Require.That(
            facilities.Length <= room,
            ErrorCode.ConflictingSettings,
            $"{Property.Start} has {facilities.Length} new sites, but {Property.Count.SetTo(count)} leaves room for "
                + $"{room}; remove some or raise the count."
        );
        return [.. facilities.Take(Model.Opening.MaxSites)];
    }

    /// <summary>
    /// Sites that the user gives, open beside the existing ones. If the problem has candidates, they must be among
    /// them.
    /// </summary>
    public FixedSites Given(SiteList sites, Phrase role)
    {
        if (Problem.Candidates is not null)
            return Open(Candidates!, new SiteLocator(Candidates!, Distances, _context).FindNew(sites, role));
        Twins unlimited = Distances.Coordinates is null ? Twins.Merge : Twins.MergeWithExisting;
        SiteRoster roster = _rosters.Join(sites, role, KeepsTwins ? Twins.Keep : unlimited);
        return Open(roster, roster.Table.Candidates());
    }

    /// <summary>The new sites that a plan says it opens, in its order.</summary>
    /// <param name="sites">Their names and places.</param>
    /// <param name="fits">Whether one of them could be a candidate with this data and this listed cost.</param>
    public FixedSites Claimed(SiteList sites, Func<int, FacilityData, double, bool> fits)
    {
        const string Role = "the plan";
        if (Problem.Candidates is null)
        {
            SiteRoster roster = _rosters.Join(sites, Role, Distances.Coordinates is null ? Twins.Merge : Twins.Keep);
            return Open(roster, roster.Table.Candidates());
        }

        SiteRoster candidates = Candidates!;
        var locator = new SiteLocator(candidates, Distances, _context)
        {
            Fits = (named, site) => fits(named, candidates.Table.Data[site], candidates.ListedCosts[site]),
        };
        return Open(
            candidates,
            [.. locator.Find(sites, Role).Where(site => site >= candidates.Table.Existing).Distinct()]
        );
    }

    private bool KeepsTwins => _hasLoadLimits || (_traits.SitesAreUnwanted && Distances.Coordinates is not null);

    private FixedSites Open(SiteRoster roster, int[] added) =>
        new(
            ModelOn(DomainOf(roster), OpeningRule.Exactly(added.Length)),
            new Solution(roster.Table, [.. roster.Table.ExistingSites(), .. added]),
            roster
        );

    private LocationModel ModelOn(SiteDomain domain, OpeningRule opening) =>
        new(_demand, domain, opening, Cost) { AllowsSplit = Problem.Split };

    private DiscreteDomain DomainOf(SiteRoster roster) =>
        new(roster.Table)
        {
            Reach = Problem.MaxDistance,
            Region = _region,
            Coordinates = Distances.Coordinates,
        };

    private LocationModel BuildModel()
    {
        ProblemRules.CheckSolvable(Problem);
        LocationModel model = ModelOn(Candidates is { } roster ? Listed(roster) : Anywhere(), OpeningRule.Free);
        if (Problem.Count is not { } count)
            return model;
        model = model.WithTotalCount(count);
        if (model.TotalCount < count)
        {
            string toChooseFrom = Candidates is null ? "" : " to choose from";
            Warnings.Add(
                $"There are only {model.TotalCount} distinct places{toChooseFrom}, so that many sites are open, not "
                    + $"{count}."
            );
        }

        return model;
    }

    private DiscreteDomain Listed(SiteRoster roster)
    {
        if (roster.Table.Count == 0 && _region is not null)
        {
            throw new ImpossibleException(
                ErrorCode.SiteNotAllowed,
                $"{Property.Forbidden} and {Property.Within} leave no candidate. Widen the allowed area, or add "
                    + $"candidates in it."
            );
        }

        Require.That(
            roster.Table.Count > 0,
            ErrorCode.InvalidValue,
            $"{Property.Candidates} has no site; give at least one."
        );
        return DomainOf(roster);
    }

    private ContinuousDomain Anywhere()
    {
        DemandCoordinates coordinates = Distances.Coordinates!;
        Border? border = _region is null
            ? null
            : new Border(_region, coordinates.Geometry, coordinates.Places.IsGeographic);
        if (border is { IsEmpty: true } && (Problem.Within is not null || Problem.KeepsToHull))
        {
            throw new ImpossibleException(
                ErrorCode.SiteNotAllowed,
                $"No place is allowed: {Property.Within} is empty, or lies wholly inside {Property.Forbidden}. Widen "
                    + $"the one or shrink the other."
            );
        }

        FacilityTable table = _rosters.Existing().Table;
        Facility Existing(int site)
        {
            double[] row = table.Places!.Row(site);
            return new Facility(
                Site: -1,
                new Place(row, coordinates.Geometry.Embed(row)),
                table.Data[site],
                IsExisting: true
            );
        }

        Facility[] existing = Array.ConvertAll(table.ExistingSites(), Existing);
        return new ContinuousDomain(coordinates, _ruler, existing, SiteData.Usual(Problem))
        {
            Reach = Problem.MaxDistance,
            Region = _region,
            Border = border,
            SitesAreUnwanted = _traits.SitesAreUnwanted,
        };
    }

    private void WarnOfUnusedTerms(SiteList? sites, Phrase role)
    {
        PropertyValue objective = Property.Objective.SetTo(Problem.Objective);
        if (!_traits.UsesCosts && sites?.Costs?.Any(cost => cost > 0) == true)
            Warnings.Add($"The costs of the sites in {role} are unused, because {objective} does not count costs.");
        if (!_traits.TakesLoadLimits && sites is { HasLoadLimits: true })
            Warnings.Add($"The load limits of the sites in {role} are unused, because {objective} knows no loads.");
    }
}

/// <summary>Sites that are not to be chosen, only served from.</summary>
/// <param name="Model">A model in which they are a solution.</param>
/// <param name="Solution">The sites, with no allocation yet.</param>
/// <param name="Roster">Their names.</param>
internal sealed record FixedSites(LocationModel Model, Solution Solution, SiteRoster Roster);
