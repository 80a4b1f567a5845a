namespace Varignon.Tests.Support;

/// <summary>
/// A tiny problem with sites anywhere under any mix of areas, reach, concave costs and load limits, and its best plans
/// by enumeration with the sites on a grid. The optimum is at most that.
/// </summary>
/// <param name="Problem">The problem.</param>
/// <param name="Grid">Allowed places, some of them on the areas' borders.</param>
internal sealed record SmallConstrained(Problem Problem, double[][] Grid)
{
    private int Sets => 1 << Problem.Demand.Count;

    public static SmallConstrained Draw(Chance chance)
    {
        DistanceKind kind = chance.Distance();
        bool isOnEarth = kind == DistanceKind.GreatCircle;
        int count = chance.Int(2, 6);

        // On the Earth the second coordinate runs across the date line.
        double shift = isOnEarth ? 178 : 0;
        Places Scatter(int places)
        {
            double[] first = chance.Reals(places, 0, 4);
            double[] second = chance.Reals(places, shift, shift + 4);
            return isOnEarth ? Places.Geographic(first, second) : Places.Cartesian(first, second);
        }

        Rectangle? forbidden = chance.Maybe() ? new Rectangle(chance.Int(-1, 2), shift + chance.Int(-1, 2), 3) : null;
        Rectangle? within = chance.Maybe(0.3) ? new Rectangle(chance.Int(-2, 3), shift + chance.Int(-2, 3), 4) : null;
        double[][] grid =
        [
            .. from row in Enumerable.Range(-8, 37)
            from column in Enumerable.Range(-8, 37)
            let place = new[] { row / 4.0, shift + column / 4.0 }
            where !(forbidden?.Depth(place) > 0) && !(within?.Depth(place) < 0)
            select place,
        ];

        double unit = Oracle.Distance(kind, [0, 0], [0, 2]);
        double[] weights = [1, .. chance.WholeNumbers(count - 1, 0, 5)];
        double[] loads = chance.Maybe() ? weights : [1, .. chance.WholeNumbers(count - 1, 0, 5)];
        bool isConcave = chance.Maybe(0.4);
        bool isCountFree = chance.Maybe(0.35);
        bool hasExisting = chance.Maybe(0.25);
        var problem = new Problem(new Demand(Scatter(count), weights, loads: loads))
        {
            Distance = kind,
            Count = isCountFree ? null : chance.Int(1, 3),
            SiteCost = isCountFree && (!isConcave || chance.Maybe()) ? unit * chance.Real(0.1, 4) : 0,
            UnitCost = isConcave || chance.Maybe(0.1) ? unit * chance.Real(0.1, 3) : 0,
            UnitCostExponent = isConcave ? chance.Real(0.2, 0.9) : 1,
            Existing = hasExisting ? new SiteList(Scatter(1)) : null,
            MaxDistance = chance.Maybe() ? unit * chance.Real(0.4, 1.5) : null,
            Capacity = chance.Maybe(0.3) ? Math.Ceiling(loads.Sum() * chance.Real(0.5, 1)) : null,
            MinLoad = chance.Maybe(0.25) ? Math.Floor(loads.Sum() * chance.Real(0.1, 0.45)) : 0,
            Forbidden = forbidden?.ToArea(isOnEarth),
            Within = within?.ToArea(isOnEarth),
        };
        return new SmallConstrained(problem, grid);
    }

    /// <summary>The least objective; infinity if the grid has no plan.</summary>
    public double BestOnGrid()
    {
        double[] one = CostsOnGrid();
        IReadOnlyList<double>[] existing = Oracle.Rows(Problem.Existing?.Places);

        // The least cost of serving each set with the existing site and so many new ones.
        double[] least =
            existing.Length > 0 ? CostsAt(existing[0]) : [0, .. Arrays.Filled(Sets - 1, double.PositiveInfinity)];
        double best = double.PositiveInfinity;
        for (int count = existing.Length; count <= (Problem.Count ?? existing.Length + Problem.Demand.Count); count++)
        {
            if (Problem.Count is null || count == Problem.Count)
                best = Math.Min(best, least[^1]);
            double[] before = least;
            double WithOneMore(int set) =>
                Enumerable
                    .Range(0, Sets)
                    .Where(part => (part & set) == part)
                    .Min(part => one[part] + before[set ^ part]);
            least = [.. Enumerable.Range(0, Sets).Select(WithOneMore)];
        }

        return best;
    }

    /// <summary>
    /// The most that a new site collects of the multipliers beyond its cost, without a linear unit cost.
    /// </summary>
    public double BestScoreOnGrid(double[] multipliers)
    {
        double linear = Problem.UnitCostExponent == 1 ? Problem.UnitCost : 0;
        double Collected(int set) => Members(set).Sum(i => multipliers[i] + linear * Problem.Demand.Loads[i]);
        return CostsOnGrid().Select((cost, set) => Collected(set) - cost).Max();
    }

    private IEnumerable<int> Members(int set) =>
        Enumerable.Range(0, Problem.Demand.Count).Where(point => (set >> point & 1) == 1);

    private double[] CostsOnGrid() =>
        Grid.Select(CostsAt).Aggregate((first, second) => [.. first.Zip(second, Math.Min)]);

    /// <summary>What a site at a place pays for each set of points.</summary>
    private double[] CostsAt(IReadOnlyList<double> site)
    {
        IReadOnlyList<double>[] points = Oracle.Rows(Problem.Demand.Places);
        double[] distances = Array.ConvertAll(points, point => Oracle.Distance(Problem.Distance!.Value, point, site));
        var costs = new double[Sets];
        for (int set = 0; set < Sets; set++)
        {
            int[] members = [.. Members(set)];
            double load = members.Sum(i => Problem.Demand.Loads[i]);
            double travel = members.Sum(i => Problem.Demand.Weights[i] * distances[i]);
            bool breaksLimit =
                load < Problem.MinLoad
                || load > Problem.Capacity
                || members.Any(i => distances[i] > Problem.MaxDistance);
            costs[set] = breaksLimit
                ? double.PositiveInfinity
                : Problem.SiteCost + travel + Problem.UnitCost * Math.Pow(load, Problem.UnitCostExponent);
        }

        return costs;
    }

    /// <summary>A square, by its least first and second coordinates.</summary>
    private sealed record Rectangle(double First, double Second, double Side)
    {
        /// <summary>How far inside a place is; negative outside.</summary>
        public double Depth(double[] place) =>
            new[] { place[0] - First, First + Side - place[0], place[1] - Second, Second + Side - place[1] }.Min();

        public Area ToArea(bool isOnEarth)
        {
            (double x, double y) = isOnEarth ? (Second, First) : (First, Second);
            return new Area([
                [
                    [(x, y), (x + Side, y), (x + Side, y + Side), (x, y + Side)],
                ],
            ]);
        }
    }
}
