using Varignon.Running;

namespace Varignon.Solving;

/// <summary>Spends a run's effort on a campaign.</summary>
internal sealed class Scheduler(Campaign campaign, SolveOptions options, Effort effort)
{
    public void Run()
    {
        for (int run = 0; run < (options.Restarts ?? 1) && (run == 0 || !IsDone); run++) Search(1);
        for (double intensity = 1; effort.HasDeadline && !IsDone;)
        {
            // Each search is longer than the last, but short enough to cool down in the time left.
            double before = effort.SecondsLeft;
            Search(intensity);
            intensity *= Math.Clamp(0.8 * effort.SecondsLeft / Math.Max(1e-3, before - effort.SecondsLeft), 0.1, 2);
            intensity = Math.Max(intensity, 0.1);
        }
    }

    private bool IsDone => effort.Stopped || campaign.IsSolved;

    private void Search(double intensity)
    {
        Report("searching");
        campaign.Search(intensity, effort);
    }

    private void Report(string stage) =>
        options.Progress?.Report(new SolveProgress(stage, double.IsFinite(campaign.Objective) ? campaign.Objective : null, null));
}
