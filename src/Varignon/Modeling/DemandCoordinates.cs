using Varignon.Distances;

namespace Varignon.Modeling;

/// <summary>Where the demand points are, for a model whose distances come from coordinates.</summary>
/// <param name="Places">The coordinates as the user gave them.</param>
/// <param name="Geometry">How distance is measured.</param>
/// <param name="Positions">The same places as the geometry's positions, one after the other.</param>
internal sealed record DemandCoordinates(Places Places, Geometry Geometry, double[] Positions)
{
    public ReadOnlySpan<double> PositionOf(int point) => Positions.AsSpan(point * Geometry.Dims, Geometry.Dims);

    public PointSet Weighted(double[] weights) => new(Geometry, Positions, weights);

    /// <summary>
    /// The first point at each distinct position that is not <paramref name="occupied"/>, found lazily.
    /// </summary>
    public IEnumerable<int> DistinctPoints(IEnumerable<double[]> occupied)
    {
        var seen = new HashSet<double[]>(occupied, new PositionComparer());
        for (int point = 0; point < Places.Count; point++)
        {
            if (seen.Add(PositionOf(point).ToArray()))
                yield return point;
        }
    }

    private sealed class PositionComparer : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? first, double[]? second) => DistinctPositions.Equal(first, second);

        public int GetHashCode(double[] position)
        {
            var hash = default(HashCode);
            foreach (double coordinate in position)
                hash.Add(coordinate);
            return hash.ToHashCode();
        }
    }
}
