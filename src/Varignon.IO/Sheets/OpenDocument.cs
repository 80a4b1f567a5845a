using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using Varignon.IO.Cells;
using Varignon.IO.Formats;
using Varignon.IO.Tables;

namespace Varignon.IO.Sheets;

/// <summary>An OpenDocument spreadsheet (.ods), as LibreOffice and Google Sheets save it.</summary>
internal sealed class OpenDocument : Workbook
{
    /// <summary>Every OpenDocument file has this entry.</summary>
    public const string TypeEntry = "mimetype";

    /// <summary>The most rows of LibreOffice's very large sheets.</summary>
    private const int MostOdsRows = 16 * MostRows;

    private static readonly XNamespace Office = "urn:oasis:names:tc:opendocument:xmlns:office:1.0";
    private static readonly XNamespace Tables = "urn:oasis:names:tc:opendocument:xmlns:table:1.0";

    private readonly ZipArchive _zip;

    private OpenDocument(ZipArchive zip, InputFile file, ReadContext context)
        : base(file, context) => _zip = zip;

    public static Table Open(InputFile file, ReadContext context, Wanted wanted) =>
        file.Parse("an OpenDocument spreadsheet", () =>
        {
            using ZipArchive zip = Archive.OpenWithinLimits(file);
            string TextOf(string name) =>
                zip.GetEntry(name) is { } entry ? new StreamReader(entry.Open()).ReadToEnd() : "";

            if (!TextOf(TypeEntry).Contains("spreadsheet", StringComparison.Ordinal))
                throw file.Error("this is no OpenDocument spreadsheet. Save its table as .ods, .xlsx or .csv.");
            if (TextOf("META-INF/manifest.xml").Contains("encryption-data", StringComparison.Ordinal))
                throw file.Error("it is locked by a password. Save a copy without one.");
            return new OpenDocument(zip, file, context).Open(wanted);
        });

    protected override IEnumerable<SheetTop> Tops()
    {
        // A sheet is hidden by its style, and the styles come first.
        HashSet<string?> hidingStyles = [];
        string? style = null;
        using XmlReader xml = OpenContent();
        while (xml.Read())
        {
            if (xml.NodeType != XmlNodeType.Element)
                continue;
            if (xml.LocalName == "style")
                style = xml.GetAttribute("style:name");
            if (xml.LocalName == "table-properties" && xml.GetAttribute("display", Tables.NamespaceName) == "false")
                hidingStyles.Add(style);
            if (NameOfSheetAt(xml) is { } name)
            {
                bool isVisible = !hidingStyles.Contains(xml.GetAttribute("style-name", Tables.NamespaceName));
                yield return new SheetTop(name, isVisible, ReadRows(xml, RowsSearched).Rows);
            }
        }
    }

    protected override SheetCells Read(string sheet)
    {
        using XmlReader xml = OpenContent();
        while (xml.Read() && NameOfSheetAt(xml) != sheet) { }
        return ReadRows(xml, MostOdsRows);
    }

    private static string? NameOfSheetAt(XmlReader xml) =>
        xml is { NodeType: XmlNodeType.Element, LocalName: "table" }
            ? xml.GetAttribute("name", Tables.NamespaceName)
            : null;

    private static int Count(XElement element, string attribute) =>
        Math.Max(1, (int?)element.Attribute(Tables + attribute) ?? 1);

    /// <summary>The text that a cell shows, without its comments.</summary>
    private static string ShownText(XElement cell)
    {
        var text = new StringBuilder();
        foreach (XElement paragraph in cell.Elements().Where(child => child.Name.LocalName == "p"))
        {
            if (text.Length > 0)
                text.Append('\n');
            foreach (XNode node in paragraph.DescendantNodes())
            {
                bool isSpace = node is XElement { Name.LocalName: "s" or "tab" or "line-break" };
                text.Append(isSpace ? " " : (node as XText)?.Value);
            }
        }

        return text.ToString();
    }

