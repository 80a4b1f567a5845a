namespace Varignon;

/// <summary>The tolerances that the solvers, the evaluator and the verifier must agree on. All are relative.</summary>
internal static class Tolerances
{
    /// <summary>The gap up to which a solution counts as optimal.</summary>
    public const double OptimalGap = 1e-6;

    /// <summary>The gap that solvers aim for. The margin keeps a solution optimal when it is evaluated again.</summary>
    public const double TargetGap = 0.9 * OptimalGap;

    /// <summary>
    /// A distance may pass its limit by this much, as no site can stand at the limit to the last digit.
    /// </summary>
    public const double Reach = 1e-11;

    /// <summary>Two ways of measuring one distance may differ by this much.</summary>
    public const double SameDistance = 1e-12;

    /// <summary>A load may pass its limit by this much, so that 0.1 and 0.2 fit into 0.3.</summary>
    public const double Load = 1e-12;

    /// <summary>The shares of a split point may miss 1 by this much.</summary>
    public const double Share = 1e-12;

    /// <summary>The difference of an objective and its bound, as a share of the larger.</summary>
    public static double GapOf(double objective, double bound) =>
        objective == bound ? 0 : Math.Abs(objective - bound) / Math.Max(Math.Abs(objective), Math.Abs(bound));
}
