using Varignon.Algorithms;
using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Published;

/// <summary>
/// Runs a chain of the published methods that place sites anywhere. Friedman and Killian's start from random points.
/// </summary>
internal sealed class ContinuousMethods(
    LocationModel model,
    ContinuousDomain domain,
    MethodChain chain,
    SearchContext context
)
{
    private readonly WeberModel _weber = new(model, domain, context);

    private int Count => model.Opening.Count!.Value;

    private PointSet Points => _weber.Points;

    private bool IsConstrained => model.HasLoadLimits || domain.Region is not null || domain.Reach is not null;

    private ContinuousLevel Level => field ??= ContinuousLevel.Of(model, domain);

    public MethodResult Run(RunSettings settings)
    {
        string[] links = chain.Links;
        Require.Given(
            model.Opening.Count is not null,
            Property.Count,
            $"{MethodChain.Mention(links[0])} needs the number of sites; give {Property.AnyCount}."
        );
        Require.That(
            !IsConstrained || !IgnoresConstraints(links[^1]),
            ErrorCode.ConflictingSettings,
            $"{MethodChain.Mention(links[^1])} knows no load limits, reach or forbidden areas; use auto, flow-median "
                + $"or swarm."
        );
        if (!IsConstrained && (Count == 0 || Count >= Points.Count))
            return new MethodResult(Allocated(_weber.OnPlaces(Count)), new int[links.Length]);
        if (Array.Find(links, IgnoresConstraints) is { } plain)
        {
            Require.That(
                Count > 0 && Count <= Points.Count,
                ErrorCode.ConflictingSettings,
                $"{MethodChain.Mention(plain)} needs fewer sites than places; leave it out of the chain."
            );
        }

        if (!links.All(IgnoresConstraints))
            new LoadFeasibility(model).CheckTotals();
        double[] given = settings.Start is null ? [] : _weber.PositionsOf(settings.Start);
        var rng = new Rng(settings.Seed);
        return chain.BestOfRestarts(settings, isFirst => RunChain(isFirst ? given : [], rng), context)
            ?? throw new NoPlanFoundException(
                ErrorCode.LoadLimits,
                $"{MethodChain.Mention(chain.Name)} found no plan that meets every constraint; try "
                    + $"{Property.Restarts}, or {MethodChain.Auto}."
            );
    }

    private static bool IgnoresConstraints(string link) => link is "compass" or "lloyd";

    private (MethodResult? Result, double Cost) RunChain(double[] sites, Rng rng)
    {
        var iterations = new int[chain.Links.Length];
        Layout? layout = null;
        foreach ((int link, string name) in chain.Links.Index())
        {
            if (IgnoresConstraints(name))
            {
                double[] start = FilledUp(sites, rng);
                (sites, iterations[link]) =
                    name == "compass" ? Compass.Run(Points, start, context) : Lloyd.Run(Points, start, context);
                layout = null;
                continue;
            }

            FlowMedian.Mover mover =
                name == "flow-median"
                    ? FlowMedian.ToMedian(Level)
                    : Swarm.Mover(Level, filter: name == "swarm-filter", context);
            (layout, iterations[link]) = FlowMedian.Run(
                Level,
                FlowMedian.Start(Level, sites, Count, rng),
                mover,
                rng,
                context
            );
            sites = Facility.PositionsOf(layout.Facilities.Where(facility => !facility.IsExisting));
        }

        if (layout is null)
            return (
                new MethodResult(Allocated(sites), iterations),
                _weber.Objective(Points.Cost(sites, context), Count)
            );
        return (layout.IsFeasible ? new MethodResult(Level.ToSolution(layout), iterations) : null, layout.Score);
    }

    private double[] FilledUp(double[] sites, Rng rng)
    {
        int[] drawn = ContinuousStarts.Uniform(Points.Count, Count - sites.Length / Points.Dims, rng);
        return [.. sites, .. PointSet.Gather(Points.Positions, Points.Dims, drawn)];
    }

    private Solution Allocated(double[] sites) =>
        FixedSiteAllocation.Allocate(model, _weber.ToSolution(sites, context), context);
}
