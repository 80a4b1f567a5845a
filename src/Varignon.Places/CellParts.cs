using System.Text.RegularExpressions;

namespace Varignon.Geocoding;

/// <summary>Takes apart a cell that holds more of an address than one name.</summary>
internal static partial class CellParts
{
    /// <summary>
    /// What stands before and after the last comma, or before a code as in Dallas TX; null without one.
    /// </summary>
    public static (string Name, string Around)? Split(string text)
    {
        int comma = text.LastIndexOf(',');
        if (comma >= 0)
            return (text[..comma].Trim(), text[(comma + 1)..].Trim());
        return text is [.. var name, ' ', >= 'A' and <= 'Z', >= 'A' and <= 'Z'] ? (name.Trim(), text[^2..]) : null;
    }

    /// <summary>The text before the ZIP code in the likes of Dallas, TX 75201; null if it has none.</summary>
    public static string? WithoutZipCode(string text) =>
        FinalZipCode().Match(text) is { Success: true } match ? text[..match.Index] : null;

    /// <summary>Spells out the first word of the likes of N. Las Vegas.</summary>
    public static string WithDirectionInFull(string name)
    {
        if (name is not [var initial, '.' or ' ', .. var rest])
            return name;
        return char.ToUpperInvariant(initial) switch
        {
            'N' => $"North {rest}",
            'E' => $"East {rest}",
            'S' => $"South {rest}",
            'W' => $"West {rest}",
            _ => name,
        };
    }

    [GeneratedRegex(@"(?<=\b[A-Z]{2}),? +[0-9]{5}(-[0-9]{4})?$")]
    private static partial Regex FinalZipCode();
}
