using Varignon.Reports;

namespace Varignon.Cli;

/// <summary>One line on a terminal's standard error that shows where the run stands, and is wiped at the end.</summary>
internal sealed class ProgressLine : IProgress<SolveProgress>, IDisposable
{
    private readonly Terminal _terminal;
    private readonly Thread? _painter;
    private readonly ManualResetEventSlim _done = new();
    private volatile SolveProgress? _latest;

    public ProgressLine(Terminal terminal, bool visible)
    {
        _terminal = terminal;

        // A thread of its own, because the solver keeps the pool busy.
        if (visible)
            (_painter = new Thread(Paint) { IsBackground = true }).Start();
    }

    /// <summary>Which of several runs it is, to stand before the stage.</summary>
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
        int width = 0;
        for (int frame = 0; !_done.Wait(frame == 0 ? 300 : 100); frame++)
        {
            SolveProgress? now = _latest;
            string line =
                $"{@"|/-\"[frame % 4]} {_terminal.Elapsed.TotalSeconds:F1} s  {Part}{now?.Stage ?? (Part.Length == 0 ? "reading" : "")}";
            if (now?.Objective is { } objective)
                line += $"  best {Figures.Amount(objective)}";
            if (now is { Objective: { } best, Bound: { } bound })
                line += $"  gap {Figures.PercentUp(Tolerances.GapOf(best, bound))}";
            _terminal.Error.Write('\r' + line.PadRight(width = Math.Max(width, line.Length)));
        }

        if (width > 0)
            _terminal.Error.Write($"\r{new string(' ', width)}\r");
    }
}
