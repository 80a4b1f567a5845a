using Varignon.Modeling;
using Varignon.Runtime;
using static Varignon.FalseClaimException;

namespace Varignon.Verifying;

/// <summary>Rechecks a plan against its problem: sites, assignments, figures, and last the bound.</summary>
internal sealed class Verifier(Instance instance, Claim claim, SearchContext context)
{
    /// <summary>Figures may differ by this share, as they can on another processor.</summary>
    private const double Tolerance = 1e-9;

    private const int RerunSeconds = 30;

    private readonly List<string> _findings = [];

    public static Verification Check(Problem problem, Claim claim) =>
        new Verifier(new Instance(problem, claim.Evaluated), claim, SearchContext.Start(null)).Run();

    /// <summary>The plan that a claim describes, with every figure but the bound recomputed.</summary>
    /// <exception cref="FalseClaimException">A figure is not what it claims, or a constraint is broken.</exception>
    public static Plan Restore(Problem problem, Claim claim, StopReason reason, long? seed)
    {
        var instance = new Instance(problem, claim.Evaluated);
        try
        {
            Evaluation pricing = new Verifier(instance, claim, SearchContext.Start(null)).Reprice();
            return new Plan(problem, pricing, [])
            {
                Bound = claim.Bound,
                Certificate = claim.Certificate,
                Evaluated = claim.Evaluated,
                StopReason = reason,
                Seed = seed,
            };
        }
        catch (BrokenPlanException broken)
        {
            throw new FalseClaimException(broken.Message);
        }
    }

    private Evaluation Reprice()
    {
        Evaluation pricing = Evaluator.Price(instance, CheckSites() with { Allocation = ReadAssignments() }, context);
        CheckFigures(pricing);
        return pricing;
    }

    private Verification Run()
    {
        try
        {
            Reprice();
            CheckBound();
            return new Verification(_findings, null);
        }
        catch (Exception fault) when (fault is FalseClaimException or VarignonException or BrokenPlanException)
        {
            return new Verification(_findings, fault.Message);
        }
    }

    private Solution CheckSites()
    {
        int existing = instance.ExistingCount,
            count = claim.Sites.Count;
        Unless(
            count > 0
                && claim.SiteFigures.Index().All(site => site.Item.Existing == site.Index < existing)
                && count >= existing,
            $"The plan does not begin with the {existing} existing sites."
        );
        int[] fresh = Arrays.Range(count)[existing..];
        Solution choice = SiteTables.Given(
            instance,
            claim.Evaluated
                ?? new SiteList(claim.Sites.Places?.Pick(fresh), fresh.Select(site => claim.Sites.Ids[site])),
            "the plan",
            context
        );
        Unless(choice.Open.Length == count, "The plan opens one site twice.");
        if (instance.Problem.Count is { } asked && count != asked)
            Unless(
                count < asked && count == SiteTables.MostSites(instance, context),
                $"The plan has {count} sites, not the {asked} asked for."
            );
        return choice;
    }

    /// <summary>A point's assignments stand together, and their shares add up to 1.</summary>
    private Allocation ReadAssignments()
    {
        var siteIds = new IdIndex();
        foreach (string id in claim.Sites.Ids)
            siteIds.Add(id);
        Unless(siteIds.Count == claim.Sites.Count, "Two sites have the same id.");
        var served = new Allocation(
            new int[claim.Assignments.Count],
            new int[claim.Assignments.Count],
            new double[claim.Assignments.Count]
        );
        (int point, double shares) = (0, 0);
        for (int k = 0; k < served.Points.Length; k++)
        {
            ClaimedAssignment assignment = claim.Assignments[k];
            if (point >= instance.Demand.Count || assignment.Demand != instance.Demand.Ids[point])
                throw new FalseClaimException(
                    $"Assignment {k + 1} is for '{assignment.Demand}', which is not the next point of the demand."
                );
            (served.Points[k], served.Sites[k], served.Shares[k]) = (
                point,
                assignment.Site is null ? -1 : siteIds.Find(assignment.Site),
                assignment.Share
            );
            if (assignment.Site is not null && served.Sites[k] < 0)
                throw new FalseClaimException(
                    $"The point '{assignment.Demand}' goes to '{assignment.Site}', which is not a site of the plan."
                );
            if ((shares += assignment.Share) >= 1 - 1e-12)
                (point, shares) = (point + 1, 0);
        }

        Unless(point == instance.Demand.Count, $"Only {point} of the {instance.Demand.Count} points are assigned.");
        return served;
    }

