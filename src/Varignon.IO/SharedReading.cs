using Varignon.Geocoding;
using Varignon.IO.Columns;
using Varignon.IO.Geography;

namespace Varignon.IO;

/// <summary>What the files of one request share while they are read.</summary>
internal sealed class SharedReading
{
    public ReadingRules Rules { get; set; } = ReadingRules.Current();

    /// <summary>Whether tables stay in memory, so that outputs can carry their other columns along.</summary>
    public bool KeepsTables { get; init; } = true;

    /// <summary>Lines for the summary: which columns were used, and which were not.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The columns of each table of points or sites that has been read.</summary>
    public List<InputColumns> Columns { get; } = [];

    /// <summary>The coordinates of the problem. It is null until a file with coordinates has been read.</summary>
    public MapFrame? Frame { get; set; }

    /// <summary>The names of the systems whose caveat has been given, so that each is given once.</summary>
    public HashSet<string> SystemsWarnedOf { get; } = [];

    /// <summary>
    /// The user's own places, once they have been read. It is an <see cref="OwnGazetteer"/>, held as an object so that
    /// the gazetteer's assembly is loaded only when it is needed.
    /// </summary>
    public object? Gazetteer { get; set; }

    /// <summary>Whether some table has been placed by its postcodes or names.</summary>
    public bool HasPlacedByName { get; set; }
}
