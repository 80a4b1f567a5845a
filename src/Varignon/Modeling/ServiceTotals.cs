namespace Varignon.Modeling;

/// <summary>Totals over some entries of a <see cref="Service"/>. Means go by the weights as given.</summary>
internal struct ServiceTotals
{
    private Sum _load;
    private Sum _weight;
    private Sum _weightedDistance;

    public int Entries { get; private set; }

    public double LongestDistance { get; private set; }

    /// <summary>The longest distance of an entry whose weight is not 0.</summary>
    public double LongestWithWeight { get; private set; }

    public readonly double Load => _load.Value;

    public readonly double MeanDistance => _weight.Value > 0 ? _weightedDistance.Value / _weight.Value : 0;

    public void Add(double weight, double load, double distance)
    {
        _load.Add(load);
        _weight.Add(weight);
        _weightedDistance.Add(weight * distance);
        Entries++;
        LongestDistance = Math.Max(LongestDistance, distance);
        if (weight > 0)
            LongestWithWeight = Math.Max(LongestWithWeight, distance);
    }
}
