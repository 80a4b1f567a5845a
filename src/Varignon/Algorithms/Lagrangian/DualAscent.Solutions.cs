using Varignon.Algorithms.Discrete;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

// The ways from a solution to multipliers, and from multipliers back to a solution.
internal sealed partial class DualAscent
{
    /// <summary>
    /// First multipliers, between what each row pays at its nearest and at its second-nearest site of a good solution.
    /// Every site gets about the same score, a little below the least that closing any site would lose.
    /// </summary>
    /// <param name="nearest">Each row's two nearest sites.</param>
    /// <param name="costAt">What a row pays at a distance.</param>
    /// <param name="prices">Each site's fixed cost.</param>
    /// <param name="countIsFree">Whether any number of sites may open, in which case the common score is 0.</param>
    /// <param name="siteCost">The mean cost of a site.</param>
    public static double[] Between(
        NearRows nearest,
        Func<int, double, double> costAt,
        double[] prices,
        bool countIsFree,
        double siteCost
    )
    {
        // A row's room is how far its multiplier may rise above its cost. A site's loss is the room of its rows.
        int rows = nearest.Beyond.Length;
        var multipliers = new double[rows];
        var rooms = new double[rows];
        var losses = new double[prices.Length];
        double roomByMeanCost = Parameters.MaxRoomPerMeanCost * siteCost * prices.Length / rows;
        for (int row = 0; row < rows; row++)
        {
            double firstCost = costAt(row, nearest.At(row, 0));
            double secondCost = costAt(row, nearest.At(row, 1));
            double maxRoom = Math.Max(Parameters.MaxRoomPerRowCost * firstCost, roomByMeanCost);
            multipliers[row] = firstCost;
            rooms[row] = Math.Min(secondCost - firstCost, maxRoom);

            int site = NearestSite(nearest, row);
            if (site >= 0)
                losses[site] += rooms[row];
        }

        // The rows of a site all use the same share of their room, which brings the site's score to the level.
        double level = countIsFree || prices.Length == 0 ? 0 : FirstLevel(losses, prices);
        for (int row = 0; row < rows; row++)
        {
            int site = NearestSite(nearest, row);
            if (site >= 0 && rooms[row] > 0)
                multipliers[row] += Math.Clamp((level + prices[site]) / losses[site], 0, 1) * rooms[row];
        }

        return multipliers;
    }

    /// <summary>
    /// Turns a relaxed solution into a nearly integral one. The more open a column is, the cheaper it is made, by a
    /// reward that grows to a good part of a site's cost. Returns the columns that are most open at the end.
    /// </summary>
    public static int[] RoundFractional(
        SparseCostMatrix matrix,
        double[] multipliers,
        double siteCost,
        int steps,
        Rng rng,
        SearchContext context
    )
    {
        var ascent = new DualAscent(matrix, multipliers, onceEach: true);
        var rewardFactors = new double[matrix.Columns];
        for (int column = 0; column < rewardFactors.Length; column++)
            rewardFactors[column] = 1 + Parameters.RewardNoise * rng.NextDouble();

        for (int step = 0; step < steps && !context.Stopped; step++)
        {
            double progress = step / (steps - 1.0);
            double reward = Parameters.FirstReward * siteCost * Math.Pow(Parameters.RewardGrowth, progress);
            double temperature = reward / Parameters.RewardPerTemperature;
            ascent.Sweep(temperature);
            ascent.Stretch(temperature);
            ascent.RewardOpenness(reward, rewardFactors);
            ascent.Extrapolate(Parameters.RoundingMomentum);
        }

        return ascent.MostOpen();
    }

    /// <summary>The most open columns: as many as the count or, if that is free, as the total openness.</summary>
    public int[] MostOpen()
    {
        int[] columns = Arrays.Range(_openness.Length);
        int wanted = _count ?? (int)Math.Round(_openness.Sum());
        int taken = Math.Min(columns.Length, wanted);
        if (taken > 0)
            Selection.Partition(_openness.ToArray(), columns.AsSpan(), columns.Length - taken);
        return columns[^taken..];
    }

    /// <summary>A row's nearest site, or -1 if it reaches none.</summary>
    private static int NearestSite(NearRows nearest, int row) =>
        nearest.Start[row] < nearest.Start[row + 1] ? nearest.Site[nearest.Start[row]] : -1;

    /// <summary>A score that nearly every site can reach within its rows' room.</summary>
    private static double FirstLevel(double[] losses, double[] fixedCosts)
    {
        IEnumerable<double> scores = losses.Select((loss, site) => Parameters.LevelLossShare * loss - fixedCosts[site]);
        return scores.Order().ElementAt(losses.Length / Parameters.SitesPerLevelOutlier);
    }

    /// <summary>A fully open column keeps its fixed cost, and others pay more by the reward that they miss.</summary>
    private void RewardOpenness(double reward, double[] rewardFactors)
    {
        for (int column = 0; column < _fixedCosts.Length; column++)
        {
            double closedness = 1 - Math.Min(1, _openness[column]);
            _fixedCosts[column] = _matrix.FixedCost[column] + reward * rewardFactors[column] * closedness;
        }
    }
}
