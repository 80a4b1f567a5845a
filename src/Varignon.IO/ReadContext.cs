using NetTopologySuite.Geometries;
using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>The settings that all files of one request share, the frame that the first of them sets, and what their readers have to say.</summary>
internal sealed class ReadContext(ReadOptions options)
{
    private readonly HashSet<string> _doubted = [];

    public ReadOptions Options => options;

    public string? Encoding => options.Encoding;

    /// <summary>Lines for the summary: which columns were used, and which were not.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Whether tables stay in memory, so that outputs can carry their other columns along.</summary>
    public bool KeepsTables { get; init; } = true;

    /// <summary>Null until a file with coordinates has been read.</summary>
    public MapFrame? Frame { get; set; }

    /// <summary>The system that the options name.</summary>
    public Crs? Given => field ??= options.Crs is null || IsPlain ? null : Crs.Parse(options.Crs, "--crs");

    private bool IsPlain => string.Equals(options.Crs, "none", StringComparison.OrdinalIgnoreCase);

    /// <summary>Tells the caller of a doubt, with settings named in the caller's vocabulary.</summary>
    public void Warn(Phrase warning) => options.OnWarning?.Invoke(warning.In(options.Vocabulary));

    /// <summary>Ends the reading if the caller has cancelled it. It is cheap enough to call for every row.</summary>
    public void ThrowIfCancelled() => options.CancellationToken.ThrowIfCancellationRequested();

    /// <summary>Refuses an option that does nothing for the first file, which is the one that the options describe.</summary>
    public void RefuseIdle(bool isGiven, string message) => Require.That(!isGiven || Frame is not null, message);

    /// <summary>
    /// The system of a table's x and y. The option speaks for the first file. A later one that names none is read like the
    /// first, but that shapes whose <paramref name="extent"/> fits degrees are taken for degrees.
    /// </summary>
    public Crs? CrsOf(Table table, Envelope? extent = null, int? srid = null)
    {
        if (IsPlain)
            return null;
        if (Frame is null && Given is not null)
            return Given;
        if (extent is not null && (srid is null ? table.Crs : $"EPSG:{srid}") is { } declared)
            return Crs.Parse(declared, table.Name);
        bool fitsDegrees = extent is not null && Shapes.FitsDegrees(extent);
        if (Frame is not null)
            return Frame.Crs is not null && fitsDegrees ? Crs.Wgs84
                : extent is null && Frame.Crs?.IsWgs84 == true && Given is null ? null
                : Frame.Crs;
        if (extent is not null && !(fitsDegrees && table.IsGeoJson))
        {
            Warn(
                $"{table.Name} names no coordinate system, so its coordinates were read as "
                    + (
                        fitsDegrees
                            ? "longitude and latitude. If they are not, give --crs none or the system's code."
                            : "plain x and y. Name it, as in --crs EPSG:25832, to get latitude, longitude and kilometres."
                    )
            );
        }

        return fitsDegrees ? Crs.Wgs84 : null;
    }

    /// <summary>The frame for a file in this system, or in none. The first file sets it.</summary>
    public MapFrame Adopt(Crs? own, string file)
    {
        Crs? home = own is not null && Given?.IsProjected == true ? Given : own;
        Frame ??= home is null ? MapFrame.Plain : new MapFrame(home, options.Planar && home.IsProjected);
        Require.That(
            own is null || Frame.Crs is not null,
            $"{file} has places on the Earth ({own?.Name}), but the demand has plain x and y. Name the demand's system with --crs, or its columns with --lat and --lon."
        );
        Require.That(
            own is not null || Frame.Crs is null,
            $"{file} has x and y, but the demand has latitude and longitude. Call its columns lat and lon, or name the system of its x and y with --crs."
        );
        foreach (
            Crs system in new[] { own, Frame.Crs }
                .OfType<Crs>()
                .Where(system => system.Caveat is not null && _doubted.Add(system.Name))
        )
            Warn($"{file} is in {system.Name}: {system.Caveat}.");
        return Frame;
    }
}
