using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace Varignon.Geocoding;

/// <summary>
/// One of the tables that Data/make-gazetteer.mjs writes. It is unpacked when it is first used. Each row begins with
/// the two letters of its country, and the rows are sorted.
/// </summary>
internal sealed class DataTable(string name)
{
    /// <summary>Sets the names of one place apart. The first is the one that messages use.</summary>
    public const char NameSeparator = '|';

    private readonly Lazy<byte[]> _text = new(() => Unpack(name));

    public static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    /// <summary>The cells of each row of a country, or of all countries if it is null.</summary>
    public List<string[]> Rows(string? country)
    {
        byte[] prefix = Encoding.UTF8.GetBytes(country ?? "");
        ReadOnlySpan<byte> rest = _text.Value;
        var rows = new List<string[]>();
        while (!rest.IsEmpty)
        {
            int end = rest.IndexOf((byte)'\n');
            if (rest.StartsWith(prefix))
                rows.Add(Encoding.UTF8.GetString(rest[..end]).Split('\t'));
            rest = rest[(end + 1)..];
        }

        return rows;
    }

    private static byte[] Unpack(string name)
    {
        Stream packed = typeof(DataTable).Assembly.GetManifestResourceStream($"{name}.tsv.br")!;
        using var unpacked = new BrotliStream(packed, CompressionMode.Decompress);
        using var text = new MemoryStream();
        unpacked.CopyTo(text);
        return text.ToArray();
    }
}
