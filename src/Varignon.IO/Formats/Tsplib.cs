using System.Globalization;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>
/// The nodes of a TSPLIB file, as a table of id, x, y and perhaps z. As in the literature on location,
/// EDGE_WEIGHT_TYPE is ignored, unless the coordinates of type GEO are asked for as latitude and longitude.
/// </summary>
internal static class Tsplib
{
    public static Table Open(InputFile file, ReadContext context)
    {
        file.RequireContent();
        ArraySegment<byte> text = file.Text(context);
        NodeRows OpenRows() => new(new WordReader(file, text, context));

        using NodeRows first = OpenRows();
        Require.That(
            first.Next(),
            ErrorCode.UnreadableInput,
            $"{file.Name} has no nodes after NODE_COORD_SECTION; add one line of id, x and y per point."
        );
        if (first.IsGeo && context.Options.ColumnFor(ColumnRole.Lat) is null)
        {
            context.Warn(
                $"{file.Name} has EDGE_WEIGHT_TYPE GEO, but its coordinates are read as plain x and y. "
                    + $"For the degrees and minutes that they are, give {ReadProperty.LatAndLon("x", "y")}."
            );
        }

        string[] header = ["id", "x", "y"];
        if (first.Cells > header.Length)
            header = [.. header, "z"];
        return new Table(file.Name, OpenRows, header) { DecimalComma = false, HasMinutesAsDecimals = first.IsGeo };
    }

    /// <summary>The lines of the NODE_COORD_SECTION.</summary>
    private sealed class NodeRows : RowCursor
    {
        private readonly WordReader _words;

        /// <summary>The number of nodes that the file announces, if it does.</summary>
        private readonly int? _dimension;

        private int _nodesRead;

        /// <summary>Reads the lines of the form KEY : value, up to the start of the section.</summary>
        public NodeRows(WordReader words)
        {
            _words = words;
            while (words.Next())
            {
                string[] entry = words.WholeLine.ToUpperInvariant().Split(':', 2, StringSplitOptions.TrimEntries);
                string key = entry[0];
                string value = entry.Length > 1 ? entry[1] : "";
                if (key == "NODE_COORD_SECTION")
                    return;
                if (key == "DIMENSION")
                    _dimension = WholeOrNull(value) ?? _dimension;
                else if (key == "EDGE_WEIGHT_TYPE" && value == "GEO")
                    IsGeo = true;
            }

            throw words.Error("there is no NODE_COORD_SECTION. Only TSPLIB files with coordinates can be read.");
        }

        /// <summary>Whether the file says that its coordinates are latitude and longitude.</summary>
        public bool IsGeo { get; }

        public override int Line => _words.Line;

        public override int Cells => _words.Cells;

        public override ReadOnlySpan<char> this[int column] => _words[column];

        public override string Text(int column) => _words.Text(column);

        public override bool Next()
        {
            if (_words.Next() && !EndsSection(_words[0]))
            {
                _nodesRead++;
                return true;
            }

            if (_dimension is not null && _dimension != _nodesRead)
            {
                throw _words.Error(
                    $"DIMENSION is {_dimension}, but there are {_nodesRead} nodes. Is the file complete?"
                );
            }

            return false;
        }

        public override void Dispose()
        {
            _words.Dispose();
            base.Dispose();
        }

        private static bool EndsSection(ReadOnlySpan<char> word) =>
            word.Equals("EOF", StringComparison.OrdinalIgnoreCase)
            || word.Contains("_SECTION", StringComparison.OrdinalIgnoreCase);

        private static int? WholeOrNull(string text)
        {
            bool isWhole = int.TryParse(text, CultureInfo.InvariantCulture, out int number);
            return isWhole ? number : null;
        }
    }
}
