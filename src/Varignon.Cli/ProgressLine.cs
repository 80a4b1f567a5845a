using Varignon.Reports;

namespace Varignon.Cli;

/// <summary>One line on a terminal's standard error that shows where the run stands, and is wiped at the end.</summary>
internal sealed class ProgressLine : IProgress<SolveProgress>, IDisposable
{
    private const string Spinner = @"|/-\";

    /// <summary>A run that ends sooner shows no line, which would only flicker.</summary>
    private static readonly TimeSpan FirstDelay = TimeSpan.FromMilliseconds(300);

    private static readonly TimeSpan FrameTime = TimeSpan.FromMilliseconds(100);

    private readonly Terminal _terminal;
    private readonly Thread? _painter;
    private readonly ManualResetEventSlim _done = new();
    private volatile SolveProgress? _latest;

    public ProgressLine(Terminal terminal, bool visible)
    {
        _terminal = terminal;
        if (!visible)
            return;

        // The line has a thread of its own, because the solver keeps the pool busy.
        _painter = new Thread(Paint) { IsBackground = true };
        _painter.Start();
    }

    /// <summary>Which of several runs is under way, such as "scenario 2 of 8". It stands before the stage.</summary>
    public string Part { get; set; } = "";

    public void Report(SolveProgress value) => _latest = value;

    public void Dispose()
    {
        _done.Set();
        _painter?.Join();
        _done.Dispose();
    }

    private void Paint()
    {
        // Each line is padded to the widest so far, so that it covers the one before it.
        int width = 0;
        for (int frame = 0; !_done.Wait(frame == 0 ? FirstDelay : FrameTime); frame++)
        {
            string line = $"{Spinner[frame % Spinner.Length]} {_terminal.Elapsed.TotalSeconds:F1} s  {Status(_latest)}";
            width = Math.Max(width, line.Length);
            _terminal.Error.Write('\r' + line.PadRight(width));
        }

        if (width > 0)
            _terminal.Error.Write($"\r{new string(' ', width)}\r");
    }

    private string Status(SolveProgress? progress)
    {
        if (progress is null)
            return Part.Length == 0 ? "reading" : Part;

        string status = Part + progress.Stage;
        if (progress.Objective is not { } objective)
            return status;

        status += $"  best {Figures.Amount(objective)}";
        if (progress.Bound is { } bound)
            status += $"  gap {Figures.PercentUp(Tolerances.GapOf(objective, bound))}";
        return status;
    }
}
