namespace Varignon.Tests.Support;

/// <summary>Problems on the x axis, whose optima can be worked out by hand.</summary>
internal static class Line
{
    /// <summary>Points of weight 1 at 0, 10, 20 and 30.</summary>
    public static Demand FourPoints { get; } = new(At(0, 10, 20, 30), ids: ["a", "b", "c", "d"]);

    public static Places At(params double[] positions) => Places.Cartesian(positions, new double[positions.Length]);
}
