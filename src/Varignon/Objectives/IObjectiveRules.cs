using Varignon.Modeling;

namespace Varignon.Objectives;

/// <summary>
/// An objective as it was asked for, with its settings still unchecked. docs/models.md has all rules as a table.
/// </summary>
internal interface IObjectiveRules
{
    /// <summary>The settings that this objective takes. One that only other objectives take is refused.</summary>
    IReadOnlyList<ObjectiveSetting> Settings { get; }

    ObjectiveTraits Traits { get; }

    /// <summary>Checks the settings' ranges, and whatever else the traits cannot say.</summary>
    /// <exception cref="InvalidInputException">The request cannot be honoured.</exception>
    void Check(RulesInUse rules);

    /// <exception cref="InvalidInputException">The settings do not suit this demand.</exception>
    IObjective Create(DemandData demand);
}

/// <summary>A setting of an objective, and whether the request gives it.</summary>
internal sealed record ObjectiveSetting(Property Property, bool IsGiven);

/// <summary>What else a request holds that an objective may not go with.</summary>
/// <param name="Objective">The objective's name, for messages.</param>
/// <param name="HasMinLoads">Whether any site has a minimum load.</param>
/// <param name="AllowsSplit">Whether a point may be shared among sites.</param>
/// <param name="IsReweighted">Whether the weights that count are not those that were given.</param>
/// <param name="HasCoordinates">Whether distances come from coordinates, and not from a matrix or a network.</param>
internal sealed record RulesInUse(
    PropertyValue Objective,
    bool HasMinLoads,
    bool AllowsSplit,
    bool IsReweighted,
    bool HasCoordinates
);
