namespace Varignon.Algorithms.Covering;

/// <summary>The tuning of <see cref="CoverRelaxation"/>. A place that pays its way is worth 1.</summary>
internal sealed record CoverRelaxationParameters
{
    public static CoverRelaxationParameters Default { get; } = new();

    /// <summary>The first rows, for each facility of a solution. A few keep the first rounds cheap.</summary>
    public int FirstRowsPerSite { get; init; } = 4;

    /// <summary>Rounds before the restricted problem is trusted to say that no better bound is to be had.</summary>
    public int LeastRounds { get; init; } = 2;

    /// <summary>Rounds after which a small problem, whose work never runs out, has converged.</summary>
    public int MostRounds { get; init; } = 40;

    /// <summary>Restarts of the linear program in a round. More converge further on rows that will change.</summary>
    public int RunsPerRound { get; init; } = 3;

    /// <summary>Steps between restarts.</summary>
    public int StepsPerRun { get; init; } = 100;

    /// <summary>The worth from which a place without a share is kept, since it may soon get one.</summary>
    public double KeptWorth { get; init; } = 0.93;

    /// <summary>The cover up to which a row without a multiplier is kept, for the same reason.</summary>
    public double KeptCover { get; init; } = 1.15;

    /// <summary>
    /// Rounds for which other rows and columns are kept. Dropped at once, they would come and go for ever.
    /// </summary>
    public int IdleRounds { get; init; } = 5;

    /// <summary>Points per facility up to which a list's problem starts with all its rows and columns.</summary>
    public double AllRowsPerSite { get; init; } = 100;

    /// <summary>What a point's cover must lack of 1 for it to become a row. Less is within the error.</summary>
    public double LeastLack { get; init; } = 0.03;

    /// <summary>Points that a round examines for new rows, which keeps it cheap on a large demand.</summary>
    public int ExaminedPerRound { get; init; } = 20_000;

    /// <summary>The multiplier of a row that is in no set: just enough for a place that covers only it.</summary>
    public double LoneRow { get; init; } = 1.1;

    /// <summary>The share of the next whole number that a bound must reach for a repair to be tried.</summary>
    public double RepairFrom { get; init; } = 0.96;

    /// <summary>Passes of a repair. Each prices once more, and gains less than the one before.</summary>
    public int RepairPasses { get; init; } = 6;

    /// <summary>The share that a bound gives away, so that it survives the rounding of a certificate.</summary>
    public double Margin { get; init; } = 1e-6;

    /// <summary>Work counted for measuring a point against a place or a box.</summary>
    public double WorkPerPair { get; init; } = 15;

    /// <summary>Work counted for indexing a place.</summary>
    public double WorkPerPlace { get; init; } = 400;
}
