namespace Varignon;

/// <summary>One row of the bi-partial method's table: a partition, and both parts of its cost.</summary>
public sealed class Merger
{
    internal Merger(int count, double r, double travelCost, double siteCost)
    {
        Count = count;
        R = r;
        TravelCost = travelCost;
        SiteCost = siteCost;
    }

    /// <summary>The number of sites.</summary>
    public int Count { get; }

    /// <summary>The weight on distance at which the merger that led here breaks even; 1 for the first row.</summary>
    public double R { get; }

    /// <summary>The cost of distance.</summary>
    public double TravelCost { get; }

    /// <summary>The cost of the sites.</summary>
    public double SiteCost { get; }
}
