using Varignon.Algorithms.Capacitated;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>One quasi-Newton ascent on the <see cref="SmoothedLagrangian"/> of a working set.</summary>
internal sealed class SmoothedAscent
{
    private static readonly ContinuousCapacitatedBoundParameters Parameters =
        ContinuousCapacitatedBoundParameters.Default;

    public required ContinuousLevel Level { get; init; }

    /// <summary>The multipliers to start from.</summary>
    public required double[] Multipliers { get; init; }

    /// <summary>The gains under those multipliers.</summary>
    public required CapacitatedGains Gains { get; init; }

    /// <summary>Each point's part of a solution's cost.</summary>
    public required double[] TypicalCosts { get; init; }

    /// <summary>The mean cost per site.</summary>
    public required double SiteCost { get; init; }

    /// <summary>The mean load per site.</summary>
    public required double SiteLoad { get; init; }

    /// <summary>As a share of a site's cost.</summary>
    public required double Temperature { get; init; }

    /// <summary>Returns better multipliers for the existing sites and these columns.</summary>
    public double[] Run(List<Column> workingSet, SearchContext context)
    {
        double rootOfTemperature = Math.Sqrt(Temperature);
        double[] blurs = Array.ConvertAll(TypicalCosts, cost => cost * Parameters.Blur * rootOfTemperature);
        List<Column>[] existing = Array.ConvertAll(Level.Existing, facility => ColumnsOf(facility, context));
        (Column Column, FacilityData Site)[] sites =
        [
            .. existing.SelectMany((columns, site) => columns.Select(column => (column, Level.Existing[site].Data))),
            .. workingSet.Select(column => (column, Level.Domain.NewSite)),
        ];

        double extraLoad = Parameters.OfferedExtraLoad * SiteLoad;
        var knapsacks = new SmoothedKnapsack[sites.Length];
        context.For(sites.Length, k => knapsacks[k] = Gains.Smoothed(sites[k].Column, sites[k].Site, extraLoad, blurs));
        var lagrangian = new SmoothedLagrangian
        {
            Knapsacks = knapsacks,
            ExistingChords = Array.ConvertAll(existing, columns => columns.Count),
            NewCount = Level.Model.Opening.Count,
            Softness = Temperature * SiteCost,
            Anchor = Multipliers,
            TypicalCosts = TypicalCosts,
            Pull = Parameters.Pull * rootOfTemperature,
        };

        double workPerEvaluation = knapsacks.Sum(knapsack => knapsack.Points.Length + Parameters.WorkPerKnapsack);
        double affordable = Parameters.WorkPerAscent / workPerEvaluation;
        int evaluations = (int)Math.Clamp(affordable, Parameters.MinimumEvaluations, Parameters.MaximumEvaluations);
        double[] inverseCurvatures = Array.ConvertAll(TypicalCosts, cost => cost * Temperature);
        return QuasiNewton.Maximise(
            (multipliers, gradient) => lagrangian.Evaluate(multipliers, gradient, context),
            Multipliers,
            inverseCurvatures,
            evaluations,
            context
        );
    }

    /// <summary>An existing site with each of the chords that score best for it.</summary>
    private List<Column> ColumnsOf(Facility existing, SearchContext context)
    {
        LoadChord[] chords = LoadChord.Of(Level.Model, existing.Data);
        List<Column> columns = [.. chords.Select(chord => new Column(existing.Place!.Position, chord))];
        if (columns.Count <= Parameters.ExistingChords)
            return columns;

        double[] scores = Gains.Scores(columns, existing.Data, context);
        IEnumerable<int> bestFirst = Arrays.Range(scores.Length).OrderBy(k => -scores[k]);

        // The last chord is that of an idle site, whose score stays 0 however the others fall.
        return [.. bestFirst.Take(Parameters.ExistingChords).Union([columns.Count - 1]).Select(k => columns[k])];
    }
}
