namespace Varignon.Distances;

/// <summary>A distance as a type argument, so that the compiler makes one branch-free kernel for each.</summary>
internal interface IMetric
{
    static abstract DistanceKind Kind { get; }

    /// <summary>The length of a position, or 0 if it is known only at run time.</summary>
    static abstract int Dims { get; }
}

/// <summary>Gives a metric its number of dimensions.</summary>
internal interface IDims
{
    static abstract int Count { get; }
}

internal readonly struct TwoDims : IDims
{
    public static int Count => 2;
}

internal readonly struct AnyDims : IDims
{
    public static int Count => 0;
}

internal readonly struct GreatCircle : IMetric
{
    public static DistanceKind Kind => DistanceKind.GreatCircle;

    public static int Dims => 3;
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

/// <summary>Code that is generic in the metric, to be called with the one that a geometry needs.</summary>
internal interface IMetricUser<out TResult>
{
    TResult Use<TMetric>()
        where TMetric : struct, IMetric;
}

internal static class Metrics
{
    public static TResult Dispatch<TResult>(Geometry geometry, IMetricUser<TResult> user) =>
        (geometry.Kind, geometry.Dims) switch
        {
            (DistanceKind.GreatCircle, _) => user.Use<GreatCircle>(),
            (DistanceKind.Euclidean, 2) => user.Use<Euclidean<TwoDims>>(),
            (DistanceKind.Euclidean, _) => user.Use<Euclidean<AnyDims>>(),
            (DistanceKind.Squared, 2) => user.Use<Squared<TwoDims>>(),
            (DistanceKind.Squared, _) => user.Use<Squared<AnyDims>>(),
            (_, 2) => user.Use<Manhattan<TwoDims>>(),
            _ => user.Use<Manhattan<AnyDims>>(),
        };
}
