using System.Text.Json;

namespace Varignon.IO.Writing;

/// <summary>Reads and writes the kinds of field that the JSON files of plans and sweeps share.</summary>
internal static class JsonFields
{
    /// <summary>Whether this is how <see cref="JsonElement"/> reports a missing field, or a wrong type.</summary>
    public static bool IsBadField(Exception failure) =>
        failure is KeyNotFoundException or InvalidOperationException or FormatException;

    /// <summary>A field that may be left out.</summary>
    public static JsonElement? Optional(this JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement value) ? value : null;

    /// <summary>A field that must be present, but may be null.</summary>
    public static double? NumberOrNull(this JsonElement parent, string name)
    {
        JsonElement value = parent.GetProperty(name);
        return value.ValueKind == JsonValueKind.Null ? null : value.GetDouble();
    }

    public static string[] Strings(this JsonElement parent, string name) =>
        [.. parent.GetProperty(name).EnumerateArray().Select(item => item.GetString()!)];

    public static void WriteNumberOrNull(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is null)
            json.WriteNull(name);
        else
            json.WriteNumber(name, value.Value);
    }

    /// <summary>Writes the cell of a table, which is a double, a boolean, a string or null.</summary>
    public static void WriteCell(this Utf8JsonWriter json, string name, object? value)
    {
        if (value is double number)
            json.WriteNumber(name, number);
        else if (value is bool flag)
            json.WriteBoolean(name, flag);
        else
            json.WriteString(name, (string?)value);
    }
}
