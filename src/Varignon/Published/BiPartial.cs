using Varignon.Algorithms.Discrete;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Published;

/// <summary>
/// Owsinski's progressive merger ("The Bi-partial Version of the p-median / p-center Facility Location Problem and Some
/// Algorithmic Considerations", section 6). It starts with a site at every point and always merges the two clusters
/// with the highest r, the weight on distance at which the merger breaks even (his formula 10).
/// </summary>
internal static class BiPartial
{
    /// <summary>The table of travel costs may have the square of this many entries, which is 288 MB.</summary>
    private const long MaxCandidates = 6000;

    /// <summary>The r at which distance and site costs weigh the same, as they do in the objective.</summary>
    private const double EqualWeight = 0.5;

    /// <summary>The hybrid starts from partitions within this many sites of the one taken, to limit its time.</summary>
    private const int MaxCountDifference = 10;

    private static PropertyValue ThisMethod => Property.Method.SetTo("bi-partial");

    private static SettingValue Auto => new("auto");

    /// <summary>
    /// Takes the partition before r first falls below one half, or the one with the count asked for, and searches its
    /// neighbourhood. The <paramref name="hybrid"/> of his section 7 instead starts Maranzana's k-means-like procedure
    /// from each partition near that one, and keeps the best. An iteration is a merger up to the partition taken.
    /// </summary>
    public static (int[] Sites, int Iterations) Run(
        DiscreteSetup setup,
        bool hybrid,
        out Merger[] mergers,
        SearchContext context
    )
    {
        RequireApplicable(setup);
        (mergers, List<int[]> partitions) = MergeAll(setup, context);
        int? count = setup.Model.Opening.Count;
        int taken = StepToTake(mergers, count);
        int[] partition = partitions[taken];

        IEnumerable<int[]> improved;
        if (hybrid)
        {
            IEnumerable<int[]> starts = count is null ? PartitionsNear(partition, partitions) : [partition];
            improved = starts.Select(start => Maranzana.Run(setup, start, context).Sites);
        }
        else
        {
            improved = [Interchange.Hansen(setup, partition, context).Sites];
        }

        int[] best = improved.Prepend(partition).MinBy(sites => DiscreteMethods.Cost(setup, sites, context))!;
        return (best, taken);
    }

    private static void RequireApplicable(DiscreteSetup setup)
    {
        LocationModel model = setup.Model;
        Require.That(
            setup.Table.Existing == 0,
            ErrorCode.ConflictingSettings,
            $"{ThisMethod} merges sites away, so it cannot go with {Property.Existing}; use {Auto}."
        );
        Require.That(
            setup.Table.FixedCosts.Any(cost => cost > 0) || model.Cost.IsConcave,
            ErrorCode.MissingSetting,
            $"{ThisMethod} weighs distance against site costs; give {Property.SiteCost}."
        );

        long sites = setup.Table.Count;
        long clusters = Math.Min(model.Demand.Count, sites);
        Require.That(
            clusters * sites <= MaxCandidates * MaxCandidates,
            ErrorCode.TooLarge,
            $"{ThisMethod} keeps a table of all pairs, and is limited to {MaxCandidates:N0} candidates; use {Auto}."
        );
    }

    /// <summary>Every step and the sites after it. Step 0 is the start, which is given the highest r, 1.</summary>
    private static (Merger[] Steps, List<int[]> Partitions) MergeAll(DiscreteSetup setup, SearchContext context)
    {
        var clusters = new ProgressiveMerger(setup, context);
        List<Merger> steps = [clusters.Describe(r: 1)];
        List<int[]> partitions = [clusters.Sites];
        while (clusters.MergeBest() is { } r)
        {
            steps.Add(clusters.Describe(r));
            partitions.Add(clusters.Sites);
        }

        return ([.. steps], partitions);
    }

    /// <summary>The step that leaves this count, or without one, the last before a merger stops paying.</summary>
    private static int StepToTake(Merger[] steps, int? count)
    {
        int firstTooFar = Array.FindIndex(steps, step => count is null ? step.R < EqualWeight : step.Count < count);
        int taken = firstTooFar >= 0 ? firstTooFar - 1 : steps.Length - 1;
        if (taken < 0 || count < steps[taken].Count)
        {
            throw new NoPlanFoundException(
                ErrorCode.ConflictingSettings,
                $"{ThisMethod} passes through {steps[0].Count} to {steps[^1].Count} sites, not {count}; use {Auto}."
            );
        }

        return taken;
    }

    /// <summary>The partitions whose number of sites differs from this one's by up to about a half.</summary>
    private static IEnumerable<int[]> PartitionsNear(int[] partition, List<int[]> partitions)
    {
        int maxDifference = Math.Min(MaxCountDifference, 1 + partition.Length / 2);
        return partitions.Where(other => Math.Abs(other.Length - partition.Length) <= maxDifference);
    }
}
