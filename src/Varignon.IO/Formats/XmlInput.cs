using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Varignon.IO.Formats;

/// <summary>Reads a user's XML.</summary>
internal static class XmlInput
{
    /// <summary>A document type is ignored, so that no entity is expanded or fetched.</summary>
    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Ignore,
        IgnoreComments = true,
        CloseInput = true,
    };

    /// <summary>A file may declare one of the Windows code pages, which .NET does not register by itself.</summary>
    static XmlInput() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The reader closes the stream.</summary>
    public static XmlReader Open(Stream stream) => XmlReader.Create(stream, Settings);

    /// <summary>The attribute of this name in any namespace; null if there is none.</summary>
    public static string? AttributeNamed(this XElement element, string localName) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == localName)?.Value;

    /// <summary>The refusal of XML that cannot be parsed.</summary>
    /// <param name="file">The file.</param>
    /// <param name="format">What it was read as, such as KML.</param>
    /// <param name="line">Where the parser stopped.</param>
    /// <param name="column">Likewise.</param>
    /// <param name="failure">What it threw.</param>
    public static InvalidInputException Invalid(InputFile file, string format, int line, int column, Exception failure)
    {
        string fault = failure.Message.Contains("encoding", StringComparison.OrdinalIgnoreCase)
            ? "its text is in an encoding that is not supported, or not in the one that it declares. Save it as UTF-8."
            : $"this is not valid {format}. Is the file complete?";
        return new InvalidInputException(
            ErrorCode.UnreadableInput,
            $"{file.Name}, line {line}, column {column}: {fault}",
            failure
        );
    }
}
