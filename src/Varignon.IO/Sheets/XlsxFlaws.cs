using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using Varignon.IO.Formats;

namespace Varignon.IO.Sheets;

/// <summary>Finds the errors, the uncalculated formulas and the hidden rows of a sheet of an .xlsx file.</summary>
internal sealed class XlsxFlaws(SheetCells cells)
{
    private const string Folder = "xl/";

    /// <summary>The formulas whose saved value is 0.</summary>
    private readonly List<(int Row, int Column, string Formula)> _zeros = [];

    private bool _hasOtherValues;

    public static void Mark(InputFile file, string sheet, SheetCells cells, ReadContext context)
    {
        using ZipArchive zip = Archive.OpenWithinLimits(file);
        XElement[] book = ElementsOf(zip, Folder + "workbook.xml");
        if (EntryOfSheet(zip, book, sheet) is not { } entry)
            return;

        var flaws = new XlsxFlaws(cells);
        using XmlReader xml = XmlInput.Open(entry.Open());
        flaws.ReadSheet(xml, context);

        // A program that cannot calculate may store 0 for every formula, and ask for all to be calculated on opening.
        if (flaws._hasOtherValues || !book.Any(element => element.AttributeNamed("fullCalcOnLoad") is "1" or "true"))
            return;
        foreach ((int row, int column, string formula) in flaws._zeros)
            cells.SetUncalculated(row, column, formula);
    }

    /// <summary>The workbook gives each sheet a relation, and the list of relations gives that a path.</summary>
    private static ZipArchiveEntry? EntryOfSheet(ZipArchive zip, XElement[] book, string sheet)
    {
        XElement? listed = Array.Find(book, element =>
            element.Name.LocalName == "sheet" && element.AttributeNamed("name") == sheet
        );
        if (listed?.AttributeNamed("id") is not { } relation)
            return null;

        XElement[] relations = ElementsOf(zip, Folder + "_rels/workbook.xml.rels");
        XElement? related = Array.Find(relations, element => element.AttributeNamed("Id") == relation);
        string? target = related?.AttributeNamed("Target");
        return target is null ? null : EntryOf(zip, target.StartsWith('/') ? target[1..] : Folder + target);
    }

    /// <summary>The column of a name such as AB12, from 0.</summary>
    private static int ColumnOf(string name)
    {
        const int Letters = 26;
        int number = 0;
        foreach (char letter in name.TakeWhile(char.IsAsciiLetter))
            number = Math.Min(Workbook.MostColumns + 1, number * Letters + char.ToUpperInvariant(letter) - 'A' + 1);
        return number - 1;
    }

    /// <summary>Some programs write the names of the parts in another case, or with backslashes.</summary>
    private static ZipArchiveEntry? EntryOf(ZipArchive zip, string path) =>
        zip.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase)
        );

    private static XElement[] ElementsOf(ZipArchive zip, string path)
    {
        if (EntryOf(zip, path) is not { } entry)
            return [];
        using XmlReader xml = XmlInput.Open(entry.Open());
        return [.. XElement.Load(xml).Descendants()];
    }

    private void ReadSheet(XmlReader xml, ReadContext context)
    {
        int row = -1;
        int column = -1;
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                context.ThrowIfCancelled();
                row = xml.GetAttribute("r") is { } number
                    ? int.Parse(number, CultureInfo.InvariantCulture) - 1
                    : row + 1;
                column = -1;
                if (xml.GetAttribute("hidden") is "1" or "true")
                    cells.Hide(row);
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = xml.GetAttribute("r") is { } name ? ColumnOf(name) : column + 1;
                bool isInSheet = row is >= 0 and < Workbook.MostRows && column is >= 0 and < Workbook.MostColumns;
                if (isInSheet && !xml.IsEmptyElement)
                    ReadCell(xml, row, column);
            }
        }
    }

    /// <summary>Reads from a cell's start to its end.</summary>
    private void ReadCell(XmlReader xml, int row, int column)
    {
        string? type = xml.GetAttribute("t");
        string? formula = null;
        string? value = null;
        string child = "";
        int depth = xml.Depth;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element && xml.Depth == depth + 1)
                child = xml.LocalName;
            string text = xml.NodeType == XmlNodeType.Text ? xml.Value : "";
            if (child == "f")
                formula += text;
            else if (child is "v" or "is")
                value += text;
        }

        if (type == "e")
            cells.SetError(row, column, value ?? "#N/A");
        else if (formula is not null)
            NoteFormula(row, column, formula, value, isText: type == "str");
    }

    /// <summary>An empty text is a value, as that of IF(A1 > 0, A1, "") may be.</summary>
    private void NoteFormula(int row, int column, string formula, string? value, bool isText)
    {
        if (value is null || (value.Length == 0 && !isText))
            cells.SetUncalculated(row, column, formula);
        else if (value == "0")
            _zeros.Add((row, column, formula));
        else
            _hasOtherValues = true;
    }
}
