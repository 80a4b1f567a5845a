using System.Diagnostics;
using System.Text;

namespace Varignon.Cli;

/// <summary>Everything a command knows of its process, so that tests can run commands without one.</summary>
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

    public void Print(string text) => Output.Write(Encoding.UTF8.GetBytes(text));

    /// <summary>A line on standard error.</summary>
    public void Say(string kind, string message) => Error.WriteLine($"{kind}: {Harmless(message)}");

    /// <summary>Text from a user's file, without the characters that a terminal would act on.</summary>
    public static string Harmless(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
