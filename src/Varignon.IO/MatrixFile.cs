using Varignon.IO.Formats;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>Reads a table of distances. A blank, <c>inf</c> or absent entry means unreachable.</summary>
public static class MatrixFile
{
    /// <summary>Reads a wide matrix: point ids down the first column, and site ids across the header.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read; the message names the line, the column and the remedy.</exception>
    public static CostMatrix Read(string path, ReadOptions? options = null) =>
        Read(InputFile.Read(path).At(options?.Layer), null, new ReadContext(options ?? new()));

    /// <summary>Reads a long matrix, which has one row per pair, from these three columns.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read; the message names the line, the column and the remedy.</exception>
    public static CostMatrix ReadPairs(
        string path,
        string demandColumn,
        string siteColumn,
        string costColumn,
        ReadOptions? options = null
    ) =>
        Read(
            InputFile.Read(path).At(options?.Layer),
            [demandColumn, siteColumn, costColumn],
            new ReadContext(options ?? new())
        );

    internal static CostMatrix Read(InputFile file, string[]? columns, ReadContext context)
    {
        Require.That(
            columns is null or { Length: 3 },
            "--matrix-columns needs three names, as in --matrix-columns customer,depot,minutes."
        );
        IEnumerable<(string, string, double)> entries = columns is null
            ? ReadWide(file, context)
            : ReadLong(file, columns, context);
        CostMatrix matrix;
        try
        {
            matrix = new CostMatrix(entries);
        }
        catch (InvalidInputException failure)
        {
            throw file.Error(
                failure.Message
                    + (
                        columns is null
                            ? " If the file has one row per pair, name its columns with --matrix-columns."
                            : ""
                    )
            );
        }

        context.Notes.Add(
            $"{file.Name}: distances from {matrix.PointIds.Count:N0} points to {matrix.SiteIds.Count:N0} sites."
        );
        return matrix;
    }

    private static IEnumerable<(string, string, double)> ReadLong(InputFile file, string[] columns, ReadContext context)
    {
        Table table = TableFormats.Open(
            file,
            null,
            context,
            new(row =>
                columns.All(name =>
                    !NumberText.IsNumber(name) && ColumnNames.Exact(row, ColumnNames.Plain(name)).Length > 0
                )
            )
        );
        int[] at = Array.ConvertAll(columns, name => table.Column(name, "--matrix-columns"));
        Require.That(at.Distinct().Count() == 3, "--matrix-columns needs three different columns.");
        (TextField point, TextField site, NumberField cost) = (
            new(at[0], required: true, repeats: true),
            new(at[1], required: true, repeats: true),
            new(at[2], Quantity.Distance)
        );
        double[] costs = new TableScan(table, context, point, site, cost).Numbers(cost);
        return costs.Select((value, row) => (point.Values[row], site.Values[row], value));
    }

    private static IEnumerable<(string, string, double)> ReadWide(InputFile file, ReadContext context)
    {
        // Site ids may be numbers, so the header is simply the first row that is not a title or a comment.
        Table table = TableFormats.Open(
            file,
            null,
            context,
            new(row => row.Length >= 2 && !row[0].StartsWith('#') && row.Skip(1).All(cell => cell.Length > 0))
        );
        Require.That(
            table.HasHeader && table.Header.Length >= 2,
            $"{file.Name} needs a header of site ids, after one cell above the point ids."
        );
        if (table.Header.Skip(1).CountBy(id => id).FirstOrDefault(id => id.Value > 1).Key is { } twice)
            throw file.Error(
                $"two columns are headed {Table.Quote(twice)}. The header must give each site its own id; is there one?"
            );
        if (NumberText.IsNumber(table.Header[0]))
            context.Warn(
                $"{file.Name}: the first row was read as site ids and the first column as point ids. If they are distances, add ids."
            );
        var point = new TextField(0, required: true);
        NumberField[] sites =
        [
            .. Enumerable
                .Range(1, table.Header.Length - 1)
                .Select(column => new NumberField(column, Quantity.Distance)),
        ];
        double[][] costs;
        try
        {
            costs = Array.ConvertAll(sites, new TableScan(table, context, [point, .. sites]).Numbers);
        }
        catch (InvalidInputException failure)
            when (failure.Message.Contains("is not a number", StringComparison.Ordinal))
        {
            throw new InvalidInputException(
                failure.Message + " If the file has one row per pair, name its columns with --matrix-columns.",
                failure
            );
        }

        if (
            point.Values is [.., var last]
            && ColumnNames.Plain(last) is "total" or "totals" or "grandtotal" or "sum" or "summe" or "gesamt"
        )
            context.Warn(
                $"{file.Name}: the last row, {Table.Quote(last)}, was read as a point. If it is a sum, delete it."
            );
        return point.Values.SelectMany(
            (id, row) => costs.Select((column, site) => (id, table.Header[site + 1], column[row]))
        );
    }
}
