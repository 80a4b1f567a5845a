using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// Several annealing chains that copy patches of sites from each other. They exchange solutions only between epochs,
/// so the result does not depend on which thread runs which chain.
/// </summary>
internal static class Population
{
    private static PopulationParameters Parameters => PopulationParameters.Default;

    /// <summary>
    /// Anneals one chain from each start, and returns the best sites of each chain, the cheapest first. The schedule's
    /// work is per chain, and is divided among the epochs.
    /// </summary>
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
        int isolatedEpochs = (int)(Parameters.IsolatedShare * epochs);
        double[][] solutions = starts;
        for (int epoch = 0; epoch < epochs; epoch++)
        {
            // The first epoch always runs, because it creates the chains.
            if (epoch > 0 && context.Stopped)
                break;
            context.For(chains.Length, chain => RunEpoch(chain, epoch));
            solutions = Array.ConvertAll(chains, chain => chain.Sites);
        }

        int[] cheapestFirst = [.. Arrays.Range(chains.Length).OrderBy(chain => chains[chain].Cost)];
        return Arrays.Pick(solutions, cheapestFirst);

        void RunEpoch(int chain, int epoch)
        {
            if (epoch == 0)
            {
                chains[chain] = Annealer.Start(level, starts[chain], fixedCost, rngs[chain]);
                chains[chain].Converge(Parameters.StartTolerance, context);
            }

            double[][] donors = epoch < isolatedEpochs ? [] : [.. solutions[..chain], .. solutions[(chain + 1)..]];
            chains[chain].Run(schedule.Part(epoch, epochs), donors, context);
            if (epoch == epochs - 1)
                chains[chain].Converge(Parameters.FinalTolerance, context);
        }
    }
}
