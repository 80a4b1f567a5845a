namespace Varignon.IO;

/// <summary>The members of <see cref="ReadOptions"/>, and the readers' parameters, that messages mention.</summary>
/// <remarks>
/// The command line has several options for some of them, such as one for a sheet and one for a layer. Each has an
/// instance of its own here, which its vocabulary tells apart by identity.
/// </remarks>
internal static class ReadProperty
{
    public static Property Format { get; } = Option(nameof(ReadOptions.Format));
    public static Property Coordinates { get; } = Option(nameof(ReadOptions.Coordinates));
    public static Property Lat { get; } = Option(nameof(ReadOptions.Lat));
    public static Property Lon { get; } = Option(nameof(ReadOptions.Lon));
    public static Property Location { get; } = Option(nameof(ReadOptions.Location));
    public static Property AxisOrder { get; } = Option(nameof(ReadOptions.AxisOrder));
    public static Property Radians { get; } = Option(nameof(ReadOptions.Radians));
    public static Property PolygonPoint { get; } = Option(nameof(ReadOptions.PolygonPoint));
    public static Property Crs { get; } = Option(nameof(ReadOptions.Crs));
    public static Property Layer { get; } = Option(nameof(ReadOptions.Layer));
    public static Property Id { get; } = Option(nameof(ReadOptions.Id));
    public static Property Weight { get; } = Option(nameof(ReadOptions.Weight));
    public static Property Load { get; } = Option(nameof(ReadOptions.Load));
    public static Property DecimalComma { get; } = Option(nameof(ReadOptions.DecimalComma));
    public static Property Encoding { get; } = Option(nameof(ReadOptions.Encoding));
    public static Property SkipInvalid { get; } = Option(nameof(ReadOptions.SkipInvalid));
    public static Property Columns { get; } = Option(nameof(ReadOptions.Columns));
    public static Property Where { get; } = Option(nameof(ReadOptions.Where));
    public static Property Join { get; } = Option(nameof(ReadOptions.Join));
    public static Property MatrixRows { get; } = Option(nameof(ReadOptions.MatrixRows));
    public static Property MatrixIds { get; } = Option(nameof(ReadOptions.MatrixIds));
    public static Property Country { get; } = Option(nameof(ReadOptions.Country));
    public static Property Gazetteer { get; } = Option(nameof(ReadOptions.Gazetteer));
    public static Property Spread { get; } = Option(nameof(ReadOptions.Spread));
    public static Property JoinOn { get; } = new(nameof(TableJoin), nameof(TableJoin.On));
    public static Property JoinFilter { get; } = new(nameof(TableJoin), nameof(TableJoin.Where));

    /// <summary><see cref="Layer"/>, where it picks a sheet of a workbook.</summary>
    public static Property Sheet { get; } = Option(nameof(ReadOptions.Layer));

    /// <summary><see cref="Coordinates"/>, where the column of x is meant.</summary>
    public static Property X { get; } = Option(nameof(ReadOptions.Coordinates));

    /// <summary><see cref="Coordinates"/>, where the column of y is meant.</summary>
    public static Property Y { get; } = Option(nameof(ReadOptions.Coordinates));

    /// <summary><see cref="Coordinates"/>, where exactly two columns are meant.</summary>
    public static Property XAndY { get; } = Option(nameof(ReadOptions.Coordinates));

    /// <summary><see cref="Coordinates"/>, in a list of all the ways to name columns of coordinates.</summary>
    public static Property AnyCoordinates { get; } = Option(nameof(ReadOptions.Coordinates));

    /// <summary>The three columns of a matrix that has one row per pair, taken together.</summary>
    public static Property MatrixColumns { get; } = new(nameof(MatrixFile), nameof(MatrixFile.ReadPairs));

    public static Property DemandColumn { get; } = Parameter("demandColumn");
    public static Property SiteColumn { get; } = Parameter("siteColumn");
    public static Property CostColumn { get; } = Parameter("costColumn");
    public static Property Travel { get; } = Parameter("travel");

    /// <summary>The setting that names the demand's column of a role by itself; null if there is none.</summary>
    public static Property? ShortForm(ColumnRole role) =>
        role switch
        {
            ColumnRole.Id => Id,
            ColumnRole.Lat => Lat,
            ColumnRole.Lon => Lon,
            ColumnRole.X => X,
            ColumnRole.Y => Y,
            ColumnRole.Location => Location,
            ColumnRole.Weight => Weight,
            ColumnRole.Load => Load,
            _ => null,
        };

    /// <summary>How to pick a part of a file. It completes "Choose one with".</summary>
    /// <param name="kind"><see cref="Sheet"/> or <see cref="Layer"/>.</param>
    /// <param name="file">The file's name.</param>
    /// <param name="part">A sheet or layer of it, as an example.</param>
    public static PropertyValue PartChoice(Property kind, string file, string part) =>
        kind.SetTo(new FilePart(file, part));

    /// <summary>Both columns of degrees, each given as a text or a <see cref="Keyword"/>.</summary>
    public static Phrase LatAndLon(object latColumn, object lonColumn)
    {
        var and = new SettingValue(new Keyword(CSharp: " and ", Word: " "));
        return $"{Lat.SetTo(latColumn)}{and}{Lon.SetTo(lonColumn)}";
    }

    private static Property Option(string name) => new(nameof(ReadOptions), name);

    private static Property Parameter(string name) => new(Owner: "", name);
}

/// <summary>A sheet or a layer of a file, as the value of <see cref="ReadProperty.Layer"/>.</summary>
internal sealed record FilePart(string File, string Part)
{
    /// <summary>The value as a C# caller writes it.</summary>
    public override string ToString() => Vocabulary.CSharp.Value(Part);
}

/// <summary>A column for a role, as the value of <see cref="ReadProperty.Columns"/>.</summary>
/// <param name="Input">The option that names the file; null for the demand.</param>
/// <param name="Role">The role.</param>
/// <param name="Column">The column's header, the word for none, or null where the user is yet to choose.</param>
internal sealed record ColumnChoice(string? Input, ColumnRole Role, string? Column)
{
    /// <summary>The value as a C# caller writes it.</summary>
    public override string ToString() =>
        $"{{ [{Vocabulary.CSharp.Value(Role)}] = {Vocabulary.CSharp.Value(Column ?? "...")} }}";
}

/// <summary>A system for one input, as the value of <see cref="ReadProperty.Crs"/>.</summary>
/// <param name="Input">The option that names the file; null for the demand.</param>
/// <param name="Code">The system's code.</param>
internal sealed record CrsChoice(string? Input, string Code)
{
    /// <summary>The value as a C# caller writes it.</summary>
    public override string ToString() => Vocabulary.CSharp.Value(Code);
}

/// <summary>The two columns of keys, as the value of <see cref="ReadProperty.JoinOn"/>.</summary>
internal sealed record JoinChoice(string InDemand, string InJoined)
{
    /// <summary>The value as a C# caller writes it.</summary>
    public override string ToString() =>
        $"{Vocabulary.CSharp.Value(InDemand)}, {nameof(TableJoin.Column)} = {Vocabulary.CSharp.Value(InJoined)}";
}