    private void CheckFigures(Evaluation pricing)
    {
        for (int k = 0; k < claim.Assignments.Count; k++)
        {
            if (!Agree(claim.Assignments[k].Distance ?? double.PositiveInfinity, pricing.Assignments[k].Distance))
                Same(
                    $"distance of '{claim.Assignments[k].Demand}'",
                    claim.Assignments[k].Distance ?? double.PositiveInfinity,
                    pricing.Assignments[k].Distance
                );
        }

        Same("objective", claim.Objective, pricing.Objective);
        Same("mean distance", claim.MeanDistance, pricing.MeanDistance);
        Same("longest distance", claim.MaxDistance, pricing.MaxDistance);
        Unless(
            claim.Unit == pricing.Unit,
            $"The plan's unit is '{claim.Unit}', but the problem's is '{pricing.Unit}'."
        );
        foreach ((int s, PlanSite site) in pricing.Sites.Index())
        {
            PlanSite said = claim.SiteFigures[s];
            bool inPlace = site.Coordinates is null || claim.Sites.Places?[s].SequenceEqual(site.Coordinates) == true;
            Unless(
                said.Id == site.Id && inPlace,
                $"The site '{said.Id}' is not the problem's site '{site.Id}', or not in its place."
            );
            Unless(
                Agree(said.Load, site.Load)
                    && said.Points == site.Points
                    && Agree(said.Cost, site.Cost)
                    && Agree(said.MeanDistance, site.MeanDistance)
                    && Agree(said.MaxDistance, site.MaxDistance),
                $"The figures of the site '{site.Id}' are not those of its points: it has {site.Points}, with a load of {site.Load}."
            );
        }

        _findings.Add(
            $"The {pricing.Sites.Count:N0} sites and {pricing.Assignments.Count:N0} assignments meet every constraint."
        );
        _findings.Add($"Priced afresh, the objective is {pricing.Objective:G10}, as the plan says.");
    }

    private void CheckBound()
    {
        if (claim.Bound is not { } bound)
        {
            Unless(claim.Gap is null && !claim.IsOptimal, "The plan claims a gap or optimality, but has no bound.");
            _findings.Add("The plan claims no bound.");
            return;
        }

        double gap = Tolerances.GapOf(claim.Objective, bound);
        Unless(!Passes(bound, claim.Objective), $"The bound {bound} passes the plan's own objective.");
        Unless(
            Math.Abs(gap - (claim.Gap ?? -1)) <= 1e-12 && (!claim.IsOptimal || gap <= Tolerances.OptimalGap),
            $"Objective and bound give a gap of {gap}, which is not what gap and status say."
        );
        Certificate certificate = claim.Certificate
            ?? throw new FalseClaimException("The plan has a bound, but no certificate.");
        Unless(claim.Evaluated is null, "Sites that were only evaluated have no bound.");
        double proven = new BoundCheck(instance, certificate, context).Recompute(bound);
        Unless(
            !double.IsNaN(proven) && !Passes(proven, claim.Objective),
            "The certificate's numbers are out of range: they give a bound that passes the plan's own objective."
        );
        if (!Passes(bound, proven))
        {
            _findings.Add($"Recomputed from the certificate, the bound {bound:G10} holds.");
            return;
        }

        Unless(
            certificate.Branching is { Nodes: >= 0 } branching && !Passes(bound, branching.Bound),
            $"The certificate proves {proven:G10}, not the bound {bound:G10}."
        );
        _findings.Add(
            $"Recomputed from the certificate, a bound of {proven:G10} holds: a gap of {100 * Tolerances.GapOf(claim.Objective, proven):G3}%."
        );
        string rest =
            $"The rest, up to {bound:G10}, came from branching on {certificate.Branching!.Value.Nodes:N0} nodes, which the file does not hold.";
        _findings.Add(
            Rerun(bound)
                ? $"{rest} The solver itself, not the plain recheck, was run again and reached it."
                : $"Not rechecked: {rest} The solver was run again for {RerunSeconds} s, and neither reached it nor found a better plan."
        );
    }

    /// <summary>Whether the solver proves the bound again. A plan that beats it shows it false.</summary>
    private bool Rerun(double bound)
    {
        Plan again = Solver.Solve(
            instance.Problem,
            new() { Gap = Tolerances.GapOf(claim.Objective, bound), TimeLimit = TimeSpan.FromSeconds(RerunSeconds) }
        );
        Unless(
            !Passes(bound, again.Objective),
            $"There is a plan with the objective {again.Objective}, which beats the bound {bound}."
        );
        return again.Bound is { } reached
            && (!Passes(bound, reached) || Tolerances.GapOf(bound, reached) <= Tolerances.OptimalGap);
    }

    /// <summary>Whether a bound claims clearly more than another figure allows.</summary>
    private bool Passes(double bound, double other) =>
        instance.Problem.Sense * (bound - other) > Tolerance * Math.Min(Math.Abs(bound), Math.Abs(other));

    private static bool Agree(double said, double found) =>
        said == found || Math.Abs(said - found) <= Tolerance * Math.Min(Math.Abs(said), Math.Abs(found)) + 1e-300;

    private static void Same(string what, double said, double found) =>
        Unless(Agree(said, found), $"The plan gives the {what} as {said}, but it is {found}.");
}
