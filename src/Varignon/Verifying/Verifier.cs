using Varignon.Bounds;
using Varignon.Evaluation;
using Varignon.Running;
using Varignon.Spaces;
using static Varignon.Verifying.FalseClaimException;

namespace Varignon.Verifying;

/// <summary>Rechecks a plan against its problem: sites, assignments, figures, and last the bound.</summary>
internal sealed class Verifier(Instance instance, Claim claim, Effort effort)
{
    /// <summary>Figures may differ by this share, as they can on another processor.</summary>
    private const double Tolerance = 1e-9;

    private readonly List<string> _findings = [];

    public static Verification Check(Problem problem, Claim claim) => new Verifier(new Instance(problem), claim, Effort.Start(null)).Run();

    private Verification Run()
    {
        try
        {
            Choice choice = CheckSites();
            CheckFigures(Evaluator.Price(instance, choice with { Served = ReadAssignments() }, effort));
            CheckBound(choice.Open.Length - instance.ExistingCount);
            return new Verification(_findings, null);
        }
        catch (Exception fault) when (fault is FalseClaimException or VarignonException or BrokenPlanException)
        {
            return new Verification(_findings, fault.Message);
        }
    }

    private Choice CheckSites()
    {
        int existing = instance.ExistingCount, count = claim.Sites.Count;
        Unless(count > 0 && claim.SiteFigures.Index().All(site => site.Item.Existing == site.Index < existing) && count >= existing, $"The plan does not begin with the {existing} existing sites.");
        int[] fresh = Arrays.Range(count)[existing..];
        Choice choice = SiteTables.Given(instance, claim.Evaluated ?? new SiteList(claim.Sites.Places?.Pick(fresh), fresh.Select(site => claim.Sites.Ids[site])), "the plan", effort);
        Unless(choice.Open.Length == count, "The plan opens one site twice.");
        if (instance.Problem.Count is { } asked && count != asked) Unless(count < asked && count == DistinctPlaces(), $"The plan has {count} sites, not the {asked} asked for.");
        return choice;
    }

    private int DistinctPlaces() => instance.IsListed
        ? SiteTables.Candidates(instance, effort).Count
        : instance.ExistingCount + DistinctPositions.FirstOfEach([.. instance.Embed(instance.Problem.Existing, "--existing"), .. instance.Positions], instance.Geometry.Dims)
            .Where((first, row) => first == row && row >= instance.ExistingCount).Count();

    /// <summary>A point's assignments stand together, and their shares add up to 1.</summary>
    private Allotment ReadAssignments()
    {
        var siteIds = new IdIndex();
        foreach (string id in claim.Sites.Ids) siteIds.Add(id);
        Unless(siteIds.Count == claim.Sites.Count, "Two sites have the same id.");
        var served = new Allotment(new int[claim.Assignments.Count], new int[claim.Assignments.Count], new double[claim.Assignments.Count]);
        (int point, double shares) = (0, 0);
        for (int k = 0; k < served.Points.Length; k++)
        {
            ClaimedAssignment assignment = claim.Assignments[k];
            if (point >= instance.Demand.Count || assignment.Demand != instance.Demand.Ids[point])
                throw new FalseClaimException($"Assignment {k + 1} is for '{assignment.Demand}', which is not the next point of the demand.");
            (served.Points[k], served.Sites[k], served.Shares[k]) = (point, assignment.Site is null ? -1 : siteIds.Find(assignment.Site), assignment.Share);
            if (assignment.Site is not null && served.Sites[k] < 0) throw new FalseClaimException($"The point '{assignment.Demand}' goes to '{assignment.Site}', which is not a site of the plan.");
            if ((shares += assignment.Share) >= 1 - 1e-12) (point, shares) = (point + 1, 0);
        }

        Unless(point == instance.Demand.Count, $"Only {point} of the {instance.Demand.Count} points are assigned.");
        return served;
    }

