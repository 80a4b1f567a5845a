using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.Lagrangian;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>
/// The objectives of <see cref="OrderedMedian"/>. Under any masses that fit into the tail, the objective is at least a plain weighted
/// sum, so a bound for that median problem is a bound here. For one site the right masses make it exact; for several,
/// they are the mean of the tails of the plans that answer them, and those plans are starts for the search as well.
/// </summary>
internal sealed class OrderedMedianSolver(DemandLevel ground, SolveOptions options, Rng rng) : AnytimeSolver
{
    private readonly Instance _instance = ground.Instance;
    private readonly OrderedMedian _tail = OrderedMedian.Of(ground.Instance);
    private Solution? _best;
    private double _value = double.PositiveInfinity;
    private double[]? _masses;
    private (double Bound, Certificate Certificate)? _proof;
    private int _answers;

    public override double Objective => _value;

    public override double? Bound => _proof?.Bound;

    private bool IsOneFreeSite =>
        ground is ContinuousLevel
        && _instance.Problem is { Count: 1, Existing: null, HasLoadLimits: false, MaxDistance: null };

    private OrderedMedianSearch Searcher => field ??= new(ground, ground.Existing, _tail, rng);

    public override void Search(double intensity, SearchContext context)
    {
        if (IsOneFreeSite)
        {
            if (_best is null)
                PlaceOneSite(context);
            return;
        }

        double all = Math.Max(Sum.Of(_tail.Masses), 1e-300);
        _masses ??= Array.ConvertAll(_tail.Masses, mass => mass * _tail.Total / all);
        int answers = (int)Math.Ceiling(intensity * Math.Clamp(50_000.0 / ground.Points, 3, 12));
        for (int k = 0; k < answers && (_best is null || !context.Stopped); k++)
        {
            if (
                Answer(noBound: true, 0.05, context.Within(0.3 * context.SecondsLeft)) is not { } choice
                || _instance.Problem.HasLoadLimits
            )
                continue;
            if (k == 0 || k == answers - 1)
                Improve(choice, 0.3 * intensity, context);
        }

        if (_instance.Problem.HasLoadLimits)
            return;
        if (
            options.Start is not null
            && _answers <= answers
            && Subproblems.Start(ground, options.Start, _best!.Open.Length - _instance.ExistingCount, context)
                is var given
            && given.Length + _instance.ExistingCount == _best.Open.Length
        )
            Improve(Subproblems.Choose(ground, given, context), 0.3, context);
        if (_answers <= answers && !_instance.Ruler.IsLimited && !context.Stopped)
            Improve(RoughCenter(context), 0.3 * intensity, context);
        Improve(_best!, intensity, context);
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        if (_value == 0)
            _proof = (0, new Certificate(ProofKind.Unavoidable));
        else
            Answer(noBound: false, Math.Min(intensity, 1), context);
        return !IsOneFreeSite && _proof is not null;
    }

    public override Solution Best(SearchContext context) => _best!;

    public override Certificate? Certify() => _proof?.Certificate;

    private void PlaceOneSite(SearchContext context)
    {
        var anywhere = (ContinuousLevel)ground;
        int[] counted = Arrays.Where(_tail.Count, point => _tail.Factors[point] > 0);
        PointSet points = new PointSet(anywhere.Geometry, anywhere.Positions, _tail.Factors).Subset(counted);
        double[] mean = points.Mean();
        points.Geometry.Project(mean);

        // Points spread over more than a hemisphere can have several hollows.
        IEnumerable<double[]> starts =
            points.Geometry.IsSphere && EllipsoidMethod.RadiusAround(points, mean) > 1
                ? Box.Around(points).Select(box => new TangentPlanes(points.Geometry, box).Centre.ToArray())
                : [];
        double[]? guess =
            points.Count > 5000 && starts.Any()
                ? BestForSample(points, _tail.Subset(counted), starts.Prepend(mean))
                : null;

        // Within 80 degrees of all points there is only the one hollow.
        bool isSampled = guess is not null && EllipsoidMethod.RadiusAround(points, guess) < 5.7;
        foreach (double[] start in isSampled ? [guess!] : starts.Prepend(mean))
        {
            var site = new OrderedMedianPoint(points, _tail.Subset(counted), [], context);
            Place place = site.Best(start, anywhere.Border, points.Count > 20_000 ? 1e-9 : 1e-13, isNear: isSampled)
                ?? anywhere.At(start).Place!;
            if (!Offer(Subproblems.Choose(ground, [anywhere.New(place)], context), context))
                continue;
            _masses = new double[_tail.Count];
            foreach ((int point, double mass) in counted.Zip(site.BalancedMasses()))
                _masses[point] = mass;
        }

        IsSolved = true;
    }

    /// <summary>The deepest hollow for an even sample of the points, together with the farthest from each start, on which a short tail depends.</summary>
    private static double[] BestForSample(PointSet points, OrderedMedian tail, IEnumerable<double[]> starts)
    {
        int step = points.Count / 2000;
        IEnumerable<int> farthest = starts.Select(start =>
            Enumerable.Range(0, points.Count).MaxBy(i => points.Geometry.Key(start, points[i]))
        );
        int[] rows = [.. Enumerable.Range(0, 2000).Select(k => k * step).Union(farthest)];
        var site = new OrderedMedianPoint(
            points.Subset(rows),
            tail.Subset(rows) with
            {
                Total = tail.Total / step,
            },
            [],
            SearchContext.Serial
        );
        return starts
            .Select(start => site.Best(start, null, 1e-4)!.Position)
            .MinBy(position => site.Cost(position, new double[points.Dims]))!;
    }

    /// <summary>Solves the median problem of the present masses, and moves them towards its plan's tail.</summary>
    private Solution? Answer(bool noBound, double intensity, SearchContext context)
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
                    ? Engine.Solve(median, plain, intensity, context)
                    : Subproblems.TrySolve(median, plain, intensity, context)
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

        Solution choice = Subproblems.Back(_instance, plan, context);
        var taken = new double[_tail.Count];
        Offer(choice, context);
        _tail.Of([.. plan.Assignments.Select(assignment => assignment.Distance)], taken);
        double step = 1.0 / (++_answers + 1);
        _masses = [.. _masses!.Zip(taken, (mass, now) => mass + step * (now - mass))];
        return choice;
    }

    /// <summary>A short tail is nearer to a center than to any median.</summary>
    private Solution RoughCenter(SearchContext context)
    {
        var center = new PCenterSolver(ground, _tail.Factors, _best!.Open.Length - _instance.ExistingCount, null, rng);
        center.Search(0.02, context.Within(0.2 * context.SecondsLeft));
        return center.Best(context.Within(0));
    }

    private void Improve(Solution choice, double intensity, SearchContext context)
    {
        Facility[] plan = Searcher.Improve(Subproblems.Spots(ground, choice), intensity, context);
        if (double.IsFinite(Searcher.Value(plan, context).Value))
            Offer(Subproblems.Choose(ground, plan, context), context);
    }

    private bool Offer(Solution choice, SearchContext context)
    {
        double value = Evaluator.Price(_instance, choice, context).Objective;
        if (value >= _value || choice.Open.Length < _best?.Open.Length)
            return false;
        (_best, _value) = (choice, value);
        return true;
    }
}
