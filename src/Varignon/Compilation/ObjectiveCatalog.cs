using Varignon.Objectives;

namespace Varignon.Compilation;

/// <summary>
/// The one place that knows all objectives. It hands each the settings of a problem that are its own.
/// </summary>
internal static class ObjectiveCatalog
{
    extension(Problem problem)
    {
        public ObjectiveTraits Traits => RulesOf(problem).Traits;

        /// <summary>1 if less is better, and -1 if more is.</summary>
        public int Sense => (int)problem.Traits.Sense;

        /// <summary>1 if a point is better off near its site, and -1 if sites are unwanted.</summary>
        public int DistanceSense => problem.Traits.SitesAreUnwanted ? -1 : 1;

        /// <summary>Whether new sites that have no area of their own stay in the demand's convex hull.</summary>
        public bool KeepsToHull =>
            problem is { IsAnywhere: true, Demand.Places.Dimensions: 2 } && problem.Traits.SitesAreUnwanted;
    }

    /// <summary>There is no default arm, so that a new objective does not compile until it is listed.</summary>
    public static IObjectiveRules RulesOf(Problem problem) =>
        problem.Objective switch
        {
            Objective.Median => new MedianRules(),
            Objective.Center => new CenterRules(problem.Weighted, problem.Blend),
            Objective.Centrum => new CentrumRules(problem.K, problem.Share, problem.Weighted),
            Objective.AntiCentrum => new AntiCentrumRules(problem.K, problem.Weighted, problem.Separation),
            Objective.Cover => new CoverRules(problem.Radius),
            Objective.Fewest => new FewestRules(problem.Radius, problem.Share, problem.MeanDistance),
            Objective.Equity => new EquityRules(problem.Aversion),
        };
}
