using Varignon.Runtime;

namespace Varignon.Studies;

/// <summary>The demand, parted at random into the points that a plan is made for and those that it is then scored on.</summary>
internal sealed class HoldoutSplit
{
    private readonly Demand _kept,
        _heldOut;

    public HoldoutSplit(Demand whole, double share, long seed)
    {
        (Whole, Seed) = (whole, seed);
        int held = (int)Math.Round(share * whole.Count, MidpointRounding.AwayFromZero);
        Require.That(
            held > 0 && held < whole.Count,
            $"--holdout {share} of {whole.Count} points leaves none {(held == 0 ? "to score on; raise" : "to solve for; lower")} it."
        );
        int[] rows = Arrays.Range(whole.Count);
        new Rng(seed).Fork().Shuffle<int>(rows);
        (KeptRows, rows) = (rows[held..], rows[..held]);
        Array.Sort(KeptRows);
        Array.Sort(rows);
        (_kept, _heldOut) = (Pick(KeptRows), Pick(rows));
    }

    public Demand Whole { get; }

    public long Seed { get; }

    /// <summary>Ascending.</summary>
    public int[] KeptRows { get; }

    /// <summary>The problem for the points that are kept. Where the points are the candidates too, the others are no candidates.</summary>
    public Problem Kept(Problem problem)
    {
        double[]? Of(IReadOnlyList<double>? values) => values is null ? null : Arrays.Pick([.. values], KeptRows);
        SiteList? sites = problem.Candidates;
        bool areDemand =
            sites is not null && sites.Places == Whole.Places && (sites.Places is not null || sites.Ids == Whole.Ids);
        return problem with
        {
            Demand = _kept,
            Candidates = areDemand
                ? new(_kept.Places, _kept.Ids, Of(sites!.Costs), Of(sites.Capacities), Of(sites.MinLoads))
                : sites,
        };
    }

    public double? Score(Plan plan)
    {
        try
        {
            return Solver
                .Evaluate(
                    Loosened.DistanceOnly(plan.Problem) with
                    {
                        Demand = _heldOut,
                        Existing = null,
                    },
                    new(plan.SitePlaces, plan.Sites.Select(site => site.Id))
                )
                .MeanDistance;
        }
        catch (VarignonException)
        {
            // The points that were held out weigh nothing, or one of them reaches no site.
            return null;
        }
    }

    private Demand Pick(int[] rows) =>
        new(
            Arrays.Pick(Whole.WeightArray, rows),
            Arrays.Pick(Whole.LoadArray, rows),
            Whole.Places?.Pick(rows),
            new ComputedList<string>(rows.Length, k => Whole.Ids[rows[k]])
        );
}
