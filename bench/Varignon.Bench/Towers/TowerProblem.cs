using Varignon.Runtime;

namespace Varignon.Bench.Towers;

/// <summary>Random problems of the shape that Hargam and de Fréminville use: a few towers with load limits.</summary>
internal static class TowerProblem
{
    public const int Points = 34;
    public const int Towers = 3;
    public const int MinLoad = 8;
    public const int Capacity = 12;

    /// <summary>The side of the square that holds the points.</summary>
    private const double Side = 100;

    public static Problem Create(int seed)
    {
        var rng = new Rng(seed);
        var x = new double[Points];
        var y = new double[Points];
        for (int point = 0; point < Points; point++)
        {
            x[point] = Side * rng.NextDouble();
            y[point] = Side * rng.NextDouble();
        }

        return new Problem(new Demand(Places.Cartesian(x, y)))
        {
            Count = Towers,
            MinLoad = MinLoad,
            Capacity = Capacity,
        };
    }
}
