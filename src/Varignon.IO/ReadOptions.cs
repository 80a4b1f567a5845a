namespace Varignon.IO;

/// <summary>
/// How to read a file, where its own contents do not say. A column is given by its header, in any letter case, or by
/// its number from 1. Columns with usual names are found alone.
/// </summary>
public sealed record ReadOptions
{
    /// <summary>The format's name, in place of the file's extension.</summary>
    public string? Format { get; init; }

    /// <summary>The columns of plain coordinates: x and y, or any other number of axes.</summary>
    public IReadOnlyList<string>? Coordinates { get; init; }

    /// <summary>The column of latitudes.</summary>
    public string? Lat { get; init; }

    /// <summary>The column of longitudes.</summary>
    public string? Lon { get; init; }

    /// <summary>The column of ids.</summary>
    public string? Id { get; init; }

    /// <summary>The column of weights, or <c>none</c> for a weight of 1.</summary>
    public string? Weight { get; init; }

    /// <summary>The column of loads, or <c>none</c> to count points.</summary>
    public string? Load { get; init; }

    /// <summary>Whether the decimal mark is a comma. If null it is decided for each column.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>The name of a text file's encoding, such as <c>windows-1250</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>Drop unreadable rows, with a counted warning, in place of stopping.</summary>
    public bool SkipInvalid { get; init; }

    /// <summary>Told of anything that was read in one of several possible ways, or left out.</summary>
    public Action<string>? OnWarning { get; init; }
}

/// <summary>The settings that all files of one request share, and what their readers have to say.</summary>
internal sealed class ReadContext(ReadOptions options)
{
    public ReadOptions Options => options;

    public string? Encoding => options.Encoding;

    /// <summary>Lines for the summary: which columns were used, and which were not.</summary>
    public List<string> Notes { get; } = [];

    public void Warn(string warning) => options.OnWarning?.Invoke(warning);
}
