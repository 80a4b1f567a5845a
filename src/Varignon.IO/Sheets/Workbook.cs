using System.Globalization;
using Varignon.IO.Columns;
using Varignon.IO.Formats;
using Varignon.IO.Tables;

namespace Varignon.IO.Sheets;

/// <summary>A sheet, and as many of its first rows as it takes to choose among the sheets.</summary>
internal sealed record SheetTop(string Name, bool IsVisible, List<object?[]> Rows);

/// <summary>A file of several sheets, of which one is to be read as a table.</summary>
internal abstract class Workbook(InputFile file, ReadContext context)
{
    // Excel's own limits on a sheet.
    public const int MostRows = 1_048_576;
    public const int MostColumns = 16_384;

    /// <summary>How many rows at the top of each sheet are read to choose among the sheets.</summary>
    protected const int RowsSearched = 200;

    /// <summary>
    /// A limit on rows times columns. One formatted cell in a far corner makes a small file claim billions of cells.
    /// </summary>
    private const long MostCells = 200_000_000;

    protected InputFile File => file;

    protected ReadContext Context => context;

    /// <summary>
    /// Opens the sheet that was asked for. Without a choice it is a visible sheet with the wanted header or, failing
    /// that, the only sheet with known headings or with anything in it.
    /// </summary>
    public Table Open(Wanted wanted)
    {
        List<SheetTop> sheets = [.. Tops().Where(sheet => !sheet.Rows.TrueForAll(IsBlank))];
        Require.That(
            sheets.Count > 0,
            ErrorCode.UnreadableInput,
            $"{file.Name} is empty; it needs a header and one row per item."
        );
        string chosen = Choose(sheets, wanted);

        SheetCells cells = Read(chosen);
        string name = $"{file.Name}, sheet {Table.Quote(chosen)}";
        if (OwnAssignments.IsHeader(Array.ConvertAll(cells.Rows[0], cell => cell?.ToString() ?? "")))
            AppendFurtherSheets(cells, chosen, sheets);
        if (cells.DescribeHiddenRows() is { } hidden)
        {
            context.Warn(
                $"{name}: {hidden}, and read like the others. To leave rows out, delete them or use "
                    + $"{ReadProperty.Where}."
            );
        }

        return TableOf(name, cells.Rows, wanted, cells.HasFlaws);
    }

    /// <summary>Every sheet, in their order.</summary>
    protected abstract IEnumerable<SheetTop> Tops();

    protected abstract SheetCells Read(string sheet);

    protected void RequireWithinLimit(long cells) =>
        Require.That(
            cells <= MostCells,
            ErrorCode.TooLarge,
            $"{file.Name} has a sheet of more than the limit of 200 million cells; delete its unused rows and columns."
        );

    private static bool IsBlank(object?[] row) => row.All(cell => string.IsNullOrWhiteSpace(cell?.ToString()));

    private string Choose(List<SheetTop> sheets, Wanted wanted)
    {
        string[] names = [.. sheets.Select(sheet => sheet.Name)];
        if (file.Part is not null || sheets.Count == 1)
            return PartKind.Sheet.Pick(file, names, wanted.Part);

        Table TopOf(SheetTop sheet) => TableOf(sheet.Name, sheet.Rows, wanted, hasFlaws: false);
        Table[] tops = [.. sheets.Where(sheet => sheet.IsVisible).Select(TopOf)];
        string[] NamesOf(Predicate<Table> isMeant) => Array.ConvertAll(Array.FindAll(tops, isMeant), top => top.Name);
        bool IsPreferred(string name) => name.Equals(wanted.Part, StringComparison.OrdinalIgnoreCase);

        string[] fitting = NamesOf(top => top.Fit == HeaderFit.Sure);
        string[] addressed = NamesOf(top =>
            top.Fit == HeaderFit.Likely
            && top.Header.Any(heading => RoleHeadings.RoleOf(heading) is ColumnRole.Postcode or ColumnRole.Town)
        );
        if (fitting.Length == 0)
        {
            string[] likely = addressed.Length > 0 ? addressed : NamesOf(top => top.Fit == HeaderFit.Likely);
            return likely.Length == 1 && !names.Any(IsPreferred)
                ? likely[0]
                : PartKind.Sheet.Pick(file, names, wanted.Part);
        }

        if (Array.Find(fitting, IsPreferred) is { } preferred)
            return preferred;

        // A further input is seldom on the demand's own sheet, so for it one without coordinates may well be meant.
        string[] others = [.. fitting[1..], .. context.Input is null ? [] : addressed];
        if (others.Length > 0)
        {
            context.Warn(
                $"{file.Name}: the sheets {string.Join(" and ", others.Prepend(fitting[0]).Select(Table.Quote))} could "
                    + $"each be meant; the first was read. Choose with "
                    + $"{ReadProperty.PartChoice(ReadProperty.Sheet, file.Name, others[0])}."
            );
        }

        return fitting[0];
    }

    /// <summary>
    /// Varignon's own table of assignments goes on in the sheets Assignments 2, Assignments 3 and so on.
    /// </summary>
    private void AppendFurtherSheets(SheetCells cells, string first, List<SheetTop> sheets)
    {
        for (int number = 2; ; number++)
        {
            string name = string.Create(CultureInfo.InvariantCulture, $"{first} {number}");
            if (!sheets.Exists(sheet => sheet.Name == name) || !context.Rules.Apply(Amendment.OwnAssignments))
                return;
            cells.Rows.AddRange(Read(name).Rows.Skip(1));
        }
    }

    private Table TableOf(string name, List<object?[]> rows, Wanted wanted, bool hasFlaws) =>
        new(name, StoredRows.Opener(rows), wanted, context.Rules) { LineWord = "row", HasFlawedCells = hasFlaws };
}
