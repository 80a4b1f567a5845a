using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>Finds the encoding of the texts in a Shapefile's .dbf.</summary>
internal static class DbfEncoding
{
    /// <summary>Where a .dbf gives the length of its binary header, after which all is text.</summary>
    private const int HeaderLengthOffset = 8;

    /// <summary>Where a .dbf names its code page, by the id of a dBASE language driver.</summary>
    private const int LanguageDriverOffset = 29;

    private const byte NoLanguageDriver = 0;

    /// <summary>Stands for whichever code page the machine had that wrote the file, and so says nothing.</summary>
    private const byte AnsiLanguageDriver = 0x57;

    /// <summary>
    /// The options decide, then the .cpg, and then the text itself if it is valid UTF-8. Null leaves it to the code
    /// page that the .dbf declares. Without one, Windows-1252 is assumed.
    /// </summary>
    /// <param name="dbf">The content of the .dbf.</param>
    /// <param name="cpg">The text of the .cpg; empty if there is none.</param>
    /// <param name="fileName">What messages call the Shapefile.</param>
    /// <param name="context">Has the options, and takes the warning.</param>
    public static Encoding? Choose(byte[] dbf, string cpg, string fileName, ReadContext context)
    {
        Encoding? named = context.Encoding is null ? NamedInCpg(cpg) : TextDecoding.EncodingNamed(context.Encoding);
        if (named is not null)
            return named;
        if (cpg.Length > 0)
        {
            context.Warn(
                $"{fileName}: its .cpg names the encoding {Table.Quote(cpg)}, which is not supported, and was passed "
                    + $"over."
            );
        }

        int headerLength = BinaryPrimitives.ReadUInt16LittleEndian(dbf.AsSpan(HeaderLengthOffset));
        if (Utf8.IsValid(dbf.AsSpan(headerLength)))
            return Encoding.UTF8;
        if (dbf[LanguageDriverOffset] is not (NoLanguageDriver or AnsiLanguageDriver))
            return null;

        context.Warn(
            $"{fileName} names no encoding and was read as Windows-1252. If names look wrong, "
                + $"give {ReadProperty.Encoding}, such as {ReadProperty.Encoding.SetTo("windows-1250")}."
        );
        return TextDecoding.EncodingNamed("windows-1252");
    }

    /// <summary>Reads names such as UTF-8, ANSI 1252, 1252, 88591 and 8859-1. Null for an unknown one.</summary>
    private static Encoding? NamedInCpg(string cpg)
    {
        const string IsoNumber = "8859";
        string name = cpg.ToUpperInvariant().Replace("ANSI ", "", StringComparison.Ordinal);
        if (name.StartsWith(IsoNumber, StringComparison.Ordinal))
            name = $"ISO-{IsoNumber}-{name[IsoNumber.Length..].TrimStart('-')}";

        // The provider has only the encodings that are not built into .NET.
        if (name is "UTF-8" or "UTF8" or "65001")
            return Encoding.UTF8;
        if (name == "ISO-8859-1")
            return Encoding.Latin1;

        bool isNumber = ushort.TryParse(name, CultureInfo.InvariantCulture, out ushort codePage);
        return isNumber && codePage > 0
            ? CodePagesEncodingProvider.Instance.GetEncoding(codePage)
            : CodePagesEncodingProvider.Instance.GetEncoding(name);
    }
}
