using NetTopologySuite.Geometries;
using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>
/// How one file of a request is read: the options, and what it shares with the request's other files.
/// </summary>
/// <param name="options">The request's options. Those for columns, rows and systems describe its first file.</param>
/// <param name="shared">What its files share.</param>
internal sealed class ReadContext(ReadOptions options, SharedReading shared)
{
    public ReadContext(ReadOptions options)
        : this(options, new SharedReading()) { }

    public ReadOptions Options => options;

    public SharedReading Shared => shared;

    /// <summary>The option that names this file; null for the demand, and for a file that is read by itself.</summary>
    public string? Input { get; private init; }

    /// <summary>The options for this file's columns, rows and system.</summary>
    public ReadOptions Own
    {
        get => field ?? options;
        private init;
    }

    public ReadingRules Rules => shared.Rules;

    public string? Encoding => options.Encoding;

    /// <inheritdoc cref="SharedReading.Frame"/>
    public MapFrame? Frame => shared.Frame;

    /// <summary>Whether the file being read is the first with coordinates, which the options describe.</summary>
    public bool IsFirstFile => Frame is null;

    /// <summary>The system that the options name for the first file, if any.</summary>
    public Crs? GivenCrs => field ??= ParseGiven(options.Crs);

    /// <summary>The system that the options name for this file, if any.</summary>
    public Crs? OwnCrs => Input is null ? GivenCrs : field ??= ParseGiven(Own.Crs);

    /// <summary>Whether the options say that x and y belong to no system.</summary>
    private bool IsPlain => ReadOptions.IsNone(Own.Crs ?? options.Crs);

    /// <summary>The context of a further file of the same request.</summary>
    /// <param name="input">The option that names it.</param>
    /// <param name="own">The options for its columns, rows and system.</param>
    public ReadContext For(string input, ReadOptions own) => new(options, shared) { Input = input, Own = own };

    /// <summary>The context of a further file whose coordinates have nothing to do with the others'.</summary>
    public ReadContext Apart(string input, ReadOptions own)
    {
        ReadOptions common = own with
        {
            Encoding = options.Encoding,
            OnWarning = options.OnWarning,
            CancellationToken = options.CancellationToken,
            Vocabulary = options.Vocabulary,
        };
        return new ReadContext(common, new SharedReading { Rules = Rules }) { Input = input };
    }

    /// <summary>Every name of a column that the options give for this file, by which its header can be told.</summary>
    public string[] GivenColumnNames()
    {
        string?[] shortForms = [Own.Id, Own.Weight, Own.Load, Own.Lat, Own.Lon, Own.Location, Own.Join?.On];
        IEnumerable<string> filtered = Own.Where?.Select(filter => filter.Column) ?? [];
        string[] names = [.. shortForms.OfType<string>(), .. Own.Columns?.Values ?? [], .. filtered];
        return Array.FindAll(names, name => !ReadOptions.IsNone(name));
    }

    /// <summary>How the user names this file's column for a role. Without a column, it is yet to be chosen.</summary>
    public Mention ColumnSetting(ColumnRole role, string? column = null)
    {
        if (Input is null && ReadProperty.ShortForm(role) is { } setting)
            return column is null ? setting : setting.SetTo(column);
        return ReadProperty.Columns.SetTo(new ColumnChoice(Input, role, column));
    }

    /// <summary>How the user names this file's coordinate system.</summary>
    public Mention CrsSetting(string code) => ReadProperty.Crs.SetTo(new CrsChoice(Input, code));

    /// <summary>Adds a line to the summary, with settings named in the caller's vocabulary.</summary>
    public void Note(Phrase note)
    {
        string text = note.In(options.Vocabulary);
        shared.Notes.Add(text);
        options.OnNote?.Invoke(text);
    }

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
    public Crs CrsOfDegrees() => OwnCrs is { IsProjected: false } given ? given : Crs.Wgs84;

    /// <summary>
    /// The system of columns of x and y, or null if they have none. The options speak for the first file, and a later
    /// one is read like the first unless it has a system of its own.
    /// </summary>
    public Crs? CrsOfXAndY()
    {
        if (IsPlain)
            return null;
        if (Frame is null || OwnCrs is not null)
            return OwnCrs;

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
        if (OwnCrs is not null)
            return OwnCrs;

        string? declared = srid is null ? table.Crs : $"EPSG:{srid}";
        if (declared is not null)
            return Crs.Parse(declared, table.Name, this);

        bool fitsDegrees = Shapes.FitsDegrees(extent);
        if (Frame is not null)
            return Frame.Crs is not null && fitsDegrees ? Crs.Wgs84 : Frame.Crs;

        WarnOfUndeclaredCrs(table, fitsDegrees);
        return fitsDegrees ? Crs.Wgs84 : null;
    }

    /// <summary>The frame for a file in this system, or in none. The first file sets it; others must fit it.</summary>
    public MapFrame Adopt(Crs? system, string file)
    {
        MapFrame frame = shared.Frame ??= FrameFor(system);
        Require.That(
            system is null || frame.Crs is not null,
            ErrorCode.ConflictingSettings,
            $"{file} has places on the Earth ({system?.Name}), but the demand has plain x and y. "
                + $"Name the demand's system with {ReadProperty.Crs}, "
                + $"or its columns with {ReadProperty.Lat} and {ReadProperty.Lon}."
        );
        Require.That(
            system is not null || frame.Crs is null,
            ErrorCode.ConflictingSettings,
            $"{file} has x and y, but the demand has latitude and longitude. "
                + $"Name the system of its x and y, as in {CrsSetting("EPSG:4326")} if they are longitude and latitude."
        );
        WarnOfCaveat(system, file);
        WarnOfCaveat(frame.Crs, file);
        return frame;
    }

    private Crs? ParseGiven(string? code) =>
        code is null || ReadOptions.IsNone(code) ? null : Crs.Parse(code, source: $"{ReadProperty.Crs}", this);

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
        if (system?.Caveat is not null && shared.SystemsWarnedOf.Add(system.Name))
            Warn($"{file} is in {system.Name}: {system.Caveat}.");
    }
}
