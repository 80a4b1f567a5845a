using Varignon.Compilation;
using Varignon.Modeling;
using Varignon.Objectives;
using Varignon.Runtime;
using static Varignon.FalseClaimException;

namespace Varignon.Verifying;

/// <summary>Evaluates the sites and assignments that a plan claims, and compares its figures with the result.</summary>
internal sealed class FigureCheck(CompiledProblem compiled, Claim claim, SearchContext context)
{
    /// <summary>Figures this near to 0 are equal, whatever their ratio.</summary>
    private const double Negligible = 1e-300;

    private readonly Demand _demand = compiled.Problem.Demand;
    private readonly int _existing = compiled.Problem.Existing?.Count ?? 0;

    /// <exception cref="FalseClaimException">A figure is not what it claims, or a constraint is broken.</exception>
    public PlanFigures Recompute(Vocabulary vocabulary)
    {
        FixedSites sites = FindSites();
        Evaluation evaluation;
        try
        {
            Solution solution = sites.Solution with { Allocation = ReadAssignments() };
            evaluation = Evaluator.Evaluate(sites.Model, compiled.Objective, solution, context);
        }
        catch (ViolationException violation)
        {
            throw new FalseClaimException(new Wording(compiled, sites).Named(violation.Diagnostic.Text).In(vocabulary));
        }

        PlanFigures figures = PlanBuilder.Figures(compiled, sites.Roster, evaluation, context);
        CompareDistances(figures);
        Compare("objective", claim.Objective, figures.Objective);
        Compare("mean distance", claim.MeanDistance, figures.MeanDistance);
        Compare("longest distance", claim.MaxDistance, figures.MaxDistance);
        Unless(
            claim.Unit == figures.Unit,
            $"The plan's unit is '{claim.Unit}', but the problem's is '{figures.Unit}'."
        );
        foreach ((int rank, PlanSite site) in figures.Sites.Index())
            CompareSite(rank, site);
        return figures;
    }

    private static bool Agree(double said, double found) =>
        said == found
        || Math.Abs(said - found) <= Verifier.Tolerance * Math.Min(Math.Abs(said), Math.Abs(found)) + Negligible;

    private static void Compare(string what, double said, double found) =>
        Unless(Agree(said, found), $"The plan gives the {what} as {said}, but it is {found}.");

    private FixedSites FindSites()
    {
        int count = claim.Sites.Count;
        bool existingComeFirst = claim.SiteFigures.Index().All(site => site.Item.Existing == (site.Index < _existing));
        Unless(
            count >= Math.Max(1, _existing) && existingComeFirst,
            $"The plan does not begin with the {_existing} existing sites."
        );

        int[] added = Arrays.Range(count)[_existing..];
        FixedSites sites = claim.Evaluated is { } evaluated
            ? compiled.Given(evaluated, "the plan")
            : compiled.Claimed(
                new SiteList(claim.Sites.Places?.Pick(added), added.Select(rank => claim.Sites.Ids[rank])),
                CouldBe
            );
        Unless(sites.Solution.Open.Length == count, "The plan opens one site twice.");

        // A plan has fewer sites than were asked for only if there are no more places.
        if (compiled.Problem.Count is { } asked && count != asked)
            Unless(count == compiled.Model.TotalCount, $"The plan has {count} sites, not the {asked} asked for.");
        return sites;
    }

    /// <summary>Twins with one id are told apart by the cost and the limits that the plan gives for them.</summary>
    private bool CouldBe(int added, FacilityData candidate, double listedCost)
    {
        PlanSite said = claim.SiteFigures[_existing + added];
        return candidate.Capacity == (said.Capacity ?? double.PositiveInfinity)
            && candidate.MinLoad == said.MinLoad
            && Agree(said.Cost, listedCost + compiled.Cost.OfLoad(said.Load));
    }

    /// <summary>A point's assignments stand together, and their shares add up to 1.</summary>
    private Allocation ReadAssignments()
    {
        var siteIds = new IdIndex();
        foreach (string id in claim.Sites.Ids)
            siteIds.Add(id);
        Unless(siteIds.Count == claim.Sites.Count, "Two sites have the same id.");

        int entries = claim.Assignments.Count;
        var allocation = new Allocation(new int[entries], new int[entries], new double[entries]);
        int point = 0;
        double shares = 0;
        for (int entry = 0; entry < entries; entry++)
        {
            ClaimedAssignment said = claim.Assignments[entry];
            if (point >= _demand.Count || said.Demand != _demand.Ids[point])
                throw new FalseClaimException(
                    $"Assignment {entry + 1} is for '{said.Demand}', which is not the next point of the demand."
                );
            int site = said.Site is null ? -1 : siteIds.Find(said.Site);
            if (said.Site is not null && site < 0)
                throw new FalseClaimException(
                    $"The point '{said.Demand}' goes to '{said.Site}', which is not a site of the plan."
                );

            allocation.Points[entry] = point;
            allocation.Sites[entry] = site;
            allocation.Shares[entry] = said.Share;
            shares += said.Share;
            if (shares >= 1 - Tolerances.Share)
            {
                point++;
                shares = 0;
            }
        }

        Unless(point == _demand.Count, $"Only {point} of the {_demand.Count} points are assigned.");
        return allocation;
    }

    private void CompareDistances(PlanFigures figures)
    {
        for (int entry = 0; entry < claim.Assignments.Count; entry++)
        {
            double said = claim.Assignments[entry].Distance ?? double.PositiveInfinity;
            double found = figures.Assignments[entry].Distance;

            // There may be millions, so the message is made only for one that differs.
            if (!Agree(said, found))
                Compare($"distance of '{claim.Assignments[entry].Demand}'", said, found);
        }
    }

    private void CompareSite(int rank, PlanSite site)
    {
        PlanSite said = claim.SiteFigures[rank];
        bool isInPlace = site.Coordinates is null || claim.Sites.Places?[rank].SequenceEqual(site.Coordinates) == true;
        Unless(
            said.Id == site.Id && isInPlace,
            $"The site '{said.Id}' is not the problem's site '{site.Id}', or not in its place."
        );
        Unless(
            Agree(said.Load, site.Load)
                && said.Points == site.Points
                && Agree(said.Cost, site.Cost)
                && Agree(said.MeanDistance, site.MeanDistance)
                && Agree(said.MaxDistance, site.MaxDistance),
            $"The figures of the site '{site.Id}' are not those of its points: it has {site.Points}, with a load of "
                + $"{site.Load}."
        );
    }
}
