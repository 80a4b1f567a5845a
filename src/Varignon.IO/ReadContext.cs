using NetTopologySuite.Geometries;
using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>
/// What the files of one request share: the options, the frame that the first of them sets, and the notes and warnings
/// of their readers.
/// </summary>
internal sealed class ReadContext(ReadOptions options)
{
    /// <summary>The names of the systems whose caveat has been given, so that each is given once.</summary>
    private readonly HashSet<string> _systemsWarnedOf = [];

    public ReadOptions Options => options;

    public string? Encoding => options.Encoding;

    /// <summary>Lines for the summary: which columns were used, and which were not.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Whether tables stay in memory, so that outputs can carry their other columns along.</summary>
    public bool KeepsTables { get; init; } = true;

    /// <summary>The coordinates of the problem. It is null until a file with coordinates has been read.</summary>
    public MapFrame? Frame { get; set; }

    /// <summary>Whether the file being read is the first with coordinates, which the options describe.</summary>
    public bool IsFirstFile => Frame is null;

    /// <summary>The system that the options name, if any.</summary>
    public Crs? GivenCrs => field ??= ParseGivenCrs();

    /// <summary>Whether the options say that x and y belong to no system.</summary>
    private bool IsPlain => string.Equals(options.Crs, ReadOptions.None, StringComparison.OrdinalIgnoreCase);

    /// <summary>Adds a line to the summary, with settings named in the caller's vocabulary.</summary>
    public void Note(Phrase note) => Notes.Add(note.In(options.Vocabulary));

    /// <summary>Tells the caller of a doubt, with settings named in the caller's vocabulary.</summary>
    public void Warn(Phrase warning) => options.OnWarning?.Invoke(warning.In(options.Vocabulary));

    /// <summary>Ends the reading if the caller has cancelled it. It is cheap enough to call for every row.</summary>
    public void ThrowIfCancelled() => options.CancellationToken.ThrowIfCancellationRequested();

    /// <summary>Refuses an option that does nothing for the first file. For a later file it is ignored.</summary>
    public void RefuseIfIdle(bool isGiven, Phrase message)
    {
        if (isGiven && IsFirstFile)
            throw new InvalidInputException(ErrorCode.ConflictingSettings, message);
    }

    /// <summary>The system of columns of latitude and longitude.</summary>
    public Crs CrsOfDegrees() => IsFirstFile && GivenCrs is { IsProjected: false } given ? given : Crs.Wgs84;

    /// <summary>
    /// The system of columns of x and y, or null if they have none. The options speak for the first file, and a later
    /// one is read like the first.
    /// </summary>
    public Crs? CrsOfXAndY()
    {
        if (IsPlain)
            return null;
        if (Frame is null)
            return GivenCrs;

        // Beside demand in latitude and longitude, x and y are not taken for degrees unless the options say so.
        return Frame.Crs is { IsWgs84: true } && GivenCrs is null ? null : Frame.Crs;
    }

    /// <summary>
    /// The system of a table's geometries, or null if they have none. The options speak for the first file. A later
    /// one that declares no system is read like the first, except that shapes which fit degrees are taken for degrees.
    /// </summary>
    /// <param name="table">The table, which may declare a system.</param>
    /// <param name="extent">The box around its geometries.</param>
    /// <param name="srid">The EPSG code that the geometries themselves carry, if any.</param>
    public Crs? CrsOfShapes(Table table, Envelope extent, int? srid)
    {
        if (IsPlain)
            return null;
        if (IsFirstFile && GivenCrs is not null)
            return GivenCrs;

        string? declared = srid is null ? table.Crs : $"EPSG:{srid}";
        if (declared is not null)
            return Crs.Parse(declared, table.Name);

        bool fitsDegrees = Shapes.FitsDegrees(extent);
        if (Frame is not null)
            return Frame.Crs is not null && fitsDegrees ? Crs.Wgs84 : Frame.Crs;

        WarnOfUndeclaredCrs(table, fitsDegrees);
        return fitsDegrees ? Crs.Wgs84 : null;
    }

    /// <summary>The frame for a file in this system, or in none. The first file sets it; others must fit it.</summary>
    public MapFrame Adopt(Crs? system, string file)
    {
        Frame ??= FrameFor(system);
        Require.That(
            system is null || Frame.Crs is not null,
            ErrorCode.ConflictingSettings,
            $"{file} has places on the Earth ({system?.Name}), but the demand has plain x and y. "
                + $"Name the demand's system with {ReadProperty.Crs}, "
                + $"or its columns with {ReadProperty.Lat} and {ReadProperty.Lon}."
        );
        Require.That(
            system is not null || Frame.Crs is null,
            ErrorCode.ConflictingSettings,
            $"{file} has x and y, but the demand has latitude and longitude. "
                + $"Call its columns lat and lon, or name the system of its x and y with {ReadProperty.Crs}."
        );
        WarnOfCaveat(system, file);
        WarnOfCaveat(Frame.Crs, file);
        return Frame;
    }

    private Crs? ParseGivenCrs() =>
        options.Crs is null || IsPlain ? null : Crs.Parse(options.Crs, source: $"{ReadProperty.Crs}");

    private MapFrame FrameFor(Crs? system)
    {
        if (system is null)
            return MapFrame.Plain;
        Crs home = GivenCrs is { IsProjected: true } given ? given : system;
        return new MapFrame(home, IsPlanar: options.Planar && home.IsProjected);
    }

    private void WarnOfUndeclaredCrs(Table table, bool fitsDegrees)
    {
        string opening = $"{table.Name} names no coordinate system, so its coordinates were read as";
        if (!fitsDegrees)
        {
            Warn(
                $"{opening} plain x and y. Name it, as in {ReadProperty.Crs.SetTo("EPSG:25832")}, "
                    + $"to get latitude, longitude and kilometres."
            );
        }
        else if (!table.IsGeoJson)
        {
            Warn(
                $"{opening} longitude and latitude. "
                    + $"If they are not, give {ReadProperty.Crs.SetTo(ReadOptions.None)} or the system's code."
            );
        }
    }

    private void WarnOfCaveat(Crs? system, string file)
    {
        if (system?.Caveat is not null && _systemsWarnedOf.Add(system.Name))
            Warn($"{file} is in {system.Name}: {system.Caveat}.");
    }
}
