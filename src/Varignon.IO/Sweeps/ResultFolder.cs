using System.Text.Json;
using Varignon.IO.Requests;
using Varignon.IO.Writing;
using Varignon.Studies;

namespace Varignon.IO.Sweeps;

/// <summary>
/// The folder of <c>--results</c>, with a file for each finished scenario. Any number of processes may share it,
/// because a file appears only when it is complete.
/// </summary>
internal sealed class ResultFolder : IResultStore
{
    private readonly string _folder;
    private readonly SweepRequest _sweep;

    /// <summary>Creates the folder if need be, and checks that it can be written.</summary>
    public ResultFolder(string folder, SweepRequest sweep)
    {
        _folder = folder;
        _sweep = sweep;
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException(
                ErrorCode.UnwritableOutput,
                $"{Settings.Results.Flag} {folder} cannot be made a folder: {failure.Message}",
                failure
            );
        }

        OutputFiles.Check(Path.Combine(folder, "result.json"), inputs: []);
    }

    /// <summary>How many scenarios did not have to be solved, because their results were in the folder.</summary>
    public int Found { get; private set; }

    /// <summary>A damaged file counts as missing, and adds a warning to the sweep.</summary>
    public ScenarioResult? Find(int index, double? after)
    {
        string path = PathOf(index, after);
        if (!File.Exists(path))
            return null;

        try
        {
            ScenarioResult result = Read(path, _sweep.Scenarios[index]);
            if (after is null)
                Found++;
            return result;
        }
        catch (Exception failure) when (failure is JsonException || JsonFields.IsBadField(failure))
        {
            _sweep.Loaded.Warnings.Add($"{path} is damaged, so its scenario was solved again.");
            return null;
        }
    }

    public void Save(int index, double? after, ScenarioResult result)
    {
        string path = PathOf(index, after);
        OutputFiles.Write([(path, stream => SweepJson.WriteResult(stream, result))]);
    }

    private static ScenarioResult Read(string path, Scenario scenario)
    {
        using var document = JsonDocument.Parse(InputFile.Read(path).Content);
        JsonElement root = document.RootElement;
        Require.That(
            root.GetProperty("formatVersion").GetInt32() <= SweepJson.FormatVersion,
            ErrorCode.UnreadableInput,
            $"{path} was saved by a later version of Varignon. Update Varignon."
        );
        return SweepJson.ReadResult(root, scenario);
    }

    /// <summary>
    /// A file is named by its scenario's key. A second solve, which started from a plan with fewer sites, also has the
    /// bits of that plan's objective in its name. Saved results are found by these names, so they must not change.
    /// </summary>
    private string PathOf(int index, double? after)
    {
        string name = _sweep.Key(index);
        if (after is { } objective)
            name += $"-{BitConverter.DoubleToUInt64Bits(objective):x16}";
        return Path.Combine(_folder, name + ".json");
    }
}
