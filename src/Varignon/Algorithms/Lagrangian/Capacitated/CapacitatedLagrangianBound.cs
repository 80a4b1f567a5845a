using Varignon.Algorithms.Capacitated;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>A Lagrangian bound that takes load limits, or concave costs, into account. Its multipliers start from the prices of a good layout.</summary>
internal abstract class CapacitatedLagrangianBound
{
    public double? Bound { get; private set; }

    public Certificate? Certificate { get; private set; }

    /// <summary>The sites that the relaxation opens most, as many as the layout has, where it has such a thing.</summary>
    public virtual Facility[]? Suggestion => null;

    /// <summary>Null if the problem has no such bound, or it is beyond reach.</summary>
    public static CapacitatedLagrangianBound? For(DemandLevel ground, Layout layout, SearchContext context) =>
        ground switch
        {
            DiscreteLevel listed when (double)listed.Points * listed.Table.Count <= 5e8 => new DiscreteCapacitatedBound(
                listed,
                layout
            ),
            ContinuousLevel anywhere
                when ground.Instance.Problem.HasLoadLimits
                    && !ground.Instance.IsConcave
                    && ContinuousLagrangianBound.Covers(anywhere.Geometry) => new ContinuousCapacitatedBound(
                anywhere,
                layout,
                context
            ),
            _ => null,
        };

    /// <summary>Works on the bound of a problem whose best plan costs <paramref name="upper"/>. Returns false if more calls would gain nothing.</summary>
    public abstract bool Improve(double intensity, double upper, double enough, SearchContext context);

    protected void Take(double bound, Certificate certificate)
    {
        if (double.IsFinite(bound) && !(Bound >= bound))
            (Bound, Certificate) = (bound, certificate);
    }

    /// <summary>What each point pays at its best site of a layout, prices included, and first multipliers a little above that.</summary>
    protected static (double[] Paid, double[] Multipliers) Start(
        DemandLevel ground,
        Layout layout,
        double[] loads,
        double[] prices,
        SearchContext context
    )
    {
        (Space space, int[] sites) = ground.SpaceTo(layout.Facilities);
        NearRows near = space.Near(
            Arrays.Range(ground.Points),
            sites,
            null,
            Math.Min(sites.Length, 8),
            Math.Min(sites.Length, 8),
            context
        );
        for (int i = 0; i < ground.Points; i++)
        {
            (int from, int size) = (near.Start[i], near.Start[i + 1] - near.Start[i]);
            for (int k = from; k < from + size; k++)
                near.Distance[k] = ground.Weights[i] * near.Distance[k] + ground.Loads[i] * prices[near.Site[k]];
            near.Distance.AsSpan(from, size).Sort(near.Site.AsSpan(from, size));
        }

        double[] paid =
        [
            .. Enumerable.Range(0, ground.Points).Select(i => double.IsFinite(near.At(i, 0)) ? near.At(i, 0) : 0),
        ];
        double[] netCosts =
        [
            .. layout.Facilities.Select(
                (facility, s) =>
                    facility.Data.FixedCost
                    + (ground.Instance.IsConcave ? ground.Instance.LoadCost(loads[s]) : 0)
                    - prices[s] * loads[s]
            ),
        ];
        double CostAt(int point, double cost) => Math.Min(cost, paid[point] + layout.Score);
        return (
            paid,
            DualAscent.Between(
                near,
                CostAt,
                netCosts,
                ground.Instance.Problem.Count is null,
                layout.Score / layout.Facilities.Length
            )
        );
    }

    /// <summary>A layout's prices with the slopes of concave costs.</summary>
    protected static double[] PricesOf(DemandLevel ground, Layout layout) =>
        [
            .. ground
                .LoadsOf(layout)
                .Select((load, s) => ground.Slope(load) + (layout.IsFeasible ? layout.Flow.Duals[s] : 0)),
        ];

    /// <summary>Heavier points have larger multipliers, which have farther to go.</summary>
    protected static double[] Scales(DemandLevel ground)
    {
        double weight = Sum.Of(ground.Weights),
            load = Math.Max(ground.TotalLoad, 1e-100);
        return [.. ground.Weights.Select((own, i) => own / weight + ground.Loads[i] / load + 0.01 / ground.Points)];
    }
}
