using Varignon.IO.Tables;

namespace Varignon.IO.Writing;

/// <summary>The columns of the user's own table, to be carried into an output.</summary>
internal static class OwnColumns
{
    /// <summary>A longer number has digits that a double would lose, and is more likely a code.</summary>
    private const int MostDigits = 15;

    /// <summary>Columns over the kept rows; none if the table was not kept. One is of numbers only if every cell surely is one, so 007 stays text.</summary>
    public static Column[] Of(Origin? origin)
    {
        if (origin?.Scan is not { } scan)
            return [];
        int[] kept = Arrays.Where(origin.Header.Length, column =>
            !origin.Choice.Contains(("id", column)) || origin.Header[column] is not "id"
        );
        string[][] texts = Array.ConvertAll(kept, _ => new string[scan.Rows]);
        double[][] numbers = Array.ConvertAll(kept, _ => new double[scan.Rows]);
        HashSet<Spelling>[] spellings = Array.ConvertAll(kept, HashSet<Spelling> (column) =>
            origin.Choice.Contains(("id", column)) ? [Spelling.Invalid] : []
        );
        foreach ((int row, RowCursor cursor) in scan.Again().Index())
        {
            for (int k = 0; k < kept.Length; k++)
            {
                string text = texts[k][row] = cursor.Text(kept[k]);
                Spelling spelling = NumberText.Parse(text, out numbers[k][row]);
                if (text.Length == 0)
                    continue;
                bool isCode =
                    text is ['0', >= '0' and <= '9', ..] or ['+', ..]
                    || (spelling == Spelling.Neutral && text.Length > MostDigits);
                spellings[k]
                    .Add(
                        isCode ? Spelling.Invalid
                        : cursor.Stored(kept[k]) is not null ? Spelling.Neutral
                        : cursor is StoredRows ? Spelling.Invalid
                        : spelling
                    );
            }
        }

        return
        [
            .. kept.Select(
                (column, k) =>
                    Typed(
                        origin.Header[column] is { Length: > 0 } name && scan.Table.HasHeader
                            ? name
                            : $"column{column + 1}",
                        texts[k],
                        numbers[k],
                        spellings[k]
                    )
            ),
        ];
    }

    private static Column Typed(string name, string[] texts, double[] numbers, HashSet<Spelling> spellings)
    {
        bool isNumeric =
            spellings.IsSubsetOf([Spelling.Neutral, Spelling.DecimalPoint])
            || spellings.IsSubsetOf([Spelling.Neutral, Spelling.DecimalComma])
            || (
                spellings.Contains(Spelling.DecimalPoint)
                && spellings.IsSubsetOf([Spelling.Neutral, Spelling.DecimalPoint, Spelling.PointOrThousands])
            )
            || (
                spellings.Contains(Spelling.DecimalComma)
                && spellings.IsSubsetOf([Spelling.Neutral, Spelling.DecimalComma, Spelling.CommaOrThousands])
            );
        return !isNumeric || spellings.Count == 0
            ? new(name, ColumnKind.Text, row => texts[row].Length == 0 ? null : texts[row])
            : new(
                name,
                Array.TrueForAll(numbers, number => double.IsInteger(number) && Math.Abs(number) < 1e15)
                    ? ColumnKind.Whole
                    : ColumnKind.Real,
                row => texts[row].Length == 0 ? null : numbers[row]
            );
    }
}
