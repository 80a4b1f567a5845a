namespace Varignon.Distances;

/// <summary>Code that is generic in the metric, to be called by <see cref="Metrics.Dispatch"/>.</summary>
internal interface IMetricUser<out TResult>
{
    TResult Use<TMetric>()
        where TMetric : struct, IMetric;
}
