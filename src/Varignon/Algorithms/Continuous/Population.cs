using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// Several annealing chains that copy patches from each other. They exchange plans only between epochs, so the result
/// does not depend on which thread runs which chain.
/// </summary>
internal static class Population
{
    /// <summary>Anneals from each start and returns each chain's best sites, the cheapest first. The work is per chain.</summary>
    public static double[][] Evolve(
        PointSet level,
        double[][] starts,
        double? fixedCost,
        AnnealingSchedule schedule,
        int epochs,
        Rng rng,
        SearchContext context
    )
    {
        Rng[] rngs = rng.Fork(starts.Length);
        var chains = new Annealer[starts.Length];
        double[][] plans = starts;
        for (int epoch = 0; epoch < epochs && (epoch == 0 || !context.Stopped); epoch++)
        {
            context.For(chains.Length, c =>
            {
                if (epoch == 0)
                {
                    chains[c] = Annealer.Start(level, starts[c], fixedCost, rngs[c]);
                    chains[c].Converge(1e-5, context);
                }

                bool alone = epoch < epochs / 4;
                chains[c].Run(schedule.Part(epoch, epochs), alone ? [] : [.. plans[..c], .. plans[(c + 1)..]], context);
                if (epoch == epochs - 1)
                    chains[c].Converge(1e-7, context);
            });
            plans = Array.ConvertAll(chains, chain => chain.Sites);
        }

        return [.. Arrays.Range(chains.Length).OrderBy(c => chains[c].Cost).Select(c => plans[c])];
    }
}