    private void CheckFigures(Pricing pricing)
    {
        for (int k = 0; k < claim.Assignments.Count; k++)
        {
            if (!Agree(claim.Assignments[k].Distance ?? double.PositiveInfinity, pricing.Assignments[k].Distance))
                Same($"distance of '{claim.Assignments[k].Demand}'", claim.Assignments[k].Distance ?? double.PositiveInfinity, pricing.Assignments[k].Distance);
        }

        Same("objective", claim.Objective, pricing.Objective);
        Same("mean distance", claim.MeanDistance, pricing.MeanDistance);
        Same("longest distance", claim.MaxDistance, pricing.MaxDistance);
        Unless(claim.Unit == pricing.Unit, $"The plan's unit is '{claim.Unit}', but the problem's is '{pricing.Unit}'.");
        foreach ((int s, PlanSite site) in pricing.Sites.Index())
        {
            PlanSite said = claim.SiteFigures[s];
            bool inPlace = site.Coordinates is null || claim.Sites.Places?[s].SequenceEqual(site.Coordinates) == true;
            Unless(said.Id == site.Id && inPlace, $"The site '{said.Id}' is not the problem's site '{site.Id}', or not in its place.");
            Unless(
                Agree(said.Load, site.Load) && said.Points == site.Points && Agree(said.Cost, site.Cost) && Agree(said.MeanDistance, site.MeanDistance) && Agree(said.MaxDistance, site.MaxDistance),
                $"The figures of the site '{site.Id}' are not those of its points: it has {site.Points}, with a load of {site.Load}.");
        }

        _findings.Add($"The {pricing.Sites.Count:N0} sites and {pricing.Assignments.Count:N0} assignments meet every constraint.");
        _findings.Add($"Priced afresh, the objective is {pricing.Objective:G10}, as the plan says.");
    }

    private void CheckBound(int newSites)
    {
        if (claim.Bound is not { } bound)
        {
            Unless(claim.Gap is null && !claim.IsOptimal, "The plan claims a gap or optimality, but has no bound.");
            _findings.Add("The plan claims no bound.");
            return;
        }

        double gap = Plan.GapOf(claim.Objective, bound);
        Unless(bound <= claim.Objective, $"The bound {bound} passes the plan's own objective.");
        Unless(Math.Abs(gap - (claim.Gap ?? -1)) <= 1e-12 && (!claim.IsOptimal || gap <= Plan.OptimalGap), $"Objective and bound give a gap of {gap}, which is not what gap and status say.");
        Certificate certificate = claim.Certificate ?? throw new FalseClaimException("The plan has a bound, but no certificate.");
        double proven = Math.Min(claim.Objective, Math.Max(instance.UnavoidableCost, Recompute(certificate, instance.Problem.Count is null ? null : newSites)));
        if (bound <= proven + Tolerance * Math.Abs(proven))
        {
            _findings.Add($"Recomputed from the certificate, the bound {bound:G10} holds.");
            return;
        }

        Unless(certificate.Branching is { Nodes: >= 0 } branching && bound <= branching.Bound && certificate.Kind == ProofKind.Multipliers, $"The certificate proves {proven:G10}, not the bound {bound:G10}.");
        _findings.Add($"Recomputed from the certificate, a bound of {proven:G10} holds: a gap of {100 * Plan.GapOf(claim.Objective, proven):G3}%.");
        _findings.Add($"Not rechecked: the rest, up to {bound:G10}, which came from branching on {certificate.Branching!.Value.Nodes:N0} nodes that the file does not hold.");
    }

    private double Recompute(Certificate certificate, int? count)
    {
        bool needsValues = certificate.Kind is not (ProofKind.Unavoidable or ProofKind.Convexity);
        Unless(
            !needsValues || (certificate.Values.Length == instance.Demand.Count && Array.TrueForAll(certificate.Values, float.IsFinite) && certificate.Scale is > 0 and < 1e150),
            "The certificate does not hold one finite number per point.");
        double sites = instance.UnavoidableCost + (count ?? 0) * instance.Problem.SiteCost;
        bool onePrice = instance.Problem.Candidates?.Costs is null;
        double FromRaw(double raw) => sites + raw * instance.Problem.DistanceCost * instance.Ruler.Scale - instance.RoundingLoss;
        switch (certificate.Kind)
        {
            case ProofKind.Unavoidable when onePrice:
                return sites;
            case ProofKind.Convexity when onePrice && instance.HasGeometry && !instance.Geometry.IsSphere && count == 1 && instance.ExistingCount == 0 && certificate.Position.Length == instance.Geometry.Dims:
                return FromRaw(Convexity.Bound(new PointSet(instance.Geometry, instance.Positions, instance.Weights), certificate.Position));
            case ProofKind.Radii when onePrice && instance.HasGeometry && AnywhereRelaxation.Covers(instance.Geometry):
                return FromRaw(RadiiCheck.Bound(instance, certificate, count, effort));
            case ProofKind.Multipliers when instance.IsListed:
                return instance.UnavoidableCost + MultiplierCheck.Bound(instance, certificate, count, effort);
            default:
                throw new FalseClaimException("The certificate is of a kind that does not apply to this problem.");
        }
    }

    private static bool Agree(double said, double found) => said == found || Math.Abs(said - found) <= Tolerance * Math.Min(Math.Abs(said), Math.Abs(found)) + 1e-300;

    private static void Same(string what, double said, double found) => Unless(Agree(said, found), $"The plan gives the {what} as {said}, but it is {found}.");
}
