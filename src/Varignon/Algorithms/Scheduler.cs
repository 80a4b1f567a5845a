using System.Diagnostics;
using Varignon.Runtime;

namespace Varignon.Algorithms;

/// <summary>
/// Spends a run's effort on a solver. The default work comes first. Under a time limit or a gap, the search and the
/// bound then get further turns, with most of the time going to whichever has lately closed the gap faster.
/// </summary>
internal sealed class Scheduler(AnytimeSolver solver, RunSettings settings, SearchContext context)
{
    private static readonly SchedulerParameters Parameters = SchedulerParameters.Default;

    private readonly double _enough = Math.Max(settings.Gap ?? 0, Tolerances.TargetGap);
    private readonly Side _search = new("searching") { Intensity = settings.Intensity };
    private readonly Side _proof = new("proving")
    {
        Intensity = Math.Max(settings.LeastProofIntensity, settings.Intensity),
        IsSpent = settings.NoBound,
    };

    /// <summary>
    /// The objective of a solution from elsewhere that will be reported in place of the solver's. The gap is then
    /// measured from it, and the solver runs only for the sake of the bound.
    /// </summary>
    public double? Reported { get; init; }

    private double? Bound => settings.NoBound ? null : solver.Bound;

    private double AbsoluteGap => Math.Abs(solver.Objective - (Bound ?? 0));

    private bool IsCloseEnough =>
        Bound is { } bound
        && double.IsFinite(solver.Objective)
        && Tolerances.GapOf(Reported ?? solver.Objective, bound) <= _enough;

    private bool IsOptimal =>
        solver.Bound is { } bound && Tolerances.GapOf(solver.Objective, bound) <= Tolerances.TargetGap;

    public void Run()
    {
        if (settings.IsOverdue is not { } isOverdue)
        {
            TakeTurns(context);
            return;
        }

        try
        {
            TakeTurns(context.Abandoning(() => (Reported is not null || solver.HasSolution) && isOverdue()));
        }
        catch (OverdueException)
        {
            // The solver still holds its best solution and bound.
        }
    }

    private void TakeTurns(SearchContext whole)
    {
        SearchContext first = _proof.IsSpent ? whole : whole.Within(Parameters.FirstSearchShare * context.SecondsLeft);
        TakeTurn(_search, first);
        int restarts = Reported is null ? settings.Restarts ?? 1 : 1;
        for (int run = 1; run < restarts && !first.Stopped && !solver.IsSolved; run++)
            TakeTurn(_search, first);
        if (!_proof.IsSpent && !context.Cancelled && !IsCloseEnough)
            TakeTurn(_proof, whole);

        while (settings.GoesOn && !context.Stopped && !IsCloseEnough && !IsOptimal && NextSide() is { } side)
        {
            double affordable = Parameters.TurnShare * context.SecondsLeft / side.LastSeconds;
            double growth = Math.Clamp(affordable, Parameters.Growth.Least, Parameters.Growth.Most);
            side.Intensity = Math.Clamp(side.Intensity * growth, Parameters.Intensity.Least, Parameters.Intensity.Most);
            TakeTurn(side, whole);
        }
    }

    private Side? NextSide()
    {
        _search.IsSpent |= solver.IsSolved;
        if (!IsLive(_search))
            return IsLive(_proof) ? _proof : null;
        if (!IsLive(_proof))
            return _search;

        // Without a deadline the turns alternate, so that the result does not depend on the clock.
        if (!context.HasDeadline)
            return _proof.Turns <= _search.Turns ? _proof : _search;

        double rates = _search.Rate + _proof.Rate;
        double share =
            rates > 0
                ? Math.Clamp(_search.Rate / rates, Parameters.SearchShare.Least, Parameters.SearchShare.Most)
                : Parameters.IdleSearchShare;
        return _search.Seconds < share * (_search.Seconds + _proof.Seconds) ? _search : _proof;
    }

    private bool IsLive(Side side) => !side.IsSpent && (context.HasDeadline || side.IdleTurns < Parameters.IdleTurns);

    private void TakeTurn(Side side, SearchContext within)
    {
        solver.Improved = () => Report(side);
        Report(side);
        long started = Stopwatch.GetTimestamp();
        double gapBefore = AbsoluteGap;
        if (side == _search)
            solver.Search(side.Intensity, within);
        else
            side.IsSpent = !solver.Prove(side.Intensity, Reported is null ? _enough : Tolerances.TargetGap, within);
        side.Record(gapBefore, AbsoluteGap, Stopwatch.GetElapsedTime(started).TotalSeconds);
        Report(side);
    }

    private void Report(Side side)
    {
        if (settings.Progress is not { } progress)
            return;
        if (Reported is null && solver.HasSolution)
            progress(new RunProgress(side.Stage, solver.Objective, Bound, solver.Facilities));
        else
            progress(new RunProgress(side.Stage, Reported, Bound, Facilities: null));
    }

    /// <summary>The search or the bound, with a record of what its turns have achieved.</summary>
    private sealed class Side(string stage)
    {
        public string Stage => stage;

        public required double Intensity { get; set; }

        public bool IsSpent { get; set; }

        public int Turns { get; private set; }

        public int IdleTurns { get; private set; }

        public double Seconds { get; private set; }

        public double LastSeconds { get; private set; } = Parameters.ShortestTurn;

        /// <summary>A running mean of the gap closed per second.</summary>
        public double Rate { get; private set; }

        public void Record(double gapBefore, double gapAfter, double seconds)
        {
            // A first turn starts from nothing, so it says nothing of what later ones will gain.
            double closed = Turns == 0 || !double.IsFinite(gapBefore) ? 0 : Math.Abs(gapBefore - gapAfter);
            Turns++;
            LastSeconds = Math.Max(Parameters.ShortestTurn, seconds);
            Seconds += LastSeconds;
            Rate = (Parameters.RateMemory * Rate + closed / LastSeconds) / (Parameters.RateMemory + 1);
            IdleTurns = closed > Parameters.LeastProgress * gapBefore ? 0 : IdleTurns + 1;
        }
    }
}
