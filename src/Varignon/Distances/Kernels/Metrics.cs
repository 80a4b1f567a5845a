namespace Varignon.Distances;

/// <summary>Turns a geometry, which is known at run time, into a type argument.</summary>
internal static class Metrics
{
    /// <summary>Calls the user with the metric that the geometry needs.</summary>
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
