using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// The location set covering problem without load limits: the fewest sites that bring every point within the radius.
/// </summary>
/// <param name="model">Its count is free.</param>
/// <param name="radius">How far a site serves.</param>
/// <param name="start">Sites to begin from, at allowed places.</param>
/// <param name="rng">The source of all random choices.</param>
internal sealed class SetCoveringSolver(LocationModel model, double radius, Facility[] start, Rng rng) : AnytimeSolver
{
    private static readonly CoveringSolverParameters Parameters = CoveringSolverParameters.Default;

    private readonly Coverage _coverage = Coverage.Of(model.Sites, model.Demand.Indicators());
    private readonly double _sizeFactor = Parameters.SizeFactor(model.Demand.Count);

    // A solution has at least one site, even if no point needs it.
    private readonly int _fewestNew = model.ExistingCount == 0 ? 1 : 0;
    private readonly Incumbent<Facility[]> _incumbent = new();

    // The new sites that are proven to be needed, the verdict that says so, and the best proof without branching.
    private int? _needed;
    private Verdict? _verdict;
    private Certificate _certificate = new(ProofKind.Unavoidable);

    public override double Objective => _incumbent.Value;

    public override double? Bound => _needed + model.ExistingCount;

    public override Facility[] Facilities => _incumbent.Best!;

    private CoverFinder Finder => field ??= new(_coverage, rng.Fork(), onSolution: null);

    private CoverRelaxation Relaxation => field ??= new(_coverage, rng.Fork());

    private CoverDecision Prover => field ??= new(_coverage, rng.Fork());

    public override void Search(double intensity, SearchContext context)
    {
        if (_incumbent.Best is null)
            Begin(context);
        int stride = 1 + Facilities.Length / Parameters.StridesPerCover;
        int failed = 0;
        double lastWork = Finder.Work + Parameters.TurnWork * intensity;
        while (Facilities.Length > (_needed ?? _fewestNew) && stride > 0 && Finder.Work < lastWork && !context.Stopped)
        {
            // A count that has failed is asked for again only as the last step.
            while (stride > 1 && Facilities.Length - stride <= failed)
                stride /= 2;
            int count = Math.Max(_needed ?? _fewestNew, Facilities.Length - stride);
            double work = stride > 1 ? Parameters.SearchWork.Long : Parameters.SearchWork.Single;
            work *= intensity * _sizeFactor;
            Verdict verdict = Finder.Find(radius, count, Parameters.SearchBlur, Facilities, work, context);
            if (verdict.Needed > count)
                RaiseBound(verdict, context);
            if (verdict.Cover is { } fewer)
                Offer(fewer);
            else
                (failed, stride) = (count, stride / 2);
        }
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        _needed ??= _fewestNew;
        if (!_coverage.CanRefute)
            return false;
        if (!Finder.IsHard && Decide(intensity, context))
            return _needed < Facilities.Length;
        Relax(intensity, context);
        if (Finder.IsHard && Facilities.Length - _needed <= Parameters.BranchedGap * intensity)
            Decide(intensity, context);
        return _needed < Facilities.Length;
    }

    public override Solution Best(SearchContext context)
    {
        LocationModel counted = model with { Opening = OpeningRule.Exactly(Facilities.Length) };
        return DistanceTieBreaker.Shorten(counted, _coverage, Facilities, radius, mustServeAll: false, context);
    }

    public override Certificate? Certify()
    {
        double certified = _certificate.Kind == ProofKind.Covering ? _certificate.Limit + 1 : 0;
        bool hasBranched = _needed > Math.Max(_fewestNew, certified);
        return hasBranched ? _verdict!.AddedTo(_certificate, _needed!.Value - 1, Bound!.Value) : _certificate;
    }

    /// <summary>
    /// Asking first for far fewer keeps the subset small, and the relaxation then often says more than was asked.
    /// </summary>
    private static int NextCount(int needed, int found)
    {
        if (needed < found / Parameters.FirstProofDivisor)
            return found / Parameters.FirstProofDivisor;
        if (found - needed <= Parameters.ProofDivisor)
            return found - 1;
        return needed + (found - needed) / Parameters.ProofDivisor;
    }

