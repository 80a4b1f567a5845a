namespace Varignon.IO.Columns;

/// <summary>The columns of coordinates that the options name, which they may do in only one way.</summary>
/// <param name="First">The role of the first: a latitude, an x, or a location that holds both.</param>
/// <param name="Names">The columns.</param>
internal sealed record GivenCoordinates(ColumnRole First, string[] Names)
{
    /// <summary>Whether the options switch the table's coordinates off.</summary>
    public bool AreOff => Names.Any(ReadOptions.IsNone);

    /// <summary>Null if the options name none.</summary>
    /// <param name="options">The options of one file.</param>
    /// <param name="context">Words the settings for a refusal.</param>
    public static GivenCoordinates? In(ReadOptions options, ReadContext context)
    {
        List<GivenCoordinates> ways = [];
        void AddPair(ColumnRole first, ColumnRole second)
        {
            string[] names = [.. new[] { options.ColumnFor(first), options.ColumnFor(second) }.OfType<string>()];
            Require.That(
                names.Length != 1 || ReadOptions.IsNone(names[0]),
                ErrorCode.MissingSetting,
                $"{context.ColumnSetting(first)} and {context.ColumnSetting(second)} go together; give both."
            );
            if (names.Length > 0)
                ways.Add(new GivenCoordinates(first, names));
        }

        AddPair(ColumnRole.Lat, ColumnRole.Lon);
        AddPair(ColumnRole.X, ColumnRole.Y);
        if (options.Coordinates is { } axes)
            ways.Add(new GivenCoordinates(ColumnRole.X, [.. axes]));
        if (options.ColumnFor(ColumnRole.Location) is { } location)
            ways.Add(new GivenCoordinates(ColumnRole.Location, [location]));

        List<GivenCoordinates> named = ways.FindAll(way => !way.AreOff);
        Require.That(
            named.Count <= 1,
            ErrorCode.ConflictingSettings,
            $"Give one of {ReadProperty.Lat} and {ReadProperty.Lon}, {ReadProperty.AnyCoordinates} "
                + $"and {ReadProperty.Location}, not several."
        );
        return named.Count > 0 ? named[0] : ways.FirstOrDefault();
    }
}
