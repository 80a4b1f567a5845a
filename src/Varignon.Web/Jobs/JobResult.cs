using Varignon.IO.Requests;
using Varignon.IO.Sweeps;
using Varignon.Reports;
using Varignon.Reports.Views;

namespace Varignon.Web.Jobs;

/// <summary>What a finished job holds.</summary>
/// <param name="Source">The request and the files that it was made from.</param>
internal abstract record JobResult(LoadedRequest Source)
{
    /// <summary>How many plans' figures it holds.</summary>
    public abstract int PlanCount { get; }

    /// <summary>The name of a download in a format, such as plan.sites.csv.</summary>
    public abstract string FileName(string format);

    /// <summary>What writes it in one of the API's formats.</summary>
    /// <exception cref="InvalidInputException">The format does not suit this result.</exception>
    public abstract Action<Stream> Writer(string format);

    public abstract View View();
}

/// <summary>The result of solve or evaluate.</summary>
internal sealed record PlanResult(Plan Plan, LoadedRequest Source) : JobResult(Source)
{
    public override int PlanCount => 1;

    public override string FileName(string format) => $"plan.{format}";

    public override Action<Stream> Writer(string format)
    {
        // A download has no place for the warning that this may return.
        Outputs.Check(FileName(format), Plan.Problem);
        return stream => Outputs.PlanWriter($".{format}")(stream, Plan, Source);
    }

    public override View View() => PlanView.Of(Plan, Source.Comparison, Source);
}

/// <summary>The result of a sweep.</summary>
internal sealed record SweepResult(ScenarioResult[] Scenarios, SweepRequest Request) : JobResult(Request.Loaded)
{
    public override int PlanCount => Scenarios.Length;

    public override string FileName(string format) => $"sweep.{format}";

    public override Action<Stream> Writer(string format)
    {
        var write = Outputs.OfSweep(FileName(format));
        return stream => write(stream, Scenarios, Request);
    }

    public override View View() => SweepView.Of(Scenarios, Request);
}
