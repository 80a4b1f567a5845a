using Varignon.Algorithms.Capacitated;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>Proofs that no plan meets the load limits, each with the smallest change known to help.</summary>
/// <param name="instance">The problem.</param>
/// <param name="table">Its listed sites; null if they may stand anywhere.</param>
/// <param name="count">How many sites are open, existing ones included; null for any number.</param>
internal sealed class Impossibility(Instance instance, FacilityTable? table, int? count)
{
    private readonly double[] _loads = instance.Demand.LoadArray;
    private readonly double _total = Sum.Of(instance.Demand.LoadArray);
    private readonly int _existing = table?.Existing ?? instance.ExistingCount;

    /// <summary>The existing sites' terms, then every candidate's; anywhere, those of as many new sites as could be of use.</summary>
    public FacilityData[] All =>
        field ??= table?.Data
            ??
            [
                .. Enumerable
                    .Range(0, _existing)
                    .Select(site => instance.Problem.Existing!.DataOf(site, instance.Problem)),
                .. Enumerable.Repeat(
                    FacilityData.Of(instance.Problem),
                    count - _existing
                        ?? (int)
                            Math.Min(
                                1e7,
                                _loads.Length + _total / (instance.Problem.Capacity ?? double.PositiveInfinity)
                            )
                ),
            ];

    /// <summary>The quick proofs, from totals and single points.</summary>
    public void CheckTotals()
    {
        const double Slack = 1 + 100 * Tolerances.Load;
        double[] capacities = [.. All[_existing..].Select(terms => terms.Capacity).OrderDescending()],
            leasts = [.. All[_existing..].Select(terms => terms.MinLoad).Order()];
        double[] chosen =
        [
            .. All[.._existing].Select(terms => terms.Capacity),
            .. capacities.Take(count - _existing ?? int.MaxValue),
        ];
        int heaviest = Array.IndexOf(_loads, _loads.Max());
        if (_total > Slack * chosen.Sum())
            throw new ImpossibleException(
                $"The load of {_total:G10} is more than the {chosen.Sum():G10} that {chosen.Length} sites can hold. {MoreRoom(chosen.Length)}"
            );
        if (!instance.Problem.Split && _loads[heaviest] > Slack * chosen.Max())
            throw new ImpossibleException(
                $"The point '{instance.Demand.Ids[heaviest]}' has a load of {_loads[heaviest]:G10}, more than any site can hold. Allow --split, or give a --capacity of at least that."
            );

        int fewest = Math.Max(count ?? 1, _existing);
        for (
            double room = chosen[.._existing].Sum();
            count is null
                && fewest <= All.Length
                && (room += fewest > _existing ? capacities[fewest - _existing - 1] : 0) * Slack < _total;

        )
            fewest++;
        double needed = All[.._existing].Sum(terms => terms.MinLoad) + leasts.Take(fewest - _existing).Sum();
        if (needed <= Slack * _total)
            return;
        int most = instance.Problem.MinLoad > 0 ? (int)Math.Min(fewest - 1, _total / instance.Problem.MinLoad) : 0;
        throw new ImpossibleException(
            $"The load of {_total:G10} is less than the {needed:G10} that {fewest} sites must have. --min-load {RoundedDown(_total / fewest)} would fit it"
                + (count is not null && most >= Math.Max(1, _existing) ? $", and so would -p {most}." : ".")
        );
    }

    /// <summary>Tries every way, if they are few. Returns the open sites of a way that works, with each point's site unless they may be split; null if it cannot tell.</summary>
    public (int[] Open, int[]? Sites)? Exhaust(SearchContext context)
    {
        if (!instance.Problem.HasLoadLimits || (long)_loads.Length * All.Length > 2e6)
            return null;
        if (instance.Problem.Split)
            return table is null ? null : ExhaustSplit(table, context);
        double[][]? distances =
            table is null || table.Space.IsComplete
                ? null
                : [.. Enumerable.Range(0, table.Count).Select(site => Column(table.Space, site))];
        var packing = new BinPacking(
            _loads,
            All,
            _existing,
            count,
            distances is null ? null : (point, site) => double.IsFinite(distances[site][point])
        );
        return packing.Decide(100_000_000) switch
        {
            true => (packing.Open, packing.Sites),
            null => null,
            false
                when distances is not null
                    && new BinPacking(_loads, All, _existing, count, null).Decide(10_000_000) != false =>
                throw OutOfReach(),
            false => throw new ImpossibleException(
                $"The totals fit, but no way of giving each point whole to one site keeps every load within its limits. Allow --split. {WiderLimits()}"
            ),
        };
    }

    public ImpossibleException OutOfReach() =>
        new(
            "No choice of sites keeps every load within its limits while each point goes to a site that it reaches. "
                + $"{(instance.Problem.MaxDistance is null ? "Add candidates" : "Raise --max-distance")}, or widen the limits{(instance.Problem.Split ? "" : ", or allow --split")}."
        );

    private (int[] Open, int[]? Sites)? ExhaustSplit(FacilityTable sites, SearchContext context)
    {
        int candidates = sites.Count - _existing;
        if (candidates > 30 || (1L << candidates) * (count is null ? _loads.Length : 10) > 1e7)
            return null;
        for (int set = 0, tried = 0; set < 1 << candidates; set++)
        {
            if (count is not null && int.PopCount(set) + _existing != count)
                continue;
            int[] open = Arrays.Where(sites.Count, site => site < _existing || (set >> (site - _existing) & 1) == 1);
            if (open.Length == 0)
                continue;
            if ((tried += _loads.Length) > 1e7)
                return null;
            var shipment = TransportationSolution.Solve(
                sites.Space,
                open,
                Arrays.Pick(sites.Data, open),
                _loads,
                _loads,
                null,
                null,
                context
            );
            if (shipment.Excess == 0 && !shipment.Allocation.Sites.Contains(-1))
                return (open, null);
        }

        throw OutOfReach();
    }

    private string MoreRoom(int sites)
    {
        double capacity = instance.Problem.Split ? _total / sites : BinPacking.EvenedOut(_loads, sites);
        string raise = $"A capacity of {RoundedUp(capacity)} for each would do";
        if (
            instance.Problem.Capacity is not { } each
            || count is null
            || All.Any(terms => terms.Capacity != each)
            || (!instance.Problem.Split && _loads.Max() > each)
        )
            return raise + ".";
        int needed = instance.Problem.Split ? (int)Math.Ceiling(_total / each) : BinPacking.SitesNeeded(_loads, each);
        return needed <= (table?.Count ?? int.MaxValue) ? $"{raise}, and so would -p {needed}." : raise + ".";
    }

    private string WiderLimits() =>
        All.Any(terms => terms.MinLoad > 0) || count is null ? "Or widen the limits." : MoreRoom(count.Value);

    private double[] Column(Space space, int site)
    {
        var column = new double[_loads.Length];
        space.Column(site, Arrays.Range(column.Length), column);
        return column;
    }

    /// <summary>Six digits, to the side on which the advice still holds.</summary>
    public static string RoundedUp(double value) => Rounded(value, Math.Ceiling);

    private static string RoundedDown(double value) => Rounded(value, Math.Floor);

    private static string Rounded(double value, Func<double, double> round)
    {
        if (value == 0 || double.IsInteger(value))
            return $"{value:G15}";
        double unit = Math.Min(1, Math.Pow(10, Math.Floor(Math.Log10(value)) - 5));
        return $"{round(value / unit) * unit:G12}";
    }
}
