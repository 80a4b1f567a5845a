using System.Buffers.Binary;
using System.Text.Json;

namespace Varignon.IO.Writing;

/// <summary>
/// The certificate of a bound in a plan file. Its values are little-endian 32-bit floats in Base64, which takes 5.3
/// bytes per point. Fields that have their default value are left out.
/// </summary>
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
            PlanJson.List(json, "position", certificate.Position, json.WriteNumberValue);

        if (certificate.Intervals.Length > 0)
            PlanJson.List(json, "intervals", certificate.Intervals, interval => WriteInterval(json, interval));

        if (certificate.Branching is { } branching)
        {
            json.WriteStartObject("branching");
            json.WriteNumber("bound", branching.Bound);
            json.WriteNumber("nodes", branching.Nodes);
            json.WriteEndObject();
        }

        if (certificate.Values.Length > 0)
        {
            json.WriteNumber("scale", certificate.Scale);
            json.WriteBase64String("values", ToBytes(certificate.Values));
        }

        json.WriteEndObject();
    }

    /// <summary>Throws as <see cref="JsonElement"/> does where a field is missing or of the wrong type.</summary>
    public static Certificate Read(JsonElement json)
    {
        ProofKind kind = PlanJson.Named<ProofKind>(json.GetProperty("kind").GetString());
        return new Certificate(kind)
        {
            Peak = json.Optional("peak")?.GetDouble() ?? 0,
            Limit = json.Optional("limit")?.GetDouble() ?? 0,
            Inner = json.Optional("inner") is { } inner ? Read(inner) : null,
            Position = json.Optional("position") is { } position ? ReadPosition(position) : [],
            Branching = json.Optional("branching") is { } branching ? ReadBranching(branching) : null,
            Intervals = json.Optional("intervals") is { } all ? [.. all.EnumerateArray().Select(ReadInterval)] : [],
            Scale = json.Optional("scale")?.GetDouble() ?? 1,
            Values = json.Optional("values") is { } values ? ToFloats(values.GetBytesFromBase64()) : [],
        };
    }

    private static void WriteInterval(Utf8JsonWriter json, CertifiedInterval interval)
    {
        json.WriteStartObject();
        json.WriteNumber("end", interval.End);
        json.WriteNumber("base", interval.Base);
        json.WriteNumber("limit", interval.Limit);
        if (interval.Inner is not null)
            Write(json, interval.Inner, "inner");
        json.WriteEndObject();
    }

    private static CertifiedInterval ReadInterval(JsonElement interval) =>
        new(
            interval.GetProperty("end").GetDouble(),
            interval.GetProperty("base").GetDouble(),
            interval.GetProperty("limit").GetDouble(),
            interval.Optional("inner") is { } inner ? Read(inner) : null
        );

    private static double[] ReadPosition(JsonElement position) =>
        [.. position.EnumerateArray().Select(coordinate => coordinate.GetDouble())];

    private static (double Bound, long Nodes) ReadBranching(JsonElement branching) =>
        (branching.GetProperty("bound").GetDouble(), branching.GetProperty("nodes").GetInt64());

    private static byte[] ToBytes(float[] values)
    {
        var bytes = new byte[sizeof(float) * values.Length];
        for (int i = 0; i < values.Length; i++)
            BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(sizeof(float) * i), values[i]);
        return bytes;
    }

    private static float[] ToFloats(byte[] bytes)
    {
        var values = new float[bytes.Length / sizeof(float)];
        for (int i = 0; i < values.Length; i++)
            values[i] = BinaryPrimitives.ReadSingleLittleEndian(bytes.AsSpan(sizeof(float) * i));
        return values;
    }
}
