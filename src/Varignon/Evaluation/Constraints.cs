namespace Varignon.Evaluation;

/// <summary>A plan breaks a constraint. From the solver that is a bug; from a file, a false plan.</summary>
internal sealed class BrokenPlanException(string message) : Exception(message);

/// <summary>The constraints on who goes where.</summary>
internal static class Constraints
{
    /// <summary>Every point is served in full, and by one site.</summary>
    public static void CheckShares(Instance instance, Allotment served)
    {
        var totals = new double[instance.Demand.Count];
        for (int k = 0; k < served.Points.Length; k++)
        {
            if (served.Shares[k] != 1 || served.Sites[k] < 0) throw new BrokenPlanException($"The point '{instance.Demand.Ids[served.Points[k]]}' is not served whole by one site.");
            totals[served.Points[k]] += served.Shares[k];
        }

        if (Array.FindIndex(totals, total => Math.Abs(total - 1) > 1e-12) is >= 0 and var point)
            throw new BrokenPlanException($"The shares of the point '{instance.Demand.Ids[point]}' add up to {totals[point]}, not 1.");
    }
}
