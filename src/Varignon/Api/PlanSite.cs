namespace Varignon;

/// <summary>An open site of a plan.</summary>
public sealed class PlanSite
{
    internal PlanSite(string id, IReadOnlyList<double>? coordinates, bool existing)
    {
        Id = id;
        Coordinates = coordinates;
        Existing = existing;
    }

    /// <summary>Its name, unique within the plan.</summary>
    public string Id { get; }

    /// <summary>
    /// Where it stands, in the demand's kind of coordinates (latitude first); null if only its id is known.
    /// </summary>
    public IReadOnlyList<double>? Coordinates { get; }

    /// <summary>Whether it is one of <see cref="Problem.Existing"/>.</summary>
    public bool Existing { get; }

    /// <summary>The sum of its points' loads.</summary>
    public double Load { get; internal init; }

    /// <summary>The most load that it may have; null without a limit.</summary>
    public double? Capacity { get; internal init; }

    /// <summary>The minimum load that it must have.</summary>
    public double MinLoad { get; internal init; }

    /// <summary>Its load as a share of its capacity; null without a limit.</summary>
    public double? Utilisation => Capacity == 0 ? 1 : Load / Capacity;

    /// <summary>How many points it serves, in whole or in part.</summary>
    public int Points { get; internal init; }

    /// <summary>The mean distance of its points, by their weights as given; 0 if they weigh nothing.</summary>
    public double MeanDistance { get; internal init; }

    /// <summary>The distance of its farthest point.</summary>
    public double MaxDistance { get; internal init; }

    /// <summary>What the site itself costs, without distance.</summary>
    public double Cost { get; internal init; }

    /// <inheritdoc cref="Plan.LongestWithWeight"/>
    internal double LongestWithWeight { get; init; }
}
