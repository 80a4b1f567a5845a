using System.Diagnostics.CodeAnalysis;
using Varignon.IO.Formats;
using Varignon.IO.Tables;
using MatrixEntry = (string Point, string Site, double Cost);

namespace Varignon.IO;

/// <summary>Reads a table of distances. A blank, <c>inf</c> or absent entry means unreachable.</summary>
public static class MatrixFile
{
    /// <summary>A long matrix has a column each for the point, the site and the cost.</summary>
    private const int LongFormColumns = 3;

    /// <summary>Ends a refusal of a wide matrix that may well be a long one.</summary>
    private static Phrase LongFormAdvice =>
        $" If the file has one row per pair, name its columns with {ReadProperty.MatrixColumns}.";

    /// <summary>Reads a wide matrix: point ids down the first column, and site ids across the header.</summary>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. The message names the line, the column and the remedy.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public static CostMatrix Read(string path, ReadOptions? options = null) =>
        ReadAlone(InputFile.FromPath(path, options), columns: null, options);

    /// <summary>Reads a wide matrix from a stream, as if it were a file of the given name.</summary>
    /// <param name="stream">It is read from its position to its end, and left open. It need not be seekable.</param>
    /// <param name="name">
    /// A file name such as <c>minutes.csv</c>, whose extension picks the format and which messages use.
    /// </param>
    /// <param name="options">How to read it, where its contents do not say.</param>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. The message names the line, the column and the remedy.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = InputFile.OverloadsAreDistinct)]
    public static CostMatrix Read(Stream stream, string name, ReadOptions? options = null) =>
        ReadAlone(InputFile.FromStream(stream, name, options), columns: null, options);