    /// <summary>Asks for ever higher counts, to be settled by branching. False if one is left open.</summary>
    private bool Decide(double intensity, SearchContext context)
    {
        double work = Finder.IsHard ? Parameters.ProofWork.Hard : Parameters.ProofWork.Usual;
        work *= intensity * _sizeFactor;
        while (_needed < Facilities.Length && !context.Stopped)
        {
            int count = Finder.IsHard ? _needed.Value : NextCount(_needed.Value, Facilities.Length);
            Verdict verdict = Prover.Decide(
                radius,
                count,
                Parameters.FineBlur,
                Facilities,
                work,
                refute: true,
                context
            );
            RaiseBound(verdict, context);
            if (verdict.Cover is { } fewer)
                Offer(fewer);
            if (!verdict.Settles(count))
                return false;
        }

        return true;
    }

    private void Relax(double intensity, SearchContext context)
    {
        if (_needed >= Facilities.Length)
            return;
        double work = Parameters.RelaxationWork * intensity;
        CoverRelaxation.Result result = Relaxation.Solve(radius, Facilities, count: null, work, context);
        RaiseBound(new Verdict(Cover: null, Math.Ceiling(result.Bound), result.Multipliers), context);
    }

    private void Begin(SearchContext context)
    {
        Facility[] cover = _coverage.Extend(start, int.MaxValue, radius, context);
        CheckCoversAll(_coverage.Values(cover, context).Values);
        bool canShrink = model.Sites is ContinuousDomain && model.Demand.Count <= Parameters.MostShrunkPoints;
        while (canShrink && cover.Length > Parameters.FewestShrunk)
        {
            if (Recentred(cover[..(int)(Parameters.KeptShare * cover.Length)], context) is not { } fewer)
                break;
            cover = fewer;
        }

        if (Parameters.AffordsAllPoints(model.Sites, cover.Length))
            Finder.TakeAll();
        Offer(cover);
    }

    private void CheckCoversAll(double[] distances)
    {
        double worst = distances.Max();
        if (worst <= radius)
            return;
        Phrase who = $"The point {new PointName(Array.IndexOf(distances, worst))}";
        if (double.IsInfinity(worst))
        {
            throw new ImpossibleException(
                ErrorCode.OutOfReach,
                $"{who} reaches no site at all. Add one that it reaches, or give a {Property.Share} below 1."
            );
        }

        throw new ImpossibleException(
            ErrorCode.OutOfReach,
            $"{who} is {new DistanceText(worst)} from the nearest place that a site may have. "
                + $"{Advice.AtLeast(Property.Radius, worst)} would do, or a {Property.Share} below 1."
        );
    }

    /// <summary>
    /// Moves the sites to the centres of their points until they cover all; null if they do not soon.
    /// </summary>
    private Facility[]? Recentred(Facility[] facilities, SearchContext context)
    {
        int[] counted = Arrays.Where(model.Demand.Count, point => _coverage.Factors[point] > 0);
        for (int round = 0; round < Parameters.Shrinking.Rounds && !context.Stopped; round++)
        {
            facilities = _coverage.Recentre(facilities, counted, Parameters.Shrinking.Precision, context);
            if (_coverage.Values(facilities, context).Values.Max() <= radius)
                return facilities;
        }

        return null;
    }

    private void Offer(Facility[] cover) => _incumbent.Offer(cover, cover.Length + model.ExistingCount);

    /// <summary>Rounded to a certificate's digits, the multipliers may refute one site fewer than they did.</summary>
    private void RaiseBound(Verdict verdict, SearchContext context)
    {
        int needed = (int)Math.Min(verdict.Needed, Facilities.Length);
        if (needed <= (_needed ?? _fewestNew))
            return;
        double[] multipliers = verdict.Multipliers!;
        double scale = Certificate.Quantise(multipliers);
        for (int refuted = needed - 1; refuted >= Math.Max(needed - 2, _certificate.Limit); refuted--)
        {
            if (CoveringBound.Refutes(model.Sites, multipliers, _coverage.Factors, radius, refuted, context))
            {
                _certificate = Certificate.Of(ProofKind.Covering, multipliers, scale) with { Limit = refuted };
                break;
            }
        }

        _needed = needed;
        _verdict = verdict;
    }
}
