using System.Globalization;

namespace Varignon.IO.Formats;

/// <summary>
/// The columns of whole numbers in a .dbf that are wider than the library's integers. It fails on the whole file at one
/// such number, so they are declared to be text, and parsed here.
/// </summary>
internal static class DbfNumbers
{
    // The layout of the header, and of the description of each column within it.
    private const int FirstColumnOffset = 32;
    private const int ColumnLength = 32;
    private const int TypeOffset = 11;
    private const int WidthOffset = 16;
    private const int DecimalsOffset = 17;
    private const byte EndOfHeader = 0x0D;

    /// <summary>A number of so many digits may not fit 32 bits.</summary>
    private const int LeastWideDigits = 10;

    /// <summary>Declares the wide columns as text, in a copy. Returns their indices too.</summary>
    public static (byte[] Dbf, HashSet<int> Columns) WideAsText(byte[] dbf)
    {
        byte[] copy = [.. dbf];
        HashSet<int> columns = [];
        for (int column = 0; copy[FirstColumnOffset + column * ColumnLength] != EndOfHeader; column++)
        {
            Span<byte> description = copy.AsSpan(FirstColumnOffset + column * ColumnLength, ColumnLength);
            bool isWholeNumber = description[TypeOffset] == 'N' && description[DecimalsOffset] == 0;
            if (isWholeNumber && description[WidthOffset] >= LeastWideDigits)
            {
                description[TypeOffset] = (byte)'C';
                columns.Add(column);
            }
        }

        return (copy, columns);
    }

    /// <summary>The number in a cell of such a column. Asterisks mean that there is none.</summary>
    public static object? Parse(object? cell)
    {
        string text = (cell as string ?? "").Trim(' ', '*', '\0');
        if (decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number))
            return number;
        return text.Length == 0 ? null : text;
    }
}
