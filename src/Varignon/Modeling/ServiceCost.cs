namespace Varignon.Modeling;

/// <summary>What it costs to serve a point from a site, and what a site pays for its load.</summary>
/// <param name="PerDistance">The cost of one unit of weight times distance.</param>
/// <param name="PerLoad">A site pays this times its load to the power <paramref name="LoadExponent"/>.</param>
/// <param name="LoadExponent">Above 0 and at most 1. Below 1 there are economies of scale.</param>
internal sealed record ServiceCost(double PerDistance, double PerLoad, double LoadExponent)
{
    /// <summary>
    /// A load is taken to be at least this share of the total, where a concave cost's slope has no limit.
    /// </summary>
    private const double SmallestLoad = 1e-6;

    /// <summary>Keeps the slope defined when there is no load at all.</summary>
    private const double Tiny = 1e-300;

    /// <summary>Weight times distance, and nothing for load.</summary>
    public static ServiceCost Distance { get; } = new(PerDistance: 1, PerLoad: 0, LoadExponent: 1);

    /// <summary>
    /// Whether the cost per unit falls with a site's load, so that the nearest site need not be cheapest.
    /// </summary>
    public bool IsConcave => LoadExponent < 1;

    public double OfPoint(double weight, double distance) => PerDistance * weight * distance;

    public double OfLoad(double load) => PerLoad * (IsConcave ? Math.Pow(Math.Max(0, load), LoadExponent) : load);

    /// <summary>What a site with this load pays for one unit more, beyond what all sites pay alike.</summary>
    public double MarginalOfLoad(double load, double totalLoad)
    {
        if (!IsConcave)
            return 0;
        double least = SmallestLoad * totalLoad;
        return LoadExponent * OfLoad(Math.Max(load, least)) / Math.Max(load, least + Tiny);
    }
}
