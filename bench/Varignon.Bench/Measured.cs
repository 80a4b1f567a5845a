using System.Diagnostics;
using System.Text.Json;

namespace Varignon.Bench;

/// <summary>One run of another process: its wall time, peak memory and output.</summary>
internal sealed record Measured(int Exit, double Seconds, double Megabytes, byte[] Output, string Error)
{
    /// <summary>Memory is the system's high-water mark, read every 20 ms, so it misses at most the last moment's growth.</summary>
    public static Measured Run(string program, IEnumerable<string> arguments, string folder)
    {
        long started = Stopwatch.GetTimestamp(),
            peak = 0;
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        using var output = new MemoryStream();
        Task copied = process.StandardOutput.BaseStream.CopyToAsync(output);
        Task<string> error = process.StandardError.ReadToEndAsync();
        while (!process.WaitForExit(20))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended between the two calls.
            }
        }

        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        copied.Wait();
        return new Measured(process.ExitCode, seconds, peak / 1e6, output.ToArray(), error.Result.Trim());
    }

    /// <summary>A top-level number of the plan that was printed; null if it is null.</summary>
    public double? Figure(string name)
    {
        var json = new Utf8JsonReader(Output);
        while (json.Read())
        {
            if (json is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 } && json.ValueTextEquals(name))
                return json.Read() && json.TokenType == JsonTokenType.Number ? json.GetDouble() : null;
        }

        return null;
    }
}
