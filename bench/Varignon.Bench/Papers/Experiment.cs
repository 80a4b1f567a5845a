using Varignon.Runtime;

namespace Varignon.Bench.Papers;

/// <summary>What the experiments of several papers share.</summary>
internal static class Experiment
{
    public static readonly SolveOptions PlanOnly = new() { NoBound = true };

    /// <summary>For solves that run side by side.</summary>
    public static readonly SolveOptions PlanOnOneThread = PlanOnly with { Threads = 1 };

    /// <summary>How far a value is above the least one, as a percentage.</summary>
    public static string Excess(double? value, double? least)
    {
        double percent = Math.Round(100 * (value / least - 1)!.Value, 2);

        // A negative zero would be printed with its sign.
        return percent == 0 ? "0%" : $"{percent:0.##}%";
    }

    /// <summary>Random points in the unit square or cube.</summary>
    public static Demand UniformDemand(int count, int dims, int seed)
    {
        var rng = new Rng(seed);
        var axes = new IEnumerable<double>[dims];
        for (int axis = 0; axis < dims; axis++)
            axes[axis] = Enumerable.Range(0, count).Select(_ => rng.NextDouble()).ToArray();
        return new Demand(Places.Cartesian(axes));
    }
}
