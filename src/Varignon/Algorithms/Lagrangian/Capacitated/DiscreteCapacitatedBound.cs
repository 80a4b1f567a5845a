using Varignon.Algorithms.Capacitated;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The Lagrangian lower bound for the capacitated p-median and facility location problems with discrete sites. The
/// volume algorithm ascends on a <see cref="KnapsackRelaxation"/> of near pairs. The bound itself is then computed from
/// all pairs, by <see cref="KnapsackScores"/>.
/// </summary>
internal sealed class DiscreteCapacitatedBound(DiscreteLevel demand, Layout layout) : CapacitatedLagrangianBound
{
    private readonly DiscreteCapacitatedBoundParameters _parameters = DiscreteCapacitatedBoundParameters.Default;
    private readonly FacilityTable _table = demand.Table;

    /// <summary>The running mean of how much the relaxation opens each site.</summary>
    private readonly double[] _opened = new double[demand.Table.Count];

    private readonly double[] _prices = new double[demand.Table.Count];

    private int _restarts;

    public DiscreteLevel Level => demand;

    /// <summary>The ascent as it stands; null before the first call of <see cref="Improve"/>.</summary>
    public VolumeAlgorithm? Ascent { get; private set; }

    /// <summary>The function of the ascent's last round, which has a column for each site.</summary>
    public KnapsackRelaxation? Relaxation { get; private set; }

    /// <summary>The sites that are opened most, as many as the layout has.</summary>
    public override Facility[] Suggest(Rng rng, SearchContext context)
    {
        int count = layout.Facilities.Length - _table.Existing;
        IEnumerable<int> mostOpened = _table.Candidates().OrderBy(site => -_opened[site]).Take(count);
        return [.. demand.Existing, .. mostOpened.Select(demand.Domain.At)];
    }

    public override bool Improve(double intensity, double upper, double enough, SearchContext context)
    {
        Ascent ??= StartAscent(context);
        Ascend(Ascent, intensity, upper, goodEnough: upper * (1 - enough), context);

        double[] multipliers = [.. Ascent.Best];
        double scale = Certificate.Quantise(multipliers);
        double bound = KnapsackScores.Bound(demand.Model, _table, multipliers, context);
        Offer(bound, Certificate.Of(ProofKind.LoadMultipliers, multipliers, scale));
        return !Ascent.IsSpent;
    }

    private VolumeAlgorithm StartAscent(SearchContext context)
    {
        double[] loads = demand.LoadsOf(layout);
        double[] duals = DualsOf(demand, layout);
        double[] multipliers = Start(demand, layout, loads, duals, context).Multipliers;

        // Only a minimum load can make it worth paying a site to take a point.
        double floor = _table.Data.Any(site => site.MinLoad > 0) ? double.NegativeInfinity : 0;
        return new VolumeAlgorithm(multipliers, Scales(demand)) { Floor = floor };
    }

    /// <summary>Runs rounds of the ascent, each on columns that suit the multipliers reached.</summary>
    private void Ascend(
        VolumeAlgorithm ascent,
        double intensity,
        double upper,
        double goodEnough,
        SearchContext context
    )
    {
        long work = 0;
        for (int round = 0; round < _parameters.Rounds * intensity; round++)
        {
            bool canContinue = work < _parameters.Work * intensity && !ascent.IsSpent;
            bool isWanted = round == 0 || (!context.Stopped && ascent.Value < goodEnough);
            if (!canContinue || !isWanted)
                return;

            bool splitsPoints = Relaxation is { IsErratic: true } or { SplitsPoints: true };
            CapacitatedColumns columns = ColumnsFor(ascent, context);
            if (!ReferenceEquals(columns, Relaxation?.Columns))
            {
                Relaxation = new KnapsackRelaxation(demand, columns)
                {
                    Opened = _opened,
                    Prices = _prices,
                    Threads = context.Unstoppable(),
                };
                work += (long)_parameters.WorkPerNewEntry * columns.Entries.Length;
            }

            double affordableSteps = _parameters.WorkPerRound / (columns.Entries.Length + 1);
            int steps = (int)Math.Clamp(affordableSteps, _parameters.MinimumSteps, _parameters.MaximumSteps);
            Relaxation!.SplitsPoints = splitsPoints;
            double valueBefore = ascent.Value;
            long workBefore = Relaxation.Work;
            ascent.Ceilings = columns.Ceilings;
            ascent.Blended = Relaxation.Blend;
            ascent.Run(Relaxation.Evaluate, steps, upper, goodEnough, context);
            work += Relaxation.Work - workBefore;

            // A wide gap and a round without gain mean that the steps have shrunk along a poor direction.
            bool hasStalled = ascent.Value - valueBefore < _parameters.StalledShare * (upper - ascent.Value);
            bool isWide = ascent.Value < upper * (1 - _parameters.RestartGap);
            if (hasStalled && isWide && _restarts < _parameters.Restarts)
            {
                _restarts++;
                ascent.Restart();
            }
        }
    }

    /// <summary>The last round's columns if they leave out no pair that could ever profit, or else new ones.</summary>
    private CapacitatedColumns ColumnsFor(VolumeAlgorithm ascent, SearchContext context)
    {
        double[] toUnlimited = demand.Unlimited.Distances;
        bool IsFinal(double ceiling, int point) =>
            ceiling >= demand.BigM || ceiling >= demand.Weights[point] * toUnlimited[point];
        if (Relaxation?.Columns is { } last && last.Ceilings.Select(IsFinal).All(isFinal => isFinal))
            return last;

        int[] sites = Arrays.Range(_table.Count);
        int openSites = layout.Facilities.Length;
        return CapacitatedColumns.Of(demand, sites, ascent.Best, _parameters.RowReach, openSites, context);
    }
}
