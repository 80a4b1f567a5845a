using System.Text.Json;
using Varignon.IO.Columns;

namespace Varignon.IO.Requests;

/// <summary>Names settings as the command line does. <c>Problem.MaxDistance</c> is <c>--max-distance</c>.</summary>
internal sealed class OptionVocabulary : Vocabulary
{
    /// <summary>
    /// The options for reading whose names are not the kebab case of their property. They are looked up by identity, as
    /// one property may have several.
    /// </summary>
    private static readonly Dictionary<Property, string> ReadingOptions = new(ReferenceEqualityComparer.Instance)
    {
        [ReadProperty.X] = "x",
        [ReadProperty.Y] = "y",
        [ReadProperty.Sheet] = "sheet",
        [ReadProperty.DecimalComma] = "decimal",
        [ReadProperty.Columns] = "column",
        [ReadProperty.JoinOn] = "join-on",
        [ReadProperty.MatrixColumns] = "matrix-columns",
        [ReadProperty.DemandColumn] = "matrix-columns",
        [ReadProperty.SiteColumn] = "matrix-columns",
        [ReadProperty.CostColumn] = "matrix-columns",
    };

    /// <summary>The mentions that stand for several options at once, likewise by identity.</summary>
    private static readonly Dictionary<Property, OptionGroup> OptionGroups = new(ReferenceEqualityComparer.Instance)
    {
        [ReadProperty.XAndY] = new("--x and --y", ["x", "y"]),
        [ReadProperty.JoinFilter] = new("--where join.COL=VALUE", ["where"]),
        [ReadProperty.AnyCoordinates] = new("--x and --y, --coordinates", ["x", "y", "coordinates"]),
    };

    private static readonly Dictionary<Remedy, Phrase> Remedies = new()
    {
        [Remedy.GiveLatitudeAndLongitude] =
            $"name their columns with {Settings.Lat} and {Settings.Lon}, or the system of x and y with {Settings.Crs}",
        [Remedy.ChooseIdColumn] = $"{Settings.Id} picks their column",
        [Remedy.GiveOtherWeights] = $"choose another {Settings.Weight} column, or {Settings.Weight} none",
    };

    public static OptionVocabulary Instance { get; } = new();

    /// <summary>The name of a property's option, without its dashes.</summary>
    public static string OptionOf(Property property)
    {
        if (property == Property.Baseline)
            return "baseline";
        return ReadingOptions.GetValueOrDefault(property) ?? KebabCase(property.Name);
    }

    /// <summary>The options that a property stands for. A parameter that only a C# caller can give has none.</summary>
    public static IEnumerable<Setting> SettingsOf(Property property)
    {
        string[] names = OptionGroups.GetValueOrDefault(property)?.Options ?? [OptionOf(property)];
        return Settings.All.Where(setting => names.Contains(setting.Name));
    }

    /// <summary>What a user of options does to follow a piece of advice.</summary>
    public static Phrase StepsOf(Remedy remedy) => Remedies.GetValueOrDefault(remedy) ?? remedy.Text;

    public override string Name(Property property)
    {
        if (property == Property.Demand)
            return "the demand";
        return OptionGroups.GetValueOrDefault(property)?.Text ?? $"--{OptionOf(property)}";
    }

    public override string Advise(Remedy remedy) => StepsOf(remedy).In(this);

    public override string Assignment(Property property, object value)
    {
        string option = Name(property);
        return value switch
        {
            FilePart choice => $"{option} for the demand, or for any input as in {choice.File}#{choice.Part}",
            ColumnChoice choice => $"{option} {Request.Quoted(ItemOf(choice))}",
            CrsChoice choice => $"{option} {Prefix(choice.Input, '=')}{choice.Code}",
            JoinChoice choice => $"{option} {Request.Quoted($"{choice.InDemand}={choice.InJoined}")}",
            bool isComma when property == ReadProperty.DecimalComma => $"{option} {(isComma ? "comma" : "point")}",
            true => option,
            _ when property == Property.Count => $"-p {Value(value)}",
            _ => $"{option} {Value(value)}",
        };
    }

    public override string Value(object value) =>
        value switch
        {
            Keyword keyword => keyword.Word,
            Enum member => KebabCase(member.ToString()),
            string text => text,
            _ => base.Value(value),
        };

    private static string ItemOf(ColumnChoice choice) =>
        $"{Prefix(choice.Input, '.')}{RoleHeadings.NameOf(choice.Role)}={choice.Column ?? "COL"}";

    /// <summary>How an item begins that is for an input other than the demand.</summary>
    private static string Prefix(string? input, char mark) => input is null ? "" : input + mark;

    private static string KebabCase(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name);

    private sealed record OptionGroup(string Text, string[] Options);
}
