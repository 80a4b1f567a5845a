namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The tuning of <see cref="PeakSearch"/>. It decides how fast and how tight the ceiling is, never whether it is valid.
/// Work is counted in discs looked at.
/// </summary>
internal sealed record PeakSearchParameters
{
    public static PeakSearchParameters Default { get; } = new();

    /// <summary>
    /// The size of a patch, as a share of the mean radius around it. Smaller patches report more peaks, and take
    /// longer to settle.
    /// </summary>
    public double PatchShare { get; init; } = 0.1;

    /// <summary>
    /// The tolerance in a patch, as a share of its best gain's rise above the floor. A patch far above the floor will
    /// be seen again with better radii, so it is not worth pinning down.
    /// </summary>
    public double RiseTolerance { get; init; } = 0.15;

    /// <summary>
    /// The boxes that are searched in parallel. There are enough to keep all threads busy, and their number is fixed
    /// so that the result does not depend on the threads.
    /// </summary>
    public int Tasks { get; init; } = 48;

    /// <summary>
    /// The discs that reach a box are copied only if they are at most this share, or it would not pay.
    /// </summary>
    public double CopyShare { get; init; } = 0.8;

    /// <summary>The work charged for a box apart from its discs, so that boxes with few discs count too.</summary>
    public int WorkPerBox { get; init; } = 50;

    /// <summary>The work that each task may do, however few the points. It ends a search on a wide plateau.</summary>
    public double BaseWork { get; init; } = 2e7;

    /// <summary>The further work that each task may do per point, as more points put more discs in each box.</summary>
    public double WorkPerPoint { get; init; } = 1e4;

    /// <summary>The most times that a search which ran out of work is repeated with a wider tolerance.</summary>
    public int Retries { get; init; } = 8;

    /// <summary>The factor on the tolerance at each retry. A larger one ends sooner, with a looser ceiling.</summary>
    public double RetryWidening { get; init; } = 20;

    /// <summary>The share of its time after which the search hurries, so that it can finish.</summary>
    public double HurriedTime { get; init; } = 0.5;

    /// <summary>The least tolerance from then on, as a share of the floor.</summary>
    public double HurriedTolerance { get; init; } = 0.02;

    /// <summary>The share of its time after which the search is late, and gives up more to finish.</summary>
    public double LateTime { get; init; } = 0.8;

    /// <summary>The least tolerance from then on, as a share of the floor.</summary>
    public double LateTolerance { get; init; } = 0.1;

    /// <summary>The least tolerance once the time is up, as a share of the floor.</summary>
    public double OvertimeTolerance { get; init; } = 0.5;
}
