using Varignon.Evaluation;
using Varignon.Location;
using Varignon.Running;
using Varignon.Search.Loaded;
using Varignon.Search.Tails;
using Varignon.Spaces;

namespace Varignon.Solving;

/// <summary>
/// The objectives of <see cref="Tail"/>. Under any masses that fit into the tail, the objective is at least a plain weighted
/// sum, so a bound for that median problem is a bound here. For one site the right masses make it exact; for several,
/// they are the mean of the tails of the plans that answer them, and those plans are starts for the search as well.
/// </summary>
internal sealed class CentrumCampaign(Ground ground, SolveOptions options, Rng rng) : Campaign
{
    private readonly Instance _instance = ground.Instance;
    private readonly Tail _tail = Tail.Of(ground.Instance);
    private Choice? _best;
    private double _value = double.PositiveInfinity;
    private double[]? _masses;
    private (double Bound, Certificate Certificate)? _proof;
    private int _answers;

    public override double Objective => _value;

    public override double? Bound => _proof?.Bound;

    private bool IsOneFreeSite =>
        ground is AnywhereGround
        && _instance.Problem is { Count: 1, Existing: null, HasLoadLimits: false, MaxDistance: null };

    private TailSearch Searcher => field ??= new(ground, ground.Existing, _tail, rng);

    public override void Search(double intensity, Effort effort)
    {
        if (IsOneFreeSite)
        {
            if (_best is null)
                PlaceOneSite(effort);
            return;
        }

        double all = Math.Max(Sum.Of(_tail.Masses), 1e-300);
        _masses ??= Array.ConvertAll(_tail.Masses, mass => mass * _tail.Total / all);
        int answers = (int)Math.Ceiling(intensity * Math.Clamp(50_000.0 / ground.Points, 3, 12));
        for (int k = 0; k < answers && (_best is null || !effort.Stopped); k++)
        {
            if (
                Answer(noBound: true, 0.05, effort.Within(0.3 * effort.SecondsLeft)) is not { } choice
                || _instance.Problem.HasLoadLimits
            )
                continue;
            if (k == 0 || k == answers - 1)
                Improve(choice, 0.3 * intensity, effort);
        }

        if (_instance.Problem.HasLoadLimits)
            return;
        if (
            options.Start is not null
            && _answers <= answers
            && Subproblems.Start(ground, options.Start, _best!.Open.Length - _instance.ExistingCount, effort)
                is var given
            && given.Length + _instance.ExistingCount == _best.Open.Length
        )
            Improve(Subproblems.Choose(ground, given, effort), 0.3, effort);
        if (_answers <= answers && !_instance.Ruler.IsLimited && !effort.Stopped)
            Improve(RoughCenter(effort), 0.3 * intensity, effort);
        Improve(_best!, intensity, effort);
    }

    public override bool Prove(double intensity, double enough, Effort effort)
    {
        if (_value == 0)
            _proof = (0, new Certificate(ProofKind.Unavoidable));
        else
            Answer(noBound: false, Math.Min(intensity, 1), effort);
        return !IsOneFreeSite && _proof is not null;
    }

    public override Choice Best(Effort effort) => _best!;

    public override Certificate? Certify() => _proof?.Certificate;

    private void PlaceOneSite(Effort effort)
    {
        var anywhere = (AnywhereGround)ground;
        int[] counted = Arrays.Where(_tail.Count, point => _tail.Factors[point] > 0);
        PointSet points = new PointSet(anywhere.Geometry, anywhere.Positions, _tail.Factors).Subset(counted);
        double[] mean = points.Mean();
        points.Geometry.Project(mean);

        // Points spread over more than a hemisphere can have several hollows.
        IEnumerable<double[]> starts =
            points.Geometry.IsSphere && Ellipsoid.RadiusAround(points, mean) > 1
                ? Bounds
                    .Box.Around(points)
                    .Select(box => new Bounds.TangentPlanes(points.Geometry, box).Centre.ToArray())
                : [];
        double[]? guess =
            points.Count > 5000 && starts.Any()
                ? BestForSample(points, _tail.Subset(counted), starts.Prepend(mean))
                : null;

        // Within 80 degrees of all points there is only the one hollow.
        bool isSampled = guess is not null && Ellipsoid.RadiusAround(points, guess) < 5.7;
        foreach (double[] start in isSampled ? [guess!] : starts.Prepend(mean))
        {
            var site = new TailSite(points, _tail.Subset(counted), [], effort);
            Place place = site.Best(start, anywhere.Border, points.Count > 20_000 ? 1e-9 : 1e-13, isNear: isSampled)
                ?? anywhere.At(start).Place!;
            if (!Offer(Subproblems.Choose(ground, [anywhere.New(place)], effort), effort))
                continue;
            _masses = new double[_tail.Count];
            foreach ((int point, double mass) in counted.Zip(site.BalancedMasses()))
                _masses[point] = mass;
        }

        IsSolved = true;
    }

