using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Varignon.IO.Writing;

/// <summary>Writes a plan as an Excel workbook. Text goes into text cells, so none of it is ever a formula.</summary>
internal static class PlanWorkbook
{
    /// <summary>Excel's limit on the rows of a sheet, less one for the header.</summary>
    private const int RowsPerSheet = 1_048_575;

    /// <summary>Excel's limit on the characters of a cell.</summary>
    private const int MaxTextLength = 32_767;

    // Widths are in characters. A column is as wide as its bold header with some padding, within these limits.
    private const int HeaderPadding = 3;
    private const int MinNumberWidth = 13;
    private const int MinTextWidth = 18;
    private const int MaxWidth = 40;

    /// <remarks>
    /// SpreadCheetah is asynchronous only. It runs on the thread pool, so that waiting for it cannot deadlock a caller
    /// that has a synchronization context.
    /// </remarks>
    public static void Write(Stream stream, Plan plan, Silhouette? silhouette) =>
        Task.Run(() => WriteAsync(stream, plan, silhouette)).GetAwaiter().GetResult();

    private static async Task WriteAsync(Stream stream, Plan plan, Silhouette? silhouette)
    {
        var options = new SpreadCheetahOptions { DocumentProperties = null };
        await using Spreadsheet book = await Spreadsheet.CreateNewAsync(stream, options);
        StyleId bold = book.AddStyle(new Style { Font = { Bold = true } });

        var layers = new PlanLayers(plan, silhouette);
        Layer[] tables = [Summary(plan), layers.Sites(), layers.Assignments()];
        foreach (Layer table in tables)
        {
            for (int firstRow = 0; firstRow < table.Rows; firstRow += RowsPerSheet)
                await WriteSheetAsync(book, table, firstRow, bold);
        }

        await book.FinishAsync();
    }

    /// <summary>Writes as many rows of a table as fit on one sheet.</summary>
    private static async Task WriteSheetAsync(Spreadsheet book, Layer table, int firstRow, StyleId headerStyle)
    {
        await book.StartWorksheetAsync(SheetName(table, firstRow), SheetOptions(table));
        await book.AddHeaderRowAsync(Array.ConvertAll(table.Columns, column => column.Name), headerStyle);

        var cells = new DataCell[table.Columns.Length];
        int endRow = Math.Min(table.Rows, firstRow + RowsPerSheet);
        for (int row = firstRow; row < endRow; row++)
        {
            for (int k = 0; k < cells.Length; k++)
                cells[k] = Cell(table.Columns[k].Value(row));
            await book.AddRowAsync(cells);
        }
    }

    /// <summary>Such as "Assignments", and then "Assignments 2" if the table needs a second sheet.</summary>
    private static string SheetName(Layer table, int firstRow)
    {
        string name = char.ToUpperInvariant(table.Name[0]) + table.Name[1..];
        int number = firstRow / RowsPerSheet + 1;
        return number == 1 ? name : $"{name} {number}";
    }

    private static WorksheetOptions SheetOptions(Layer table)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        foreach ((int k, Column column) in table.Columns.Index())
        {
            int minWidth = column.Kind == ColumnKind.Text ? MinTextWidth : MinNumberWidth;
            options.Column(k + 1).Width = Math.Clamp(column.Name.Length + HeaderPadding, minWidth, MaxWidth);
        }

        return options;
    }

    private static DataCell Cell(object? value) =>
        value switch
        {
            double number => new DataCell(number),
            bool flag => new DataCell(flag),
            string text => new DataCell(text.Length > MaxTextLength ? text[..MaxTextLength] : text),
            _ => default,
        };

    /// <summary>The headline figures that the plan has, one to a row.</summary>
    private static Layer Summary(Plan plan)
    {
        (string Name, object? Value)[] all =
        [
            ("Status", PlanJson.Name(plan.Status)),
            ("Sites", (double)plan.Sites.Count),
            ("Objective", plan.Objective),
            ("Bound", plan.Bound),
            ("Gap", plan.Gap),
            ("Mean distance", plan.MeanDistance),
            ("Longest distance", plan.LongestWithWeight),
            ("Unit", plan.Unit),
            ("x and y are in", Origin.FrameOf(plan.Problem).Second?.Name),
        ];
        (string Name, object? Value)[] figures = Array.FindAll(all, figure => figure.Value is not null);

        // The values are both numbers and text. In a workbook, the kind of a column decides only its width.
        Column[] columns =
        [
            new Column("figure", ColumnKind.Text, row => figures[row].Name),
            new Column("value", ColumnKind.Text, row => figures[row].Value),
        ];
        return new Layer("summary", figures.Length, columns, ShapeType.None, Shape: _ => null);
    }
}
