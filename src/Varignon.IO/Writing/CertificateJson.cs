using System.Buffers.Binary;
using System.Text.Json;

namespace Varignon.IO.Writing;

/// <summary>A plan file's certificate. Its values are little-endian 32-bit floats in Base64: 5.3 bytes a point.</summary>
internal static class CertificateJson
{
    public static void Write(Utf8JsonWriter json, Certificate certificate, string name = "certificate")
    {
        json.WriteStartObject(name);
        json.WriteString("kind", PlanJson.Name(certificate.Kind));
        if (certificate.Peak != 0)
            json.WriteNumber("peak", certificate.Peak);
        if (certificate.Limit != 0)
            json.WriteNumber("limit", certificate.Limit);
        if (certificate.Inner is not null)
            Write(json, certificate.Inner, "inner");
        if (certificate.Position.Length > 0)
        {
            json.WriteStartArray("position");
            foreach (double coordinate in certificate.Position)
                json.WriteNumberValue(coordinate);
            json.WriteEndArray();
        }

        if (certificate.Branching is var (bound, nodes))
        {
            json.WriteStartObject("branching");
            json.WriteNumber("bound", bound);
            json.WriteNumber("nodes", nodes);
            json.WriteEndObject();
        }

        if (certificate.Values.Length > 0)
        {
            var bytes = new byte[4 * certificate.Values.Length];
            for (int i = 0; i < certificate.Values.Length; i++)
                BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(4 * i), certificate.Values[i]);
            json.WriteNumber("scale", certificate.Scale);
            json.WriteBase64String("values", bytes);
        }

        json.WriteEndObject();
    }

    /// <summary>Throws as <see cref="JsonElement"/> does where a field is missing or of the wrong type.</summary>
    public static Certificate Read(JsonElement json)
    {
        JsonElement? Field(string name) => json.TryGetProperty(name, out JsonElement value) ? value : null;
        string? kind = json.GetProperty("kind").GetString();
        byte[] bytes = Field("values")?.GetBytesFromBase64() ?? [];
        return new Certificate(Enum.GetValues<ProofKind>().First(known => PlanJson.Name(known) == kind))
        {
            Peak = Field("peak")?.GetDouble() ?? 0,
            Limit = Field("limit")?.GetDouble() ?? 0,
            Inner = Field("inner") is { } inner ? Read(inner) : null,
            Position = [.. Field("position")?.EnumerateArray().Select(coordinate => coordinate.GetDouble()) ?? []],
            Branching = Field("branching") is { } branching
                ? (branching.GetProperty("bound").GetDouble(), branching.GetProperty("nodes").GetInt64())
                : null,
            Scale = Field("scale")?.GetDouble() ?? 1,
            Values =
            [
                .. Enumerable
                    .Range(0, bytes.Length / 4)
                    .Select(i => BinaryPrimitives.ReadSingleLittleEndian(bytes.AsSpan(4 * i))),
            ],
        };
    }
}
