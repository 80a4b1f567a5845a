using Varignon.Bounds;
using Varignon.Evaluation;
using Varignon.Running;
using Varignon.Search.Loaded;
using Varignon.Spaces;

namespace Varignon.Solving;

/// <summary>
/// Unwanted sites, as far from the nearest points as can be. Sites are placed one after the other, each at its best place
/// given the rest, and then moved in turn. Another site never lengthens a distance, so the best single site is a bound.
/// </summary>
internal sealed class AntiCentrumCampaign(Ground ground, int count, SiteList? start, Rng rng) : Campaign
{
    private readonly Instance _instance = ground.Instance;
    private readonly Tail _tail = Tail.Of(ground.Instance);
    private Spot[]? _plan;
    private double _value = double.NegativeInfinity;
    private double? _bound;
    private int _turns;

    public override double Objective => _value;

    public override double? Bound => _bound;

    private FarthestPlace Farthest => field ??= new(_instance, _tail);

    /// <summary>No plan with so many new sites does better: it is no better than any of its sites alone.</summary>
    public static double Ceiling(Instance instance, int count, double enough, double work, Effort effort)
    {
        var tail = Tail.Of(instance);
        SiteTable table = instance.IsListed
            ? SiteTables.Candidates(instance, effort)
            : SiteTables.Numbered(instance, [], effort).Table;
        double[] caps = table.Space.Nearest(Arrays.Range(table.Existing), effort).Distances;
        if (count == 0)
            return tail.Head(caps);
        return instance.IsListed
            ? Alone(table, tail, caps, Arrays.Range(table.Count)[table.Existing..], effort)
                .OrderDescending()
                .ElementAt(count - 1)
            : new FarthestPlace(instance, tail).Search(caps, [], enough, 0.5 * Plan.OptimalGap, work, effort).Ceiling;
    }

    public override void Search(double intensity, Effort effort)
    {
        Require.That(
            ground is not ListedGround { Space.IsComplete: false },
            "--objective anti-centrum needs a distance from every point to every site; fill in the matrix, or connect the network."
        );
        Require.That(
            _instance.Problem.Separation is null || _instance.HasGeometry,
            "--separation needs distances between sites, so it cannot go with --matrix or --network."
        );
        double attempts = ground is ListedGround few
            ? Math.Clamp(1e7 / ground.Points / few.Table.Count / count, 4, 40)
            : 4;
        for (
            int attempt = 0;
            attempt < (count < 2 ? 1 : Math.Ceiling(attempts * intensity)) && (_plan is null || !effort.Stopped);
            attempt++, _turns++
        )
        {
            // After the first go, the first site is a random one, which leads to other packings.
            List<Spot> plan = [.. _turns == 0 ? Subproblems.Start(ground, start, count, effort) : RandomSite()];
            while (
                plan.Count < count && Next(plan, effort.Within(effort.SecondsLeft / (count - plan.Count))) is { } spot
            )
                plan.Add(spot);
            for (int move = 0; move < 2 * count && plan.Count == count && count > 1 && !effort.Stopped; move++)
            {
                if (Next(plan[1..], effort) is { } moved)
                    plan = [.. plan[1..], moved];
            }

            Choice choice = Subproblems.Choose(ground, [.. plan], effort);
            if (
                plan.Count == count
                && Constraints.FirstTooClose(_instance, choice) is null
                && _tail.Head(Distances(plan, effort)) is var value
                && value > _value
            )
                (_plan, _value) = ([.. plan], value);
        }

        IsSolved = count < 2;
    }

    public override bool Prove(double intensity, double enough, Effort effort)
    {
        _bound = Math.Max(
            _value,
            Ceiling(_instance, count, double.NegativeInfinity, 3e8 * intensity, effort) * (1 + 1e-12)
        );
        return false;
    }

    public override Choice Best(Effort effort) =>
        Subproblems.Choose(
            ground,
            _plan
                ?? throw new NoPlanFoundException(
                    $"No {count} allowed places were found that keep --separation {_instance.Problem.Separation}, and none were ruled out; lower it, or the count."
                ),
            effort
        );

    public override Certificate? Certify() => new(ProofKind.Alone);

    private static double[] Alone(SiteTable table, Tail tail, double[] caps, int[] sites, Effort effort)
    {
        (double[] values, int[] all) = (new double[sites.Length], Arrays.Range(caps.Length));
        effort.For(sites.Length, k =>
        {
            var distances = new double[caps.Length];
            table.Space.Column(sites[k], all, distances);
            for (int i = 0; i < distances.Length; i++)
                distances[i] = double.MinNative(distances[i], caps[i]);
            values[k] = tail.Head(distances);
        });
        return values;
    }

    private Spot[] RandomSite() =>
        count == 0
            ? []
            :
            [
                ground is ListedGround listed
                    ? listed.At(listed.Table.Existing + rng.Next(listed.Table.Count - listed.Table.Existing))
                    : ((AnywhereGround)ground).AtPoint(rng.Next(ground.Points)),
            ];

    private double[] Distances(List<Spot> plan, Effort effort)
    {
        (Space space, int[] sites) = ground.SpaceTo([.. ground.Existing, .. plan]);
        return space.Nearest(sites, effort).Distances;
    }

    /// <summary>The best further site that keeps its distance from the others.</summary>
    private Spot? Next(List<Spot> plan, Effort effort)
    {
        double[] caps = Distances(plan, effort);
        if (ground is AnywhereGround anywhere)
        {
            double tolerance = count == 1 ? 0.1 * Plan.OptimalGap : 1e-4;
            return
                Farthest
                    .Search(
                        caps,
                        AnywhereGround.PositionsOf([.. ground.Existing, .. plan]),
                        double.NegativeInfinity,
                        tolerance,
                        3e8 / count,
                        effort
                    )
                    .Place
                    is { } place
                ? anywhere.New(place)
                : null;
        }

        var listed = (ListedGround)ground;
        int[] open = [.. Arrays.Range(listed.Table.Existing), .. plan.Select(spot => spot.Site)];
        int[] free =
        [
            .. Arrays
                .Range(listed.Table.Count)
                .Except(open)
                .Where(site => open.All(other => Constraints.AreApart(_instance, listed.Table, site, other))),
        ];
        return free.Length == 0
            ? null
            : listed.At(free.Zip(Alone(listed.Table, _tail, caps, free, effort)).MaxBy(site => site.Second).First);
    }
}
