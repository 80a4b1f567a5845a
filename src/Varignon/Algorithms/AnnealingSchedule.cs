namespace Varignon.Algorithms;

/// <summary>A stretch of annealing. Temperatures are shares of one site's mean cost, and fall geometrically.</summary>
internal readonly record struct AnnealingSchedule(double Work, double Hot, double Cold)
{
    /// <summary>The part-th of so many equal parts.</summary>
    public AnnealingSchedule Part(int part, int parts) =>
        new(Work / parts, At((double)part / parts), At((part + 1.0) / parts));

    public double At(double progress) => Hot * Math.Pow(Cold / Hot, progress);
}