    /// <summary>Reads a long matrix, which has one row per pair, from these three columns.</summary>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. The message names the line, the column and the remedy.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public static CostMatrix ReadPairs(
        string path,
        string demandColumn,
        string siteColumn,
        string costColumn,
        ReadOptions? options = null
    ) => ReadAlone(InputFile.FromPath(path, options), [demandColumn, siteColumn, costColumn], options);

    /// <summary>Reads a long matrix from a stream, as if it were a file of the given name.</summary>
    /// <param name="stream">It is read from its position to its end, and left open. It need not be seekable.</param>
    /// <param name="name">
    /// A file name such as <c>minutes.csv</c>, whose extension picks the format and which messages use.
    /// </param>
    /// <param name="demandColumn">The column of the points' ids.</param>
    /// <param name="siteColumn">The column of the sites' ids.</param>
    /// <param name="costColumn">The column of distances.</param>
    /// <param name="options">How to read it, where its contents do not say.</param>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. The message names the line, the column and the remedy.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = InputFile.OverloadsAreDistinct)]
    public static CostMatrix ReadPairs(
        Stream stream,
        string name,
        string demandColumn,
        string siteColumn,
        string costColumn,
        ReadOptions? options = null
    ) => ReadAlone(InputFile.FromStream(stream, name, options), [demandColumn, siteColumn, costColumn], options);

    /// <summary>Reads a long matrix from these <paramref name="columns"/>, or a wide one if they are null.</summary>
    internal static CostMatrix Read(InputFile file, string[]? columns, ReadContext context)
    {
        Require.That(
            columns is null or { Length: LongFormColumns },
            ErrorCode.InvalidValue,
            $"{ReadProperty.MatrixColumns} needs three names, "
                + $"as in {ReadProperty.MatrixColumns.SetTo("customer,depot,minutes")}."
        );
        IEnumerable<MatrixEntry> entries = columns is null ? ReadWide(file, context) : ReadLong(file, columns, context);

        CostMatrix matrix;
        try
        {
            matrix = new CostMatrix(entries);
        }
        catch (InvalidInputException failure)
        {
            Phrase advice = columns is null ? LongFormAdvice : Phrase.Empty;
            throw file.Error(failure.Diagnostic.Text + advice, failure.Code, failure);
        }

        context.Note(
            $"{file.Name}: distances from {matrix.PointIds.Count:N0} points to {matrix.SiteIds.Count:N0} sites."
        );
        return matrix;
    }

    private static CostMatrix ReadAlone(InputFile file, string[]? columns, ReadOptions? options) =>
        Read(file, columns, new ReadContext(options ?? new()));

    private static IEnumerable<MatrixEntry> ReadLong(InputFile file, string[] columns, ReadContext context)
    {
        var wanted = new Wanted(row => ColumnNames.HasAllGiven(row, columns));
        Table table = TableFormats.Open(file, format: null, context, wanted);
        var point = new TextField(table.Column(columns[0], ReadProperty.DemandColumn), required: true, repeats: true);
        var site = new TextField(table.Column(columns[1], ReadProperty.SiteColumn), required: true, repeats: true);
        var cost = new NumberField(table.Column(columns[2], ReadProperty.CostColumn), Quantity.Distance);
        Field[] fields = [point, site, cost];
        Require.That(
            fields.DistinctBy(field => field.Column).Count() == LongFormColumns,
            ErrorCode.InvalidValue,
            $"{ReadProperty.MatrixColumns} needs three different columns."
        );

        var scan = new TableScan(table, context, fields);
        return LongEntries(point.Values, site.Values, scan.Numbers(cost), context);
    }

    private static IEnumerable<MatrixEntry> LongEntries(
        List<string> points,
        List<string> sites,
        double[] costs,
        ReadContext context
    )
    {
        for (int row = 0; row < costs.Length; row++)
        {
            context.ThrowIfCancelled();
            yield return (points[row], sites[row], costs[row]);
        }
    }

    private static IEnumerable<MatrixEntry> ReadWide(InputFile file, ReadContext context)
    {
        Table table = TableFormats.Open(file, format: null, context, new Wanted(IsWideHeader));
        CheckWideHeader(table, file, context);

        string[] sites = table.Header[1..];
        Phrase advice = LongFormAdvice;
        NumberField CostsAt(int column) => new(column, Quantity.Distance) { AdviceIfNotANumber = advice };
        NumberField[] costFields = [.. Enumerable.Range(1, sites.Length).Select(CostsAt)];
        var point = new TextField(column: 0, required: true);
        var scan = new TableScan(table, context, [point, .. costFields]);
        double[][] costsBySite = Array.ConvertAll(costFields, scan.Numbers);

        Totals.WarnIfLast(point.Values, line: "row", table, context);
        Totals.WarnIfLast(sites, line: "column", table, context);
        return WideEntries(point.Values, sites, costsBySite, context);
    }

    /// <summary>Site ids may be numbers, so the header is simply the first row that is no title or comment.</summary>
    private static bool IsWideHeader(string[] row) =>
        row.Length >= 2 && !row[0].StartsWith(TableHeader.CommentMark) && row.Skip(1).All(cell => cell.Length > 0);

    private static void CheckWideHeader(Table table, InputFile file, ReadContext context)
    {
        Require.That(
            table.HasHeader && table.Header.Length >= 2,
            ErrorCode.UnreadableInput,
            $"{file.Name} needs a header of site ids, after one cell above the point ids."
        );
        foreach ((string id, int count) in table.Header.Skip(1).CountBy(id => id))
        {
            if (count > 1)
            {
                throw file.Error(
                    $"two columns are headed {Table.Quote(id)}. "
                        + $"The header must give each site its own id; is there one?"
                );
            }
        }

        if (NumberText.IsNumber(table.Header[0]))
        {
            context.Warn(
                $"{file.Name}: the first row was read as site ids and the first column as point ids. "
                    + $"If they are distances, add ids."
            );
        }
    }

    private static IEnumerable<MatrixEntry> WideEntries(
        List<string> points,
        string[] sites,
        double[][] costsBySite,
        ReadContext context
    )
    {
        for (int row = 0; row < points.Count; row++)
        {
            context.ThrowIfCancelled();
            for (int site = 0; site < sites.Length; site++)
                yield return (points[row], sites[site], costsBySite[site][row]);
        }
    }
}
