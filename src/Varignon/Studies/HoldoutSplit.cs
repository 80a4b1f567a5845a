using Varignon.Runtime;

namespace Varignon.Studies;

/// <summary>
/// The demand, divided at random into the points that a plan is made for and those that it is then scored on.
/// </summary>
internal sealed class HoldoutSplit
{
    private readonly Demand _kept;
    private readonly Demand _heldOut;

    /// <summary>Holds out this share of the points, which the seed picks.</summary>
    public HoldoutSplit(Demand whole, double share, long seed)
    {
        int heldCount = (int)Math.Round(share * whole.Count, MidpointRounding.AwayFromZero);
        string lack = heldCount == 0 ? "to score on; raise it" : "to solve for; lower it";
        Require.That(
            heldCount > 0 && heldCount < whole.Count,
            ErrorCode.InvalidValue,
            $"{Property.Holdout.SetTo(share)} of {whole.Count} points leaves none {lack}."
        );

        int[] rows = Arrays.Range(whole.Count);
        new Rng(seed).Fork().Shuffle<int>(rows);
        Whole = whole;
        Seed = seed;
        KeptRows = [.. rows[heldCount..].Order()];
        _kept = Pick(KeptRows);
        _heldOut = Pick([.. rows[..heldCount].Order()]);
    }

    public Demand Whole { get; }

    public long Seed { get; }

    /// <summary>The rows of <see cref="Whole"/> that a plan is made for, in ascending order.</summary>
    public int[] KeptRows { get; }

    /// <summary>
    /// The problem for the points that are kept. If the points are the candidates too, those that are held out cease to
    /// be candidates.
    /// </summary>
    public Problem Kept(Problem problem)
    {
        SiteList? candidates = problem.Candidates;
        if (candidates is not null && AreTheDemand(candidates))
            candidates = KeptOf(candidates);
        return problem with { Demand = _kept, Candidates = candidates };
    }

    /// <summary>
    /// The mean distance from the points that are held out to the plan's nearest sites. Null if those points weigh
    /// nothing, or if one of them reaches no site.
    /// </summary>
    public double? Score(Plan plan)
    {
        try
        {
            // The plan's sites include the existing ones.
            Problem scoring = Loosened.DistanceOnly(plan.Problem) with { Demand = _heldOut, Existing = null };
            var sites = new SiteList(plan.SitePlaces, plan.Sites.Select(site => site.Id));
            return Solver.Evaluate(scoring, sites).MeanDistance;
        }
        catch (VarignonException)
        {
            return null;
        }
    }

    /// <summary>Sites that were made from the demand share its places or, if it has none, its list of ids.</summary>
    private bool AreTheDemand(SiteList sites) =>
        sites.Places == Whole.Places && (sites.Places is not null || ReferenceEquals(sites.Ids, Whole.Ids));

    private SiteList KeptOf(SiteList sites)
    {
        double[]? Of(IReadOnlyList<double>? values) => values is null ? null : Arrays.Pick([.. values], KeptRows);
        return new SiteList(_kept.Places, _kept.Ids, Of(sites.Costs), Of(sites.Capacities), Of(sites.MinLoads));
    }

    private Demand Pick(int[] rows) =>
        new(
            Arrays.Pick(Whole.WeightArray, rows),
            Arrays.Pick(Whole.LoadArray, rows),
            Whole.Places?.Pick(rows),
            new ComputedList<string>(rows.Length, index => Whole.Ids[rows[index]])
        );
}
