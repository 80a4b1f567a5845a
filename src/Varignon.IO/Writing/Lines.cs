using System.Globalization;
using System.Text;
using Varignon.Runtime;

namespace Varignon.IO.Writing;

/// <summary>Writes millions of lines as UTF-8: a batch at a time is formatted on all threads, so memory stays small.</summary>
internal static class Lines
{
    private const int LinesPerBlock = 4096,
        BlocksPerBatch = 16;

    public static void Write(Stream stream, int rows, Action<StringBuilder, int> format)
    {
        var effort = SearchContext.Start(null);
        var texts = new StringBuilder?[BlocksPerBatch];
        var blocks = new byte[BlocksPerBatch][];
        for (int first = 0; first < rows; first += LinesPerBlock * BlocksPerBatch)
        {
            int count = Math.Min(BlocksPerBatch, (rows - first + LinesPerBlock - 1) / LinesPerBlock);
            effort.For(count, b =>
            {
                StringBuilder text = (texts[b] ??= new()).Clear();
                for (int row = first + b * LinesPerBlock, end = Math.Min(rows, row + LinesPerBlock); row < end; row++)
                    format(text, row);
                blocks[b] = Encoding.UTF8.GetBytes(text.ToString());
            });
            for (int b = 0; b < count; b++)
                stream.Write(blocks[b]);
        }
    }

    /// <summary>The shortest digits that read back as the same number, or <paramref name="otherwise"/> if it is not finite.</summary>
    public static StringBuilder AppendNumber(this StringBuilder text, double value, string otherwise)
    {
        Span<char> digits = stackalloc char[32];
        return value == 1 ? text.Append('1')
            : double.IsFinite(value) && value.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture)
                ? text.Append(digits[..length])
            : text.Append(otherwise);
    }
}
