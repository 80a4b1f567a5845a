using System.Text.Json;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>
/// The ways in which data frames are saved as one JSON object: by column, by the id of each row, or as a list of
/// columns beside a list of rows.
/// </summary>
internal static class JsonFrames
{
    /// <summary>The heading of the names that an object of rows gives them.</summary>
    private const string KeyColumn = "id";

    /// <summary>The header and then each row; null if the object is no such frame.</summary>
    public static object?[][]? RowsOf(JsonElement root, InputFile file, Wanted wanted)
    {
        object?[] CellsOf(JsonElement list) => JsonText.CellsOf(list, file);

        JsonElement names = JsonText.Member(root, "columns") ?? default;
        JsonElement data = JsonText.Member(root, "data") ?? default;
        if (IsListOfValues(names) && IsListOfLists(data))
            return [CellsOf(names), .. data.EnumerateArray().Select(CellsOf)];

        JsonProperty[] members = [.. root.EnumerateObject()];
        string[] outer = Array.ConvertAll(members, member => member.Name);
        if (members.Length < 2)
            return null;
        if (members.All(member => IsListOfValues(member.Value)))
            return Transposed(Array.ConvertAll(members, member => (object?[])[member.Name, .. CellsOf(member.Value)]));
        if (!members.All(member => member.Value.ValueKind == JsonValueKind.Object))
            return null;

        // The members are columns if their names are headings, and else rows.
        string[] inner =
        [
            .. members.SelectMany(member => member.Value.EnumerateObject()).Select(cell => cell.Name).Distinct(),
        ];
        object?[][] lines = Array.ConvertAll(members, member => LineOf(member, inner, file));
        if (wanted.IsHeader(outer) || wanted.KnownHeadings(outer) > wanted.KnownHeadings(inner))
            return Transposed(lines);
        return
        [
            [inner.Contains(KeyColumn) ? "key" : KeyColumn, .. inner],
            .. lines,
        ];
    }

    private static bool IsListOfValues(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array
        && value.EnumerateArray().All(item => item.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array));

    private static bool IsListOfLists(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array
        && value.EnumerateArray().All(item => item.ValueKind == JsonValueKind.Array);

    /// <summary>A member's name, and then its value under each of these names.</summary>
    private static object?[] LineOf(JsonProperty member, string[] names, InputFile file)
    {
        // Looking a name up in an object takes a walk through it.
        var cells = new Dictionary<string, object?>();
        foreach (JsonProperty cell in member.Value.EnumerateObject())
            cells[cell.Name] = JsonText.CellOf(cell.Value, file);
        return [member.Name, .. names.Select(name => cells.GetValueOrDefault(name))];
    }

    private static object?[][] Transposed(object?[][] columns)
    {
        object?[] RowAt(int row) => Array.ConvertAll(columns, column => column.ElementAtOrDefault(row));

        return Array.ConvertAll(Arrays.Range(columns.Max(column => column.Length)), RowAt);
    }
}
