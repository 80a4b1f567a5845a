namespace Varignon.Verifying;

/// <summary>What a plan says of itself. None of it is trusted.</summary>
internal sealed record Claim(SiteList Sites)
{
    public required bool IsOptimal { get; init; }

    public required double Objective { get; init; }

    public required double? Bound { get; init; }

    public required double? Gap { get; init; }

    public required double MeanDistance { get; init; }

    public required double MaxDistance { get; init; }

    public required string? Unit { get; init; }

    public required IReadOnlyList<PlanSite> SiteFigures { get; init; }

    public required IReadOnlyList<ClaimedAssignment> Assignments { get; init; }

    public required Certificate? Certificate { get; init; }

    /// <summary>For sites that were only evaluated, the list that was given, which may have costs of its own.</summary>
    public SiteList? Evaluated { get; init; }

    public static Claim Of(Plan plan)
    {
        ClaimedAssignment Claimed(Assignment assignment) =>
            new(
                plan.Problem.Demand.Ids[assignment.Point],
                assignment.Site is { } site ? plan.Sites[site].Id : null,
                double.IsFinite(assignment.Distance) ? assignment.Distance : null,
                assignment.Share
            );

        return new Claim(new SiteList(plan.SitePlaces, plan.Sites.Select(site => site.Id)))
        {
            IsOptimal = plan.Status == PlanStatus.Optimal,
            Objective = plan.Objective,
            Bound = plan.Bound,
            Gap = plan.Gap,
            MeanDistance = plan.MeanDistance,
            MaxDistance = plan.MaxDistance,
            Unit = plan.Unit,
            SiteFigures = plan.Sites,
            Assignments = [.. plan.Assignments.Select(Claimed)],
            Certificate = plan.Certificate,
            Evaluated = plan.Evaluated,
        };
    }
}

/// <summary>One assignment by the ids of its point and its site. An unserved point has no site.</summary>
internal readonly record struct ClaimedAssignment(string Demand, string? Site, double? Distance, double Share);
