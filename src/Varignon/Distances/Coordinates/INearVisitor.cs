namespace Varignon.Distances;

/// <summary>Receives the positions of a <see cref="KdTree"/> that lie near a query.</summary>
internal interface INearVisitor
{
    /// <summary>The largest key that is still of interest. It may shrink during a search.</summary>
    double Limit { get; }

    /// <summary>Is called for each position whose key is at most the current limit.</summary>
    void Visit(int index, double key);
}
