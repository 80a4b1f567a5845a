using System.Collections.Immutable;

namespace Varignon.Objectives;

/// <summary>The 0-1 knapsack problem in plain code, for rechecking bounds.</summary>
internal static class WholeKnapsackCheck
{
    /// <summary>
    /// The share of each item in the best choice of whole items. If finding it takes more than
    /// <paramref name="mostStates"/>, it is the best choice with one item split, which gains no less.
    /// </summary>
    /// <param name="items">No profit is negative, and every weight is positive.</param>
    /// <param name="capacity">The most weight to take.</param>
    /// <param name="mostStates">Limits the work.</param>
    public static (double[] Shares, bool IsWhole) Solve(
        (double Profit, double Weight)[] items,
        double capacity,
        int mostStates
    )
    {
        double RatioOf(int item) => items[item].Profit / items[item].Weight;
        int[] order = Arrays.Range(items.Length);
        Array.Sort(Array.ConvertAll(order, item => -RatioOf(item)), order);

        var shares = new double[items.Length];
        double room = capacity;
        int taken = 0;
        for (; taken < items.Length && items[order[taken]].Weight <= room; taken++)
        {
            shares[order[taken]] = 1;
            room -= items[order[taken]].Weight;
        }

        if (taken == items.Length)
            return (shares, IsWhole: true);

        // The items from rank low up to rank high have been allowed to differ from the greedy choice.
        double price = RatioOf(order[taken]);
        var best = new Choice(Room: room, Gain: 0, Changed: []);
        List<Choice> choices = [best];
        for (int low = taken, high = taken; choices.Count > 0 && high - low < items.Length; )
        {
            bool adds = low == 0 || (high < items.Length && high - taken <= taken - low);
            int item = adds ? order[high++] : order[--low];
            (double profit, double weight) = items[item];
            if (room * price - Math.Abs(profit - price * weight) <= best.Gain)
                continue;

            mostStates -= choices.Count;
            if (mostStates < 0)
            {
                shares[order[taken]] = room / items[order[taken]].Weight;
                return (shares, IsWhole: false);
            }

            int sign = adds ? 1 : -1;
            Choice Changed(Choice old) =>
                new(old.Room - sign * weight, old.Gain + sign * profit, old.Changed.Push(item));
            choices = Undominated(choices.Concat(choices.Select(Changed)));
            best = choices.Where(choice => choice.Room >= 0).Prepend(best).MaxBy(choice => choice.Gain)!;

            // Room can be filled no better than by the next item in, and made no cheaper than by the next one out.
            double ratioIn = high < items.Length ? RatioOf(order[high]) : 0;
            double ratioOut = low > 0 ? RatioOf(order[low - 1]) : double.PositiveInfinity;
            double target = best.Gain;
            choices.RemoveAll(choice => choice.Gain + choice.Room * (choice.Room >= 0 ? ratioIn : ratioOut) <= target);
        }

        foreach (int item in best.Changed)
            shares[item] = 1 - shares[item];
        return (shares, IsWhole: true);
    }

    /// <summary>The choices that gain more than any with more room.</summary>
    private static List<Choice> Undominated(IEnumerable<Choice> choices)
    {
        List<Choice> kept = [];
        foreach (Choice choice in choices.OrderByDescending(choice => choice.Room))
        {
            if (kept.Count == 0 || choice.Gain > kept[^1].Gain)
                kept.Add(choice);
        }

        return kept;
    }

    /// <summary>
    /// The room that a choice leaves, its gain over the greedy one, and the items in which they differ.
    /// </summary>
    private sealed record Choice(double Room, double Gain, ImmutableStack<int> Changed);
}
