namespace Varignon.Modeling;

/// <summary>What a site costs to open, and the limits on its load.</summary>
internal readonly record struct FacilityData(double FixedCost, double MinLoad, double Capacity)
{
    /// <summary>A site without a cost or limits.</summary>
    public static FacilityData Free => new(FixedCost: 0, MinLoad: 0, double.PositiveInfinity);

    public bool HasLoadLimits => MinLoad > 0 || double.IsFinite(Capacity);

    public FacilityData WithoutLimits() => Free with { FixedCost = FixedCost };

    /// <summary>How far a load is outside the limits.</summary>
    public double Excess(double load)
    {
        double above = load - Capacity * (1 + Tolerances.Load);
        double below = MinLoad * (1 - Tolerances.Load) - load;
        return double.MaxNative(0, double.MaxNative(above, below));
    }
}
