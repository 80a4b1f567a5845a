using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Varignon.IO.Writing;

/// <summary>Writes a plan as an Excel workbook. Text goes into text cells, so nothing in it is ever a formula.</summary>
internal static class PlanWorkbook
{
    /// <summary>Excel's limits: the rows of a sheet below its header, and the characters of a cell.</summary>
    private const int RowsPerSheet = 1_048_575,
        LongestText = 32_767;

    public static void Write(Stream stream, Plan plan, Silhouette? silhouette) =>
        Task.Run(() => WriteAsync(stream, plan, silhouette)).GetAwaiter().GetResult();

    private static async Task WriteAsync(Stream stream, Plan plan, Silhouette? silhouette)
    {
        await using Spreadsheet book = await Spreadsheet.CreateNewAsync(stream, new() { DocumentProperties = null });
        StyleId bold = book.AddStyle(new Style { Font = { Bold = true } });
        var layers = new PlanLayers(plan, silhouette);
        foreach (Layer layer in (Layer[])[Summary(plan), layers.Sites, layers.Assignments])
        {
            var cells = new DataCell[layer.Columns.Length];
            for (int first = 0; first < layer.Rows; first += RowsPerSheet)
            {
                var options = new WorksheetOptions { FrozenRows = 1 };
                for (int k = 0; k < cells.Length; k++)
                    options.Column(k + 1).Width = Math.Clamp(
                        layer.Columns[k].Name.Length + 3,
                        layer.Columns[k].Kind == ColumnKind.Text ? 18 : 13,
                        40
                    );
                await book.StartWorksheetAsync(
                    char.ToUpperInvariant(layer.Name[0])
                        + layer.Name[1..]
                        + (first == 0 ? "" : $" {first / RowsPerSheet + 1}"),
                    options
                );
                await book.AddHeaderRowAsync(Array.ConvertAll(layer.Columns, column => column.Name), bold);
                for (int row = first; row < Math.Min(layer.Rows, first + RowsPerSheet); row++)
                {
                    for (int k = 0; k < cells.Length; k++)
                        cells[k] = Cell(layer.Columns[k].Value(row));
                    await book.AddRowAsync(cells);
                }
            }
        }

        await book.FinishAsync();
    }

    private static DataCell Cell(object? value) =>
        value switch
        {
            double number => new(number),
            bool flag => new(flag),
            string text => new(text.Length > LongestText ? text[..LongestText] : text),
            _ => default,
        };

    private static Layer Summary(Plan plan)
    {
        (string Name, object? Value)[] figures =
        [
            ("Status", PlanJson.Name(plan.Status)),
            ("Sites", (double)plan.Sites.Count),
            ("Objective", plan.Objective),
            ("Bound", plan.Bound),
            ("Gap", plan.Gap),
            ("Mean distance", plan.MeanDistance),
            ("Longest distance", plan.MaxDistance),
            ("Unit", plan.Unit),
            ("x and y are in", Origin.FrameOf(plan.Problem).Second?.Name),
        ];
        figures = Array.FindAll(figures, figure => figure.Value is not null);
        return new(
            "summary",
            figures.Length,
            [
                new("figure", ColumnKind.Text, row => figures[row].Name),
                new("value", ColumnKind.Text, row => figures[row].Value),
            ],
            "",
            _ => null
        );
    }
}
