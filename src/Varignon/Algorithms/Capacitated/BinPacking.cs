namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Decides by exhaustive search whether whole points fit into sites at all, costs aside. Heavy points are placed first,
/// and sites that are alike are tried once.
/// </summary>
/// <param name="loads">The points' loads.</param>
/// <param name="terms">The sites' limits.</param>
/// <param name="forced">How many of the first sites are open in any case.</param>
/// <param name="count">How many sites are open in all; null for any number.</param>
/// <param name="reaches">Whether a point may go to a site; null if every one may.</param>
internal sealed class BinPacking(
    double[] loads,
    FacilityData[] terms,
    int forced,
    int? count,
    Func<int, int, bool>? reaches
)
{
    private readonly int[] _order = [.. Arrays.Range(loads.Length).OrderBy(point => -loads[point])];
    private readonly double[] _held = new double[terms.Length];
    private readonly int[] _members = [.. Enumerable.Range(0, terms.Length).Select(site => site < forced ? 1 : 0)];
    private readonly double _slack = 1e-12 * loads.Sum();
    private long _steps;

    /// <summary>Each point's site, after <see cref="Decide"/> has found a way.</summary>
    public int[] Sites { get; } = new int[loads.Length];

    /// <summary>The open sites of that way, with empty ones to make up the count.</summary>
    public int[] Open =>
        [
            .. Arrays
                .Range(terms.Length)
                .Where(site => _members[site] > 0)
                .Concat(Spare().Take((count ?? 0) - _members.Count(members => members > 0)))
                .Order(),
        ];

    /// <summary>True if there is a way, false if there is none, and null if so many steps did not tell.</summary>
    public bool? Decide(long steps)
    {
        _steps = steps;
        return loads.Length > 2000 ? null
            : Place(0, loads.Sum(), forced) ? true
            : _steps > 0 ? false
            : null;
    }

    private IEnumerable<int> Spare() =>
        Arrays.Range(terms.Length).Where(site => _members[site] == 0 && terms[site].MinLoad == 0);

    private bool Place(int next, double left, int open)
    {
        if ((_steps -= terms.Length) <= 0)
            return false;
        double wanted = 0,
            room = 0,
            largest = 0,
            lightest = loads[_order[^1]];
        for (int site = 0; site < terms.Length; site++)
        {
            if (_members[site] == 0)
                largest = Math.Max(largest, terms[site].Capacity);
            else
                (wanted, room) = (
                    wanted + Math.Max(0, terms[site].MinLoad - _held[site]),
                    room
                        + (
                            terms[site].Excess(Math.Max(terms[site].MinLoad, _held[site] + lightest)) > 0
                                ? 0
                                : terms[site].Capacity - _held[site]
                        )
                );
        }

        int unopened = (count ?? terms.Length) - open;
        if (
            wanted > left + 2 * _slack
            || room + (unopened > 0 ? unopened * largest : 0) < left * (1 - 1e-11) - 2 * _slack
        )
            return false;
        if (next == _order.Length)
            return Arrays.Range(terms.Length).All(site => _members[site] == 0 || terms[site].Excess(_held[site]) == 0)
                && (count is null || Spare().Count() >= unopened);

        int point = _order[next];
        HashSet<(double, double, double, bool)>? tried = reaches is null ? [] : null;
        for (int site = 0; site < terms.Length; site++)
        {
            double before = _held[site];
            bool opens = _members[site] == 0,
                fits = before + loads[point] <= terms[site].Capacity * (1 + Tolerances.Load);
            if (
                !fits
                || (opens && unopened == 0)
                || reaches?.Invoke(point, site) == false
                || tried?.Add((before, terms[site].MinLoad, terms[site].Capacity, opens)) == false
            )
                continue;
            (_held[site], _members[site], Sites[point]) = (before + loads[point], _members[site] + 1, site);
            if (Place(next + 1, left - loads[point], open + (opens ? 1 : 0)))
                return true;
            (_held[site], _members[site]) = (before, _members[site] - 1);
        }

        return false;
    }

    /// <summary>The heaviest site's load when each point, heaviest first, goes to the lightest of so many sites: a capacity that will do.</summary>
    public static double EvenedOut(double[] loads, int sites)
    {
        var lightest = new PriorityQueue<double, double>(Enumerable.Repeat((0.0, 0.0), sites));
        foreach (double load in loads.OrderDescending())
        {
            double held = lightest.Dequeue() + load;
            lightest.Enqueue(held, held);
        }

        return lightest.UnorderedItems.Max(site => site.Element);
    }

    /// <summary>A number of sites of this capacity that will do, if no point is heavier than it.</summary>
    public static int SitesNeeded(double[] loads, double capacity)
    {
        int sites = Math.Max(1, (int)Math.Ceiling(loads.Sum() / capacity * (1 - Tolerances.Load)));
        while (sites < loads.Length && EvenedOut(loads, sites) > capacity * (1 + Tolerances.Load))
            sites += 1 + sites / 50;
        return Math.Min(sites, loads.Length);
    }
}
