namespace Varignon.Algorithms;

/// <summary>
/// A geometric cooling schedule for simulated annealing. Temperatures are shares of the mean cost of one site.
/// </summary>
/// <param name="Work">How long to anneal, in the units of work that the search using the schedule counts.</param>
/// <param name="Hot">The temperature at the start.</param>
/// <param name="Cold">The temperature at the end.</param>
internal readonly record struct AnnealingSchedule(double Work, double Hot, double Cold)
{
    /// <summary>One of <paramref name="parts"/> consecutive stretches of equal work, counted from 0.</summary>
    public AnnealingSchedule Part(int part, int parts) =>
        new(Work: Work / parts, Hot: At((double)part / parts), Cold: At((part + 1.0) / parts));

    /// <summary>The temperature when the share <paramref name="progress"/> of the work is done.</summary>
    public double At(double progress) => Hot * Math.Pow(Cold / Hot, progress);
}
