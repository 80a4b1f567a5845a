using System.Text;
using System.Text.Json;

namespace Varignon.IO.Writing;

/// <summary>
/// Writes the assignments of a plan file. There may be millions, so they bypass the JSON writer: each takes one line,
/// and the lines are formatted in parallel and streamed.
/// </summary>
internal static class AssignmentJson
{
    /// <summary>Writes the array as a member of the file's outermost object, and indents it accordingly.</summary>
    /// <remarks><paramref name="stream"/> must be the one that <paramref name="json"/> writes to.</remarks>
    public static void Write(Utf8JsonWriter json, Stream stream, Plan plan, Silhouette? silhouette)
    {
        string[] quotedSites = [.. plan.Sites.Select(site => $"\"{Escaped(site.Id)}\"")];
        Dictionary<int, Detour> detours = plan.Detours.ToDictionary(detour => detour.Assignment);

        json.WriteStartArray("assignments");
        json.Flush();
        Lines.Write(stream, plan.Assignments.Count, AppendRow);
        stream.Write("\n  "u8);
        json.WriteEndArray();

        void AppendRow(StringBuilder text, int row)
        {
            Assignment assignment = plan.Assignments[row];
            if (row > 0)
                text.Append(',');
            text.Append("\n    {\"demand\":\"").Append(Escaped(plan.Problem.Demand.Ids[assignment.Point]));
            text.Append("\",\"site\":").Append(assignment.Site is { } site ? quotedSites[site] : "null");
            text.Append(",\"distance\":").AppendNumber(assignment.Distance, otherwise: "null");
            text.Append(",\"share\":").AppendNumber(assignment.Share, otherwise: "null");
            if (detours.TryGetValue(row, out Detour detour))
            {
                text.Append(",\"nearest\":").Append(quotedSites[detour.Nearest]);
                text.Append(",\"reason\":\"").Append(PlanJson.Name(detour.Reason)).Append('"');
            }

            if (silhouette is not null)
                text.Append(",\"silhouette\":").AppendNumber(silhouette.Points[assignment.Point], otherwise: "null");
            text.Append('}');
        }
    }

    /// <summary>An id as the content of a JSON string. Row numbers, which are common, skip the encoder.</summary>
    private static string Escaped(string id) =>
        id.AsSpan().ContainsAnyExceptInRange('0', '9') ? JsonEncodedText.Encode(id, PlanJson.Encoder).Value : id;
}
