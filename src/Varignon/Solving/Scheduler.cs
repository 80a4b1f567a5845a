using System.Diagnostics;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>
/// Spends a run's effort on a campaign: the default work first and then, under a time limit or a gap, further turns for
/// the plan and the bound, with most of the time going to whichever has lately closed the gap faster.
/// </summary>
internal sealed class Scheduler(AnytimeSolver campaign, SolveOptions options, double intensity, SearchContext context)
{
    /// <summary>Without a time limit, a gap that has stopped closing is given up after so many turns of each side, each twice as long.</summary>
    private const int IdleTurns = 4;

    private readonly double _enough = Math.Max(options.Gap ?? 0, Tolerances.TargetGap);
    private readonly Side _search = new() { Intensity = intensity },
        _proof = new() { Intensity = Math.Max(1, intensity), IsSpent = options.NoBound };

    /// <summary>The objective that the gap is measured from, if not the campaign's own: that of a published method's plan.</summary>
    public double? Reported { get; init; }

    /// <summary>Whether to go on after the default work; a subproblem never does, whatever time is left.</summary>
    public bool GoesOn { get; init; }

    private double Gap => Math.Abs(campaign.Objective - (options.NoBound ? 0 : campaign.Bound ?? 0));

    private bool IsCloseEnough =>
        campaign.Bound is { } bound
        && !options.NoBound
        && double.IsFinite(campaign.Objective)
        && Tolerances.GapOf(Reported ?? campaign.Objective, bound) <= _enough;

    private bool IsDone =>
        context.Stopped
        || IsCloseEnough
        || (campaign.Bound is { } bound && Tolerances.GapOf(campaign.Objective, bound) <= Tolerances.TargetGap);

    /// <summary>If set, says when a turn has run so far past the end that it is dropped. That is not done before there is a plan.</summary>
    public Func<bool>? IsOverdue { get; init; }

    public void Run()
    {
        try
        {
            TakeTurns(
                IsOverdue is null
                    ? context
                    : context.Abandoning(() => (Reported is not null || campaign.HasPlan) && IsOverdue())
            );
        }
        catch (OverdueException) when (IsOverdue is not null)
        {
            // The campaign holds its best plan and bound.
        }
    }

    private void TakeTurns(SearchContext whole)
    {
        // A short limit is shared from the start, so that there is a bound at the end of it.
        SearchContext first = _proof.IsSpent ? whole : whole.Within(0.6 * context.SecondsLeft);
        Turn(_search, first);
        for (int run = 1; run < options.Restarts && Reported is null && !first.Stopped && !campaign.IsSolved; run++)
            Turn(_search, first);
        if (!_proof.IsSpent && !context.Cancelled && !IsCloseEnough)
            Turn(_proof, whole);
        while (GoesOn && !IsDone && Next() is { } side)
        {
            // Each turn is longer than the last, but short enough to end in the time left.
            side.Intensity *= Math.Clamp(0.7 * context.SecondsLeft / side.LastSeconds, 0.25, 2);
            side.Intensity = Math.Clamp(side.Intensity, 0.05, 1e6);
            Turn(side, whole);
        }
    }

    private Side? Next()
    {
        bool IsLive(Side side) => !side.IsSpent && (context.HasDeadline || side.Idle < IdleTurns);
        _search.IsSpent |= campaign.IsSolved;
        if (!IsLive(_search) || !IsLive(_proof))
            return IsLive(_search) ? _search
                : IsLive(_proof) ? _proof
                : null;

        // Without a deadline the turns alternate, so that the result does not depend on the clock.
        if (!context.HasDeadline)
            return _proof.Turns <= _search.Turns ? _proof : _search;
        double rates = _search.Rate + _proof.Rate,
            share = rates > 0 ? Math.Clamp(_search.Rate / rates, 0.2, 0.8) : 0.4;
        return _search.Seconds < share * (_search.Seconds + _proof.Seconds) ? _search : _proof;
    }

    private void Turn(Side side, SearchContext within)
    {
        if (options.Progress is not null)
            (campaign.Improved = () => Report(side))();
        (long started, double gap) = (Stopwatch.GetTimestamp(), Gap);
        if (side == _search)
            campaign.Search(side.Intensity, within);
        else
            side.IsSpent = !campaign.Prove(side.Intensity, Reported is null ? _enough : Tolerances.TargetGap, within);

        double closed = side.Turns++ == 0 || !double.IsFinite(gap) ? 0 : Math.Abs(gap - Gap);
        side.Seconds += side.LastSeconds = Math.Max(1e-4, Stopwatch.GetElapsedTime(started).TotalSeconds);
        (side.Rate, side.Idle) = (
            (side.Rate / 2 + closed / side.LastSeconds) / 1.5,
            closed > 0.01 * gap ? 0 : side.Idle + 1
        );
    }

    private void Report(Side side)
    {
        double? objective = Reported ?? (double.IsFinite(campaign.Objective) ? campaign.Objective : null);
        options.Progress!.Report(
            new SolveProgress(
                side == _search ? "searching" : "proving",
                objective,
                options.NoBound ? null : campaign.Bound
            )
            {
                // With no time, a campaign gives its plan as it stands.
                Sites =
                    Reported is not null || objective is null
                        ? null
                        : () =>
                            campaign.Best(context.Within(0)) is var best ? best.Table.Places?.Pick(best.Open) : null,
            }
        );
    }

    private sealed class Side
    {
        public double Intensity = 1,
            Seconds,
            LastSeconds = 1e-4,
            Rate;
        public int Turns,
            Idle;
        public bool IsSpent;
    }
}
