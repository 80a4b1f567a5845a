namespace Varignon.Bench.Suites;

/// <summary>
/// How one run did on a row of known values. The excess over that value and the proven gap are shares; the gap is
/// null for a run without a bound.
/// </summary>
internal sealed record RunResult(double Excess, double? Gap, double Seconds, double Megabytes)
{
    /// <summary>A gap or an excess up to this share counts as none.</summary>
    public const double Negligible = 1e-6;

    public bool IsProvenOptimal => Gap <= Negligible;
}
