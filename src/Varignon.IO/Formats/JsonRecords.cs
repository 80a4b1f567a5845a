using System.Text.Json;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>
/// JSON as a table: GeoJSON, a list of records or of rows, an object that holds such lists, a data frame, or JSON
/// Lines. A member of a nested object is a column such as address.city.
/// </summary>
internal static class JsonRecords
{
    private static readonly string[] GeometryTypes =
        "Point MultiPoint LineString MultiLineString Polygon MultiPolygon".Split(' ');

    public static Table Open(InputFile file, ReadContext context, Wanted wanted)
    {
        JsonElement[] values = JsonText.ParseAll(file, context);
        return file.Parse("JSON", () => Read(values, file, context, wanted));
    }

    private static Table Read(JsonElement[] values, InputFile file, ReadContext context, Wanted wanted)
    {
        bool isCalledGeoJson = file.Extension == ".geojson" && values is [{ ValueKind: JsonValueKind.Object }];
        if (values is [var root] && (isCalledGeoJson || IsGeoJson(root)))
            return GeoJson.Open(root, file, context, wanted);

        bool mayBeFrame = values is [{ ValueKind: JsonValueKind.Object }] && file.Part is null;
        if (mayBeFrame && JsonFrames.RowsOf(values[0], file, wanted) is { } rows)
            return Grid(rows, file, context, wanted);

        JsonElement[] records = RecordsIn(values, file, wanted);
        Require.That(records.Length > 0, ErrorCode.UnreadableInput, $"{file.Name} has no records; add one per item.");
        if (records.All(IsGeoJson))
            return GeoJson.Open(records, file, context);
        if (records.All(record => record.ValueKind == JsonValueKind.Array))
            return Grid(Array.ConvertAll(records, row => JsonText.CellsOf(row, file)), file, context, wanted);

        int other = Array.FindIndex(records, record => record.ValueKind != JsonValueKind.Object);
        const string Example = """{"lat": 48.14, "lon": 11.58}""";
        Require.That(
            other < 0,
            ErrorCode.UnreadableInput,
            $"{file.Name}, record {other + 1}: this is no object. Write each like {Example}."
        );
        return Columns(records, file, context);
    }

    /// <summary>A record may have a type of its own, so a geometry must have its coordinates too.</summary>
    private static bool IsGeoJson(JsonElement value) =>
        JsonText.Member(value, "type")?.ToString() switch
        {
            "Feature" or "FeatureCollection" or "GeometryCollection" => true,
            { } type => GeometryTypes.Contains(type) && JsonText.Member(value, "coordinates") is not null,
            null => false,
        };

    /// <summary>The lists of records within an object are its layers.</summary>
    private static JsonElement[] RecordsIn(JsonElement[] values, InputFile file, Wanted wanted)
    {
        static bool IsList(JsonProperty member) =>
            member.Value.ValueKind == JsonValueKind.Array
            && member.Value.EnumerateArray().FirstOrDefault().ValueKind is JsonValueKind.Object or JsonValueKind.Array;

        if (values is [{ ValueKind: JsonValueKind.Object } root] && root.EnumerateObject().Any(IsList))
        {
            if (JsonText.Member(root, "formatVersion") is not null && JsonText.Member(root, "assignments") is not null)
            {
                throw file.Error(
                    "this is a plan, which does not hold its demand. Give the demand's own file, or the plan's "
                        + "workbook."
                );
            }

            string[] lists = [.. root.EnumerateObject().Where(IsList).Select(member => member.Name)];
            return [.. root.GetProperty(PartKind.Layer.Pick(file, lists, wanted.Part)).EnumerateArray()];
        }

        TableFormats.RefusePart(file);
        return values is [{ ValueKind: JsonValueKind.Array } list] ? [.. list.EnumerateArray()] : values;
    }

    private static Table Grid(object?[][] cells, InputFile file, ReadContext context, Wanted wanted) =>
        new(file.Name, StoredRows.Opener(cells), wanted, context.Rules) { LineWord = "row" };

    private static Table Columns(JsonElement[] records, InputFile file, ReadContext context)
    {
        var names = new IdIndex();
        List<string[]> paths = [];
        void Collect(JsonElement parent, string[] path)
        {
            foreach (JsonProperty member in parent.EnumerateObject())
            {
                string[] longer = [.. path, member.Name];
                if (member.Value.ValueKind == JsonValueKind.Object && !IsGeoJson(member.Value))
                    Collect(member.Value, longer);
                else if (names.Add(string.Join('.', longer)) == paths.Count)
                    paths.Add(longer);
            }
        }

        foreach (JsonElement record in records)
        {
            context.ThrowIfCancelled();
            Collect(record, path: []);
        }

        object? Cell(int row, int column)
        {
            JsonElement? value = records[row];
            foreach (string name in paths[column])
                value = JsonText.Member(value, name);

            // A geometry within a record, as MongoDB keeps a place, becomes WKT.
            return value is { } cell && IsGeoJson(cell)
                ? file.Parse("JSON", () => GeoJson.GeometryIn(cell)?.AsText())
                : JsonText.CellOf(value, file);
        }

        return new Table(file.Name, () => new StoredRows(records.Length, paths.Count, Cell), [.. names.Ids])
        {
            LineWord = "record",
        };
    }
}
