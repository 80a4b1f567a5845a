using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The step from the scores of new sites anywhere to a lower bound (docs/proofs.md). A site's <em>score</em> is its
/// gain less its fixed cost and its chord's intercept. One number, the <em>peak</em>, limits the scores of all chords.
/// </summary>
/// <remarks>
/// With a count, no score is above the peak. Without one, any number of sites could collect a positive score. Each may
/// then score only in proportion to what it costs at least, so that all together score a share of the solution's cost.
/// </remarks>
internal sealed class PeakBound
{
    /// <summary>
    /// All sites together count as costing this share of the multipliers more than they do, so that a site that costs
    /// nothing may have a score too. It is a constant because the recheck must use the solver's.
    /// </summary>
    private const double SurchargeShare = 0.01;

    private readonly LocationModel _model;
    private readonly ContinuousDomain _domain;
    private readonly double[] _multipliers;
    private readonly double _totalSurcharge;
    private readonly double _surchargePerSite;

    /// <summary>Takes one multiplier for each point of the demand, or of a coarse level if no bound is asked.</summary>
    public PeakBound(LocationModel model, ContinuousDomain domain, double[] multipliers)
    {
        _model = model;
        _domain = domain;
        _multipliers = multipliers;
        Chords = LoadChord.Of(model, domain.NewSite);

        // Some best solution has no more sites than points, apart from sites whose load is at a limit.
        FacilityData site = domain.NewSite;
        double sitesAtLimit = model.Demand.TotalLoad / (site.MinLoad > 0 ? site.MinLoad : site.Capacity);
        double mostSites = model.Demand.Count + (sitesAtLimit > 0 ? Math.Ceiling(sitesAtLimit) : 0);
        _totalSurcharge = SurchargeShare * multipliers.Sum(Math.Abs);
        _surchargePerSite = _totalSurcharge / mostSites;
    }

    /// <summary>The chords of a new site, of which the first costs most.</summary>
    public LoadChord[] Chords { get; }

    /// <summary>Whether a peak allows some chords a lower score than others.</summary>
    public bool WeighsChords => CountIsFree && Chords.Length > 1;

    private bool CountIsFree => _model.Opening.Count is null;

    /// <summary>The least that a new site with this chord costs, with its surcharge.</summary>
    public double LeastCost(LoadChord chord) => _domain.NewSite.FixedCost + chord.LeastCost + _surchargePerSite;

    /// <summary>The highest score that a peak allows a chord.</summary>
    public double AllowedScore(LoadChord chord, double peak) => peak > 0 ? peak * ShareOfPeak(chord) : peak;

    /// <summary>The lowest peak that allows a chord this score.</summary>
    public double PeakFor(LoadChord chord, double score) => score > 0 ? score / ShareOfPeak(chord) : score;

    /// <summary>The lower bound on the objective that follows if no score is above what the peak allows.</summary>
    public double Bound(double peak, SearchContext context)
    {
        FacilityTable existing = _domain.ToSolution([]).Table;
        double[] existingScores = KnapsackScores.Of(_model, existing, _multipliers, context);
        double withoutNewSites = Sum.Of(_multipliers) - Sum.Of(existingScores);
        double newSites = _model.Opening.Count ?? CapacitatedPeakSearch.FewestNewSites(_model, _domain, existing);
        double bound = withoutNewSites - newSites * peak;
        if (CountIsFree && peak > 0)
        {
            // The new sites of a solution of cost z score at most the rate times z and the surcharges.
            double rate = peak / LeastCost(Chords[0]);
            bound = (withoutNewSites - rate * _totalSurcharge) / (1 + rate);
        }

        return KnapsackScores.Safe(
            bound + KnapsackScores.Constant(_model),
            _multipliers,
            (int)newSites + existing.Count
        );
    }

    private double ShareOfPeak(LoadChord chord) =>
        CountIsFree && LeastCost(Chords[0]) > 0 ? LeastCost(chord) / LeastCost(Chords[0]) : 1;
}
