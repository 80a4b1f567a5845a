namespace Varignon;

/// <summary>Which argument of docs/proofs.md a certificate's numbers are for.</summary>
internal enum ProofKind
{
    /// <summary>No numbers: every plan pays for its sites and its load.</summary>
    Unavoidable,

    /// <summary>No numbers: one site, whose cost is convex.</summary>
    Convexity,

    /// <summary>A radius per point, and a peak that no place's gain exceeds.</summary>
    Radii,

    /// <summary>A Lagrange multiplier per point.</summary>
    Multipliers,

    /// <summary>A Lagrange multiplier per point, with each site choosing its points in view of their load.</summary>
    LoadMultipliers,

    /// <summary>A multiplier per point, of which a site is worth those that it covers.</summary>
    Covering,

    /// <summary>A mass per point, and an inner certificate for the median problem under those weights.</summary>
    Masses,

    /// <summary>An inner certificate for the problem with one site fewer.</summary>
    Fewer,

    /// <summary>An inner certificate for the median problem that a cover under load limits comes down to.</summary>
    Reduced,

    /// <summary>No numbers: the sites cannot hold more.</summary>
    Capacity,

    /// <summary>No numbers: no plan keeps farther away than each of its sites alone.</summary>
    Alone,

    /// <summary>No numbers: every choice of sites was evaluated.</summary>
    Enumeration,

    /// <summary>The limit and the nodes of a branch and bound under load limits, which the recheck repeats.</summary>
    LoadBranching,

    /// <summary>An inner certificate for the problem without its load limits, reach and areas.</summary>
    Relaxed,

    /// <summary>An inner certificate for the same problem with sites anywhere, under the widest load limits.</summary>
    Anywhere,

    /// <summary>
    /// A Lagrange multiplier per point, and a peak that limits the score of every allowed place, within its reach and
    /// in view of its load.
    /// </summary>
    PlaceMultipliers,

    /// <summary>Intervals of an ordered median's threshold, each with a certificate for a median problem.</summary>
    Thresholds,

    /// <summary>Within such an interval: a multiplier per point, and a peak that no place's gain exceeds.</summary>
    Gains,

    /// <summary>
    /// A value that no unwanted sites from a list beat, and the nodes of the enumeration that shows it.
    /// </summary>
    Pruning,
}

/// <summary>What it takes to recompute a plan's bound without searching.</summary>
internal sealed record Certificate(ProofKind Kind)
{
    /// <summary>One number per point of the demand, to be multiplied by <see cref="Scale"/>.</summary>
    public float[] Values { get; init; } = [];

    public double Scale { get; init; } = 1;

    /// <summary>With sites anywhere, what no place gains more than.</summary>
    public double Peak { get; init; }

    /// <summary>For <see cref="ProofKind.Convexity"/>, the position at which the slope is taken.</summary>
    public double[] Position { get; init; } = [];

    /// <summary>The longest distance, or the number of sites, that is ruled out.</summary>
    public double Limit { get; init; }

    public Certificate? Inner { get; init; }

    /// <summary>The bound that branching reached beyond the numbers here, and the nodes that it took.</summary>
    public (double Bound, long Nodes)? Branching { get; init; }

    /// <summary>For <see cref="ProofKind.Thresholds"/>, the intervals in ascending order, the first from 0.</summary>
    public CertifiedInterval[] Intervals { get; init; } = [];

    public double this[int point] => Values[point] * Scale;

    public double[] All() => Array.ConvertAll(Values, value => value * Scale);

    /// <summary>
    /// Rounds values to what a certificate can hold, and returns its scale. A bound is computed from the rounded
    /// values.
    /// </summary>
    public static double Quantise(Span<double> values)
    {
        double largest = 0;
        foreach (double value in values)
            largest = double.MaxNative(largest, Math.Abs(value));
        double scale = largest > 1e-200 ? Math.ScaleB(1, Math.ILogB(largest)) : 1;
        foreach (ref double value in values)
            value = (float)(value / scale) * scale;
        return scale;
    }

    /// <summary>
    /// A certificate of quantised values; <paramref name="valueOfPoint"/> gives each point's index among them, or -1
    /// for 0.
    /// </summary>
    public static Certificate Of(ProofKind kind, double[] values, double scale, int[] valueOfPoint) =>
        new(kind)
        {
            Scale = scale,
            Values = Array.ConvertAll(valueOfPoint, index => index < 0 ? 0 : (float)(values[index] / scale)),
        };

    /// <summary>A certificate of quantised values, one for each point.</summary>
    public static Certificate Of(ProofKind kind, double[] values, double scale) =>
        Of(kind, values, scale, Arrays.Range(values.Length));
}
