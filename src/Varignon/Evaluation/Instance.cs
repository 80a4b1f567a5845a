using Varignon.Spaces;

namespace Varignon.Evaluation;

/// <summary>A problem that has been checked, with its defaults filled in.</summary>
internal sealed class Instance
{
    public Instance(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ProblemRules.Check(problem);
        Problem = problem;
        Weights = EffectiveWeights(problem);
        UnavoidableCost = Enumerable.Range(0, ExistingCount).Sum(site => problem.Existing!.CostOr(site, problem.SiteCost))
            + problem.UnitCost * Math.Pow(Sum.Of(Demand.LoadArray), problem.UnitCostExponent);

        Places places = problem.Demand.Places!;
        DistanceKind kind = problem.Distance ?? (places.IsGeographic ? DistanceKind.GreatCircle : DistanceKind.Euclidean);
        Geometry = new Geometry(kind, places.Dimensions);
        Positions = Geometry.Embed(places);
        (double perKm, Unit) = !Geometry.IsSphere ? (1, null) : problem.Units switch
        {
            LengthUnit.Miles => (1 / 1.609344, "mi"),
            LengthUnit.Metres => (1000, "m"),
            _ => (1.0, "km"),
        };
        Ruler = new Ruler(problem.Circuity * (Geometry.IsSphere ? perKm * Geometry.EarthRadiusKm : 1), problem.Round);
        if (places.IsGeographic && !Geometry.IsSphere)
            Warnings.Add($"--distance {kind.ToString().ToLowerInvariant()} treats degrees as a flat grid, which stretches east and west. Leave it out for true distances.");
    }

    public Problem Problem { get; }

    public Demand Demand => Problem.Demand;

    /// <summary>The weights after the weighting and the least weight: what distance is multiplied by.</summary>
    public double[] Weights { get; }

    public Geometry Geometry { get; }

    /// <summary>The demand's positions.</summary>
    public double[] Positions { get; }

    public Ruler Ruler { get; }

    public string? Unit { get; }

    public List<string> Warnings { get; } = [];

    public int ExistingCount => Problem.Existing?.Count ?? 0;

    /// <summary>What every plan pays: the existing sites, and the load as if one site had it all, which is exact unless costs are concave.</summary>
    public double UnavoidableCost { get; }

    /// <summary>The positions of sites that the user gave under this option.</summary>
    public double[] Embed(SiteList? sites, string option)
    {
        if (sites is null || sites.Count == 0) return [];
        Places demand = Demand.Places!;
        Require.That(sites.Places is not null, $"The sites of {option} have no coordinates; give them {demand.Kind}, like the demand.");
        Require.That(
            sites.Places.IsGeographic == demand.IsGeographic && sites.Places.Dimensions == demand.Dimensions,
            $"The sites of {option} have {sites.Places.Kind}, but the demand has {demand.Kind}; give both the same kind of coordinates.");
        return Geometry.Embed(sites.Places);
    }

    private static double[] EffectiveWeights(Problem problem)
    {
        double[] weights = problem.Demand.WeightArray;
        if (problem.Weighting != Weighting.Linear || problem.MinWeight > 0)
            weights = Array.ConvertAll(weights, weight => weight < problem.MinWeight ? 0 : problem.Weighting.Apply(weight));
        double most = weights.Max();
        Require.That(most <= Require.Largest, $"--weighting {problem.Weighting} makes a weight of {most}, above the limit of 1e30; use a milder weighting or smaller weights.");
        if (most > 0) return weights;
        double heaviest = problem.Demand.WeightArray.Max();
        throw new InvalidInputException(
            heaviest == 0 ? "Every weight is 0, so every plan is as good as any other; choose another --weight column, or --weight none."
            : heaviest < problem.MinWeight ? $"--min-weight {problem.MinWeight} leaves no point: the heaviest weighs {heaviest}."
            : $"--weighting {problem.Weighting} makes every weight 0 (the heaviest is {heaviest}); use another weighting.");
    }
}