    /// <summary>The deepest hollow for an even sample of the points, together with the farthest from each start, on which a short tail depends.</summary>
    private static double[] BestForSample(PointSet points, Tail tail, IEnumerable<double[]> starts)
    {
        int step = points.Count / 2000;
        IEnumerable<int> farthest = starts.Select(start =>
            Enumerable.Range(0, points.Count).MaxBy(i => points.Geometry.Key(start, points[i]))
        );
        int[] rows = [.. Enumerable.Range(0, 2000).Select(k => k * step).Union(farthest)];
        var site = new TailSite(
            points.Subset(rows),
            tail.Subset(rows) with
            {
                Total = tail.Total / step,
            },
            [],
            Effort.Serial
        );
        return starts
            .Select(start => site.Best(start, null, 1e-4)!.Position)
            .MinBy(position => site.Cost(position, new double[points.Dims]))!;
    }

    /// <summary>Solves the median problem of the present masses, and moves them towards its plan's tail.</summary>
    private Choice? Answer(bool noBound, double intensity, Effort effort)
    {
        double[] stored = [.. _masses!];
        double scale = Certificate.Quantise(stored);
        Problem median = Subproblems.Median(_instance, _tail.WeightsBelow(stored));
        var plain = new SolveOptions { NoBound = noBound, Seed = options.Seed + _answers };
        if (IsOneFreeSite)
            median = median with { Forbidden = null, Within = null };
        if (
            (
                _best is null
                    ? Engine.Solve(median, plain, intensity, effort)
                    : Subproblems.TrySolve(median, plain, intensity, effort)
            )
            is not { } plan
        )
            return null;
        if (plan.Bound is { } bound && !(_proof?.Bound >= bound))
            _proof = (
                bound,
                Certificate.Of(ProofKind.Masses, stored, scale, Arrays.Range(stored.Length)) with
                {
                    Inner = plan.Certificate,
                    Branching = plan.Certificate!.Branching,
                }
            );
        if (IsOneFreeSite)
            return null;

        Choice choice = Subproblems.Back(_instance, plan, effort);
        var taken = new double[_tail.Count];
        Offer(choice, effort);
        _tail.Of([.. plan.Assignments.Select(assignment => assignment.Distance)], taken);
        double step = 1.0 / (++_answers + 1);
        _masses = [.. _masses!.Zip(taken, (mass, now) => mass + step * (now - mass))];
        return choice;
    }

    /// <summary>A short tail is nearer to a center than to any median.</summary>
    private Choice RoughCenter(Effort effort)
    {
        var center = new CenterCampaign(ground, _tail.Factors, _best!.Open.Length - _instance.ExistingCount, null, rng);
        center.Search(0.02, effort.Within(0.2 * effort.SecondsLeft));
        return center.Best(effort.Within(0));
    }

    private void Improve(Choice choice, double intensity, Effort effort)
    {
        Spot[] plan = Searcher.Improve(Subproblems.Spots(ground, choice), intensity, effort);
        if (double.IsFinite(Searcher.Value(plan, effort).Value))
            Offer(Subproblems.Choose(ground, plan, effort), effort);
    }

    private bool Offer(Choice choice, Effort effort)
    {
        double value = Evaluator.Price(_instance, choice, effort).Objective;
        if (value >= _value || choice.Open.Length < _best?.Open.Length)
            return false;
        (_best, _value) = (choice, value);
        return true;
    }
}
