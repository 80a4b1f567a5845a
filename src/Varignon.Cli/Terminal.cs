using System.Diagnostics;
using System.Text;

namespace Varignon.Cli;

/// <summary>Everything a command knows of its process, so that tests can run commands without one.</summary>
/// <param name="OpenInput">Opens standard input.</param>
/// <param name="Output">Standard output, for the result.</param>
/// <param name="Error">Standard error, for progress, warnings and errors.</param>
/// <param name="ErrorIsScreen">Whether standard error is a terminal, on which progress can be shown.</param>
/// <param name="Interrupt">Is cancelled by Ctrl-C.</param>
internal sealed record Terminal(
    Func<Stream> OpenInput,
    Stream Output,
    TextWriter Error,
    bool ErrorIsScreen,
    CancellationToken Interrupt
)
{
    private readonly long _started = Stopwatch.GetTimestamp();

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_started);

    /// <summary>Writes the program's own text to standard output, as it is.</summary>
    public void Print(string text) => Output.Write(Encoding.UTF8.GetBytes(text));

    /// <summary>Writes lines to standard output. They may hold text from a user's file.</summary>
    public void PrintLines(IEnumerable<string> lines) =>
        Print(string.Concat(lines.Select(line => WithoutControls(line) + "\n")));

    /// <summary>Writes one line to standard error, after a label such as "error".</summary>
    public void Say(string label, string message) => Error.WriteLine($"{label}: {WithoutControls(message)}");

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
            Say("warning", warning);
    }

    /// <summary>Text with spaces in place of the characters that a terminal would act on.</summary>
    private static string WithoutControls(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
