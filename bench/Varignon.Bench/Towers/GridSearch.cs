using static Varignon.Bench.Towers.TowerProblem;

namespace Varignon.Bench.Towers;

/// <summary>
/// Solves a <see cref="TowerProblem"/> by brute force, with no code of the solver's. Every triple of places on a
/// coarse grid is priced, and the best are refined on ever finer grids.
/// </summary>
internal sealed class GridSearch(Places places, ForbiddenZone? zone)
{
    // On each axis the coarse grid runs from 14 to 86, in the middle of the points' square.
    private const int CoarseLines = 10;
    private const double CoarseStart = 14;
    private const double CoarseStep = 8;

    private const int TriplesRefined = 60;
    private const double FinestStep = 1e-7;

    /// <summary>A refinement moves one tower by up to this many steps along each axis.</summary>
    private const int MostSteps = 2;

    /// <summary>The cost of loads that no assignment gives.</summary>
    private const double Unreachable = 1e300;

    private readonly Place[] _points = [.. places.Columns[0].Zip(places.Columns[1], (x, y) => new Place(x, y))];

    public double LeastCost()
    {
        Place[] grid = [.. CoarseGrid().Where(IsAllowed)];
        IEnumerable<Place[]> triples =
            from a in Enumerable.Range(0, grid.Length)
            from b in Enumerable.Range(0, a)
            from c in Enumerable.Range(0, b)
            select new[] { grid[a], grid[b], grid[c] };
        return triples.AsParallel().OrderBy(Cost).Take(TriplesRefined).Min(Refine);
    }

    private static IEnumerable<Place> CoarseGrid() =>
        from column in Enumerable.Range(0, CoarseLines)
        from row in Enumerable.Range(0, CoarseLines)
        select new Place(CoarseStart + column * CoarseStep, CoarseStart + row * CoarseStep);

    /// <summary>Each tower with each offset that it may move by, in steps.</summary>
    private static IEnumerable<(int Tower, int Dx, int Dy)> Moves() =>
        from tower in Enumerable.Range(0, TowerProblem.Towers)
        from dy in Enumerable.Range(-MostSteps, 2 * MostSteps + 1)
        from dx in Enumerable.Range(-MostSteps, 2 * MostSteps + 1)
        select (tower, dx, dy);

    private bool IsAllowed(Place place) => zone is null || zone.Allows(place.X, place.Y);

    /// <summary>Moves one tower at a time, and halves the step when no move helps. Returns the final cost.</summary>
    private double Refine(Place[] towers)
    {
        double cost = Cost(towers);
        double step = CoarseStep / 2;
        while (step > FinestStep)
        {
            double costBefore = cost;
            foreach ((int tower, int dx, int dy) in Moves())
            {
                Place[] moved = [.. towers];
                moved[tower] = new Place(towers[tower].X + step * dx, towers[tower].Y + step * dy);
                if (!IsAllowed(moved[tower]))
                    continue;

                double movedCost = Cost(moved);
                if (movedCost < cost)
                {
                    towers = moved;
                    cost = movedCost;
                }
            }

            if (cost == costBefore)
                step /= 2;
        }

        return cost;
    }

    /// <summary>The cost of the best assignment, by dynamic programming over the first two towers' loads.</summary>
    private double Cost(Place[] towers)
    {
        // least[first * Stride + second] is the least cost of the points so far, if those towers have these loads.
        const int Stride = Capacity + 1;
        Span<double> least = stackalloc double[Stride * Stride];
        least.Fill(Unreachable);
        least[0] = 0;
        foreach (Place point in _points)
        {
            double toFirst = point.DistanceTo(towers[0]);
            double toSecond = point.DistanceTo(towers[1]);
            double toThird = point.DistanceTo(towers[2]);

            // The states are updated downwards, so each reads values that do not yet include this point.
            for (int state = least.Length - 1; state >= 0; state--)
            {
                double byFirst = state >= Stride ? least[state - Stride] + toFirst : Unreachable;
                double bySecond = state % Stride > 0 ? least[state - 1] + toSecond : Unreachable;
                least[state] = double.MinNative(least[state] + toThird, double.MinNative(byFirst, bySecond));
            }
        }

        double best = Unreachable;
        for (int first = MinLoad; first <= Capacity; first++)
        {
            for (int second = MinLoad; second <= Capacity; second++)
            {
                int third = Points - first - second;
                if (third is >= MinLoad and <= Capacity)
                    best = Math.Min(best, least[first * Stride + second]);
            }
        }

        return best;
    }

    private readonly record struct Place(double X, double Y)
    {
        public double DistanceTo(Place other) => double.Hypot(X - other.X, Y - other.Y);
    }
}
