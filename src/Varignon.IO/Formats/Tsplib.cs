using System.Globalization;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>The nodes of a TSPLIB file, as a table of id, x, y and perhaps z. As in location papers, EDGE_WEIGHT_TYPE is ignored.</summary>
internal static class Tsplib
{
    public static Table Open(InputFile file, ReadContext context)
    {
        ArraySegment<byte> text = file.Text(context);
        using var first = new Nodes(new Words(file, text));
        Require.That(
            first.Next(),
            $"{file.Name} has no nodes after NODE_COORD_SECTION; add one line of id, x and y per point."
        );
        if (first.IsGeo)
            context.Warn(
                $"{file.Name} has EDGE_WEIGHT_TYPE GEO, but its coordinates are read as plain x and y. For degrees, give --lat x --lon y."
            );
        return new Table(
            file.Name,
            () => new Nodes(new Words(file, text)),
            first.Cells >= 4 ? ["id", "x", "y", "z"] : ["id", "x", "y"]
        )
        {
            DecimalComma = false,
        };
    }

    private sealed class Nodes : RowCursor
    {
        private readonly Words _words;
        private readonly int? _announced;
        private int _seen;

        public Nodes(Words words)
        {
            _words = words;
            while (true)
            {
                if (!words.Next())
                    throw words.Error(
                        "there is no NODE_COORD_SECTION. Only TSPLIB files with coordinates can be read."
                    );
                string[] entry = words.WholeLine.ToUpperInvariant().Split(':', 2, StringSplitOptions.TrimEntries);
                if (entry[0] == "NODE_COORD_SECTION")
                    return;
                if (entry is ["DIMENSION", var size] && int.TryParse(size, CultureInfo.InvariantCulture, out int count))
                    _announced = count;
                IsGeo |= entry is ["EDGE_WEIGHT_TYPE", "GEO"];
            }
        }

        public bool IsGeo { get; }

        public override int Line => _words.Line;

        public override int Cells => _words.Cells;

        public override ReadOnlySpan<char> this[int column] => _words[column];

        public override string Text(int column) => _words.Text(column);

        public override bool Next()
        {
            if (
                _words.Next()
                && !_words[0].Equals("EOF", StringComparison.OrdinalIgnoreCase)
                && !_words[0].Contains("_SECTION", StringComparison.OrdinalIgnoreCase)
            )
                return ++_seen > 0;
            return _announced is null || _announced == _seen
                ? false
                : throw _words.Error($"DIMENSION is {_announced}, but there are {_seen} nodes. Is the file complete?");
        }

        public override void Dispose()
        {
            _words.Dispose();
            base.Dispose();
        }
    }
}
