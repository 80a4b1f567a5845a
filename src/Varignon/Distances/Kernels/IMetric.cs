namespace Varignon.Distances;

/// <summary>A metric as a type argument, so that the compiler makes one branch-free kernel for each.</summary>
internal interface IMetric
{
    static abstract DistanceKind Kind { get; }

    /// <summary>The number of components of a position, or <see cref="AnyDims.Unknown"/>.</summary>
    static abstract int Dims { get; }
}

internal readonly struct GreatCircle : IMetric
{
    public static DistanceKind Kind => DistanceKind.GreatCircle;

    public static int Dims => Geometry.SphereDims;
}

internal readonly struct Euclidean<TDims> : IMetric
    where TDims : struct, IDims
{
    public static DistanceKind Kind => DistanceKind.Euclidean;

    public static int Dims => TDims.Count;
}

internal readonly struct Squared<TDims> : IMetric
    where TDims : struct, IDims
{
    public static DistanceKind Kind => DistanceKind.Squared;

    public static int Dims => TDims.Count;
}

internal readonly struct Manhattan<TDims> : IMetric
    where TDims : struct, IDims
{
    public static DistanceKind Kind => DistanceKind.Manhattan;

    public static int Dims => TDims.Count;
}
