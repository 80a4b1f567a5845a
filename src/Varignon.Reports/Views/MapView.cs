namespace Varignon.Reports.Views;

/// <summary>What stands on the map besides the plan's sites. A place is an x and a y of the extent.</summary>
internal sealed class MapView
{
    /// <summary>More candidates than this would hide the demand and slow the page, and are left out.</summary>
    private const int MaxCandidates = 5000;

    /// <summary>Without a plan it shows the problem alone.</summary>
    public MapView(Problem problem, Plan? plan = null, Comparison? comparison = null)
    {
        Places? demand = problem.Demand.Places;
        Places? candidates = problem.Candidates?.Places;
        Places? existing = problem.Existing?.Places;
        Places? today = comparison?.Baseline.SitePlaces;

        // Once there is a plan, the candidates that it passed over need not be in sight.
        bool framesCandidates = demand is null || (plan is null && candidates != demand);
        Extent = new Extent(problem, plan?.SitePlaces, today, existing, framesCandidates ? candidates : null);

        bool marksCandidates = candidates is { Count: <= MaxCandidates } && candidates != demand;
        Forbidden = Extent.Polygons(problem.Forbidden);
        Within = Extent.Polygons(problem.Within);
        Today = Extent.KnownPlaces(today);
        Existing = plan is null ? Extent.KnownPlaces(existing) : [];
        Candidates = marksCandidates ? Extent.KnownPlaces(candidates) : [];
        Total = demand?.Count ?? 0;
        Points = PackedPoints.Of(problem.Demand, Extent, plan, comparison);
    }

    public Extent Extent { get; }

    public double[][][][] Forbidden { get; }

    public double[][][][] Within { get; }

    /// <summary>The sites of the baseline.</summary>
    public double[][] Today { get; }

    /// <summary>Empty if there is a plan, whose sites include the existing ones.</summary>
    public double[][] Existing { get; }

    public double[][] Candidates { get; }

    /// <summary>For sites that are drawn before their plan is final.</summary>
    public string[] Colours { get; } = Palette.Colours;

    /// <summary>How many points there are, shown or not.</summary>
    public int Total { get; }

    /// <summary>The points that are shown, as <see cref="PackedPoints"/> writes them.</summary>
    public string Points { get; }
}
