using Varignon.Objectives;

namespace Varignon.Compilation;

/// <summary>Refuses the settings and rules of a problem that do not go with its objective.</summary>
internal sealed class ObjectiveFit(Problem problem)
{
    private readonly IObjectiveRules _own = ObjectiveCatalog.RulesOf(problem);

    private PropertyValue Name => Property.Objective.SetTo(problem.Objective);

    /// <summary>The rules of every objective, as they would be with the same settings.</summary>
    private NamedRules[] All =>
        Array.ConvertAll(Enum.GetValues<Objective>(), objective => new NamedRules(
            objective,
            ObjectiveCatalog.RulesOf(problem with { Objective = objective })
        ));

    public void Check()
    {
        IEnumerable<ObjectiveSetting> given = All.SelectMany(each => each.Rules.Settings)
            .Where(setting => setting.IsGiven);
        foreach (Property property in given.Select(setting => setting.Property).Distinct())
            Refuse(isGiven: true, $"{property}", rules => rules.Settings.Any(setting => setting.Property == property));

        Refuse(problem.SiteCost > 0, $"{Property.SiteCost}", UsesCosts);
        Refuse(problem.UnitCost > 0, $"{Property.UnitCost}", UsesCosts);
        Refuse(problem.DistanceCost != 1, $"{Property.DistanceCost}", UsesCosts);
        Refuse(
            problem.HasLoadLimits,
            $"A capacity ({Property.Capacity}) or a minimum load ({Property.MinLoad})",
            rules => rules.Traits.TakesLoadLimits
        );
        Refuse(problem.MaxDistance is not null, $"{Property.MaxDistance}", rules => rules.Traits.TakesReach);

        _own.Check(
            new RulesInUse(
                Name,
                problem.HasMinLoads,
                problem.Split,
                IsReweighted: problem.Weighting != Weighting.Linear || problem.MinWeight > 0,
                HasCoordinates: problem is { Matrix: null, Network: null }
            )
        );
    }

    /// <summary>What choosing sites needs beyond what evaluating them does.</summary>
    public void CheckSolvable()
    {
        CheckCount();
        if (!problem.IsAnywhere)
            return;
        Phrase remedy = $"add {Property.Candidates}, such as {Property.Candidates.SetTo(Keyword.Demand)}.";
        ContinuousSupport support = _own.Traits.SitesAnywhere;
        Require.Given(
            support != ContinuousSupport.None,
            Property.Candidates,
            $"{Name} does not go with sites anywhere; {remedy}"
        );
        Require.Given(
            support == ContinuousSupport.AnyDimensions || problem.Demand.Places!.Dimensions == 2,
            Property.Candidates,
            $"{Name} with sites anywhere needs two dimensions; {remedy}"
        );
    }

    private static bool UsesCosts(IObjectiveRules rules) => rules.Traits.UsesCosts;

    private void CheckCount()
    {
        bool hasCount = problem.Count is not null;
        if (_own.Traits.FindsCount)
        {
            Require.That(
                !hasCount,
                ErrorCode.ConflictingSettings,
                $"Leave {Property.Count} out: {Name} finds the number of sites."
            );
        }
        else if (_own.Traits.UsesCosts)
        {
            Require.Given(
                hasCount
                    || problem.SiteCost > 0
                    || problem.UnitCostExponent < 1
                    || problem.Candidates?.Costs is not null,
                Property.Count,
                $"Say how many sites to open with {Property.AnyCount}, or give {Property.SiteCost} and let the costs "
                    + $"decide."
            );
        }
        else
        {
            Require.Given(hasCount, Property.Count, $"{Name} needs the number of sites; give {Property.AnyCount}.");
        }
    }

    private void Refuse(bool isGiven, Phrase what, Func<IObjectiveRules, bool> takesIt)
    {
        if (!isGiven || takesIt(_own))
            return;
        IEnumerable<Phrase> takers = All.Where(each => takesIt(each.Rules))
            .Select(each => Phrase.Of($"{new SettingValue(each.Objective)}"));
        throw new InvalidInputException(
            ErrorCode.ConflictingSettings,
            $"{what} does not go with {Name}; it is for {Phrase.Join(" or ", takers)}."
        );
    }

    private sealed record NamedRules(Objective Objective, IObjectiveRules Rules);
}
