using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>
/// Unwanted sites, as far from the nearest points as can be. Sites are placed one after the other, each at its best place
/// given the rest, and then moved in turn. Another site never lengthens a distance, so the best single site is a bound.
/// </summary>
internal sealed class AntiCentrumSolver(DemandLevel ground, int count, SiteList? start, Rng rng) : AnytimeSolver
{
    private readonly Instance _instance = ground.Instance;
    private readonly OrderedMedian _tail = OrderedMedian.Of(ground.Instance);
    private Facility[]? _plan;
    private double _value = double.NegativeInfinity;
    private double? _bound;
    private int _turns;

    public override double Objective => _value;

    public override double? Bound => _bound;

    private ObnoxiousSiteSearch Farthest => field ??= new(_instance, _tail);

    /// <summary>No plan with so many new sites does better: it is no better than any of its sites alone.</summary>
    public static double Ceiling(Instance instance, int count, double enough, double work, SearchContext context)
    {
        var tail = OrderedMedian.Of(instance);
        FacilityTable table = instance.IsListed
            ? SiteTables.Candidates(instance, context)
            : SiteTables.Numbered(instance, [], context).Table;
        double[] caps = table.Space.Nearest(Arrays.Range(table.Existing), context).Distances;
        if (count == 0)
            return tail.Head(caps);
        return instance.IsListed
            ? Alone(table, tail, caps, Arrays.Range(table.Count)[table.Existing..], context)
                .OrderDescending()
                .ElementAt(count - 1)
            : new ObnoxiousSiteSearch(instance, tail)
                .Search(caps, [], enough, 0.5 * Tolerances.OptimalGap, work, context)
                .Ceiling;
    }

    public override void Search(double intensity, SearchContext context)
    {
        Require.That(
            ground is not DiscreteLevel { Space.IsComplete: false },
            "--objective anti-centrum needs a distance from every point to every site; fill in the matrix, or connect the network."
        );
        Require.That(
            _instance.Problem.Separation is null || _instance.HasGeometry,
            "--separation needs distances between sites, so it cannot go with --matrix or --network."
        );
        double attempts = ground is DiscreteLevel few
            ? Math.Clamp(1e7 / ground.Points / few.Table.Count / count, 4, 40)
            : 4;
        for (
            int attempt = 0;
            attempt < (count < 2 ? 1 : Math.Ceiling(attempts * intensity)) && (_plan is null || !context.Stopped);
            attempt++, _turns++
        )
        {
            // After the first go, the first site is a random one, which leads to other packings.
            List<Facility> plan = [.. _turns == 0 ? Subproblems.Start(ground, start, count, context) : RandomSite()];
            while (
                plan.Count < count
                && Next(plan, context.Within(context.SecondsLeft / (count - plan.Count))) is { } facility
            )
                plan.Add(facility);
            for (int move = 0; move < 2 * count && plan.Count == count && count > 1 && !context.Stopped; move++)
            {
                if (Next(plan[1..], context) is { } moved)
                    plan = [.. plan[1..], moved];
            }

            Solution choice = Subproblems.Choose(ground, [.. plan], context);
            if (
                plan.Count == count
                && Constraints.FirstTooClose(_instance, choice) is null
                && _tail.Head(Distances(plan, context)) is var value
                && value > _value
            )
                (_plan, _value) = ([.. plan], value);
        }

        IsSolved = count < 2;
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        _bound = Math.Max(
            _value,
            Ceiling(_instance, count, double.NegativeInfinity, 3e8 * intensity, context) * (1 + 1e-12)
        );
        return false;
    }

    public override Solution Best(SearchContext context) =>
        Subproblems.Choose(
            ground,
            _plan
                ?? throw new NoPlanFoundException(
                    $"No {count} allowed places were found that keep --separation {_instance.Problem.Separation}, and none were ruled out; lower it, or the count."
                ),
            context
        );

    public override Certificate? Certify() => new(ProofKind.Alone);

    private static double[] Alone(
        FacilityTable table,
        OrderedMedian tail,
        double[] caps,
        int[] sites,
        SearchContext context
    )
    {
        (double[] values, int[] all) = (new double[sites.Length], Arrays.Range(caps.Length));
        context.For(sites.Length, k =>
        {
            var distances = new double[caps.Length];
            table.Space.Column(sites[k], all, distances);
            for (int i = 0; i < distances.Length; i++)
                distances[i] = double.MinNative(distances[i], caps[i]);
            values[k] = tail.Head(distances);
        });
        return values;
    }

    private Facility[] RandomSite() =>
        count == 0
            ? []
            :
            [
                ground is DiscreteLevel listed
                    ? listed.At(listed.Table.Existing + rng.Next(listed.Table.Count - listed.Table.Existing))
                    : ((ContinuousLevel)ground).AtPoint(rng.Next(ground.Points)),
            ];

    private double[] Distances(List<Facility> plan, SearchContext context)
    {
        (Space space, int[] sites) = ground.SpaceTo([.. ground.Existing, .. plan]);
        return space.Nearest(sites, context).Distances;
    }

    /// <summary>The best further site that keeps its distance from the others.</summary>
    private Facility? Next(List<Facility> plan, SearchContext context)
    {
        double[] caps = Distances(plan, context);
        if (ground is ContinuousLevel anywhere)
        {
            double tolerance = count == 1 ? 0.1 * Tolerances.OptimalGap : 1e-4;
            return
                Farthest
                    .Search(
                        caps,
                        ContinuousLevel.PositionsOf([.. ground.Existing, .. plan]),
                        double.NegativeInfinity,
                        tolerance,
                        3e8 / count,
                        context
                    )
                    .Place
                    is { } place
                ? anywhere.New(place)
                : null;
        }

        var listed = (DiscreteLevel)ground;
        int[] open = [.. Arrays.Range(listed.Table.Existing), .. plan.Select(facility => facility.Site)];
        int[] free =
        [
            .. Arrays
                .Range(listed.Table.Count)
                .Except(open)
                .Where(site => open.All(other => Constraints.AreApart(_instance, listed.Table, site, other))),
        ];
        return free.Length == 0
            ? null
            : listed.At(free.Zip(Alone(listed.Table, _tail, caps, free, context)).MaxBy(site => site.Second).First);
    }
}