    private static object? ValueOf(XElement cell)
    {
        string shown = ShownText(cell);
        string? Stored(string name) => (string?)cell.Attribute(Office + name);

        switch (Stored("value-type"))
        {
            case "float" or "percentage" or "currency":
                double number = double.Parse(Stored("value")!, CultureInfo.InvariantCulture);
                bool isPadded = shown is ['0', >= '0' and <= '9', ..] && double.IsInteger(number);
                return isPadded ? new ShownNumber(number, shown) : number;
            case "time":
                return DurationText.Write(XmlConvert.ToTimeSpan(Stored("time-value")!));
            case "boolean":
                return Stored("boolean-value");
            case "date":
                return Stored("date-value");
            default:
                string? text = shown.Length > 0 ? shown : Stored("string-value");
                return string.IsNullOrEmpty(text) ? null : text;
        }
    }

    /// <summary>Each cell of a row that has a value or a formula.</summary>
    private static List<(int Column, XElement Cell, object? Value)> FilledCells(XElement row)
    {
        List<(int, XElement, object?)> filled = [];
        long column = 0;
        foreach (XElement cell in row.Elements())
        {
            object? value = ValueOf(cell);
            long end = Math.Min(MostColumns, column + Count(cell, "number-columns-repeated"));
            bool isFilled = value is not null || cell.Attribute(Tables + "formula") is not null;
            for (; isFilled && column < end; column++)
                filled.Add(((int)column, cell, value));
            column = end;
        }

        return filled;
    }

    private static void MarkFlaw(XElement cell, int row, int column, SheetCells cells)
    {
        string? formula = (string?)cell.Attribute(Tables + "formula");
        if (cell.Attributes().Any(attribute => attribute is { Name.LocalName: "value-type", Value: "error" }))
            cells.SetError(row, column, ShownText(cell));
        else if (formula is not null && cell.Attribute(Office + "value-type") is null && !cell.HasElements)
            cells.SetUncalculated(row, column, formula[(formula.IndexOf('=') + 1)..]);
    }

    /// <summary>The rows from the start of a sheet to its end.</summary>
    private static IEnumerable<XElement> RowsOf(XmlReader xml)
    {
        using XmlReader sheet = xml.ReadSubtree();
        while (!sheet.EOF)
        {
            if (sheet is { NodeType: XmlNodeType.Element, LocalName: "table-row" })
                yield return (XElement)XNode.ReadFrom(sheet);
            else
                sheet.Read();
        }
    }

    private XmlReader OpenContent() => XmlInput.Open(_zip.GetEntry("content.xml")!.Open());

    private SheetCells ReadRows(XmlReader xml, int most)
    {
        var cells = new SheetCells(Context.Rules);
        List<(int Row, int Rows, int Column)> merged = [];
        long cellCount = 0;
        long end = 0;
        foreach (XElement element in RowsOf(xml).TakeWhile(_ => end < most))
        {
            Context.ThrowIfCancelled();
            long start = end;
            end = Math.Min(most, start + Count(element, "number-rows-repeated"));

            // A sheet ends with an empty row that is repeated a million times, so only filled rows are gone through.
            var filled = FilledCells(element);
            for (int row = (int)start; filled.Count > 0 && row < end; row++)
            {
                cellCount += filled[^1].Column + 1;
                RequireWithinLimit(cellCount);
                foreach ((int column, XElement cell, object? value) in Enumerable.Reverse(filled))
                {
                    cells.Set(row, column, value);
                    MarkFlaw(cell, row, column, cells);
                    if (Count(cell, "number-rows-spanned") is > 1 and var rows)
                        merged.Add((row, Math.Min(rows, MostRows), column));
                }

                if ((string?)element.Attribute(Tables + "visibility") is "collapse" or "filter")
                    cells.Hide(row);
            }
        }

        foreach ((int row, int rows, int column) in merged)
            cells.Merge(row, lastRow: row + rows - 1, column);
        return cells;
    }
}
