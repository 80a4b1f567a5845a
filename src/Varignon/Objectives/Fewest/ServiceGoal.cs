using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;

namespace Varignon.Objectives;

/// <summary>What the fewest sites must achieve. One more site never makes it harder.</summary>
internal abstract record ServiceGoal
{
    /// <summary>The objective whose optimum tells whether a given number of sites is enough.</summary>
    public abstract IObjective AtFixedCount { get; }

    public abstract bool IsMet(LocationModel model, Service service);

    /// <summary>
    /// Whether a bound on <see cref="AtFixedCount"/> shows that no solution of that count meets the goal.
    /// </summary>
    public abstract bool IsRuledOutBy(LocationModel model, double bound);

    /// <summary>Says that a solution misses the goal.</summary>
    public abstract Phrase Violation(LocationModel model, Service service);

    /// <summary>Ends a sentence on the best that can be done, and says which goal that would meet.</summary>
    public abstract Phrase Shortfall(LocationModel model, Service service);

    /// <summary>How many sites would probably just meet the goal, to judge by a solution; null if unknown.</summary>
    public virtual double? LikelyCount(LocationModel model, Service service) => null;

    /// <summary>The distance within which every point with weight must have a site, if there is one.</summary>
    public abstract double? RadiusForAll(LocationModel model);

    /// <summary>A lower bound on the open sites that needs no certificate.</summary>
    public virtual int FewestAtAll(LocationModel model) => Math.Max(1, model.ExistingCount);
}

/// <summary>A share of the weight is within a radius, whose tolerance is included.</summary>
internal sealed record CoverageGoal(double Radius, double Share) : ServiceGoal
{
    /// <summary>The covered weight may fall short by this share, so that 0.1 and 0.2 make 0.3.</summary>
    private const double Allowance = 1e-11;

    public override IObjective AtFixedCount => new MaximalCovering(Radius);

    public override double? RadiusForAll(LocationModel model) => Share == 1 ? Radius : null;

    /// <summary>To cover all is to cover each point, however light.</summary>
    public override bool IsMet(LocationModel model, Service service) =>
        Share == 1 && !model.AllowsSplit
            ? service.ServesAll(model.Demand)
            : service.ServedWeight(model.Demand) >= WeightToCover(model);

    public override bool IsRuledOutBy(LocationModel model, double bound) =>
        bound < WeightToCover(model) * (1 - Allowance);

    public override Phrase Violation(LocationModel model, Service service) =>
        $"Only {service.ServedWeight(model.Demand):G10} of the weight is within {Property.Radius}, less than the share "
        + $"asked for.";

    public override Phrase Shortfall(LocationModel model, Service service)
    {
        double percent = 100 * service.ServedWeight(model.Demand) / model.Demand.TotalWeight;
        string orCapacities = model.HasLoadLimits ? " or the capacities" : "";
        return $"only {percent:F2}% of the weight is served within {Property.Radius}. Lower {Property.Share} to that, "
            + $"or raise {Property.Radius}{orCapacities}.";
    }

    /// <summary>It is as if each site covered the same share of what the others leave.</summary>
    public override double? LikelyCount(LocationModel model, Service service)
    {
        double covered = service.ServedWeight(model.Demand) / model.Demand.TotalWeight;
        if (model.HasLoadLimits || Share == 1 || covered is <= 0 or >= 1)
            return null;
        return service.Solution.Open.Length * Math.Log(1 - Share) / Math.Log(1 - covered);
    }

    private double WeightToCover(LocationModel model) => Share * model.Demand.TotalWeight * (1 - Allowance);
}

/// <summary>The mean distance is at most a limit.</summary>
internal sealed record MeanDistanceGoal(double Limit) : ServiceGoal
{
    public override IObjective AtFixedCount => Median.Objective;

    public override double? RadiusForAll(LocationModel model) =>
        model.Sites.Ruler.IsLimited ? model.Sites.Ruler.Limit : null;

    public override bool IsMet(LocationModel model, Service service) =>
        service.Overall.MeanDistance <= Limit * (1 + Tolerances.Reach);

    public override bool IsRuledOutBy(LocationModel model, double bound) =>
        bound > Limit * model.Demand.TotalWeight * (1 + 2 * Tolerances.Reach);

    public override Phrase Violation(LocationModel model, Service service) =>
        $"The mean distance of {new DistanceText(service.Overall.MeanDistance)} is above "
        + $"{Property.MeanDistance.SetTo(Limit)}.";

    public override Phrase Shortfall(LocationModel model, Service service)
    {
        double mean = service.Overall.MeanDistance;
        return $"the mean distance is {new DistanceText(mean)}. {Advice.AtLeast(Property.MeanDistance, mean)} would "
            + $"do.";
    }

    /// <summary>Every point is served, so the sites must have room for all the load.</summary>
    public override int FewestAtAll(LocationModel model)
    {
        if (!model.HasLoadLimits)
            return base.FewestAtAll(model);
        FacilityData[] sites = model.Sites.DataOfSites(model.Sites.MostUseful(model.Demand.TotalLoad));
        return model.ExistingCount + KnapsackScores.FewestNew(model, sites);
    }
}
