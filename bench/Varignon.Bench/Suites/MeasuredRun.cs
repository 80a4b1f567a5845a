using System.Diagnostics;
using System.Text.Json;

namespace Varignon.Bench.Suites;

/// <summary>One run of another process: its wall time, peak memory and output.</summary>
internal sealed record MeasuredRun(int Exit, double Seconds, double Megabytes, byte[] Output, string Error)
{
    /// <summary>
    /// How often the system's high-water mark of memory is read. Only growth after the last reading is missed.
    /// </summary>
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    /// <summary>Runs a program in a folder, and waits for its end.</summary>
    public static MeasuredRun Of(string program, IEnumerable<string> arguments, string folder)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        long started = Stopwatch.GetTimestamp();
        using Process process = Process.Start(start)!;
        using var output = new MemoryStream();
        Task copied = process.StandardOutput.BaseStream.CopyToAsync(output);
        Task<string> error = process.StandardError.ReadToEndAsync();
        long peakBytes = WatchMemory(process);
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        copied.Wait();
        return new MeasuredRun(process.ExitCode, seconds, peakBytes / 1e6, output.ToArray(), error.Result.Trim());
    }

    /// <summary>A top-level number of the plan that was printed; null if it has none of this name.</summary>
    public double? Figure(string name)
    {
        var json = new Utf8JsonReader(Output);
        while (json.Read())
        {
            if (json is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 } && json.ValueTextEquals(name))
            {
                json.Read();
                return json.TokenType == JsonTokenType.Number ? json.GetDouble() : null;
            }
        }

        return null;
    }

    /// <summary>Waits for the process to end, and returns its peak memory in bytes.</summary>
    private static long WatchMemory(Process process)
    {
        long peak = 0;
        while (!process.WaitForExit(PollInterval))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // The process has ended since the wait.
            }
        }

        return peak;
    }
}
