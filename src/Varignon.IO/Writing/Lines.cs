using System.Globalization;
using System.Text;
using Varignon.Runtime;

namespace Varignon.IO.Writing;

/// <summary>
/// Writes millions of lines as UTF-8. They are formatted on all threads, but one batch at a time, so that little
/// memory is needed.
/// </summary>
internal static class Lines
{
    /// <summary>The lines that one thread formats at a time.</summary>
    private const int LinesPerBlock = 4096;

    /// <summary>The blocks that are in memory together.</summary>
    private const int BlocksPerBatch = 16;

    private const int LinesPerBatch = LinesPerBlock * BlocksPerBatch;

    /// <summary>Room for any double, whose shortest form has at most 24 characters.</summary>
    private const int MaxNumberLength = 32;

    /// <summary>Writes rows in order. <paramref name="format"/> appends one, and is called on many threads.</summary>
    public static void Write(Stream stream, int rows, Action<StringBuilder, int> format)
    {
        var context = SearchContext.Start(null);
        var builders = new StringBuilder?[BlocksPerBatch];
        var encoded = new byte[BlocksPerBatch][];
        for (int batchStart = 0; batchStart < rows; batchStart += LinesPerBatch)
        {
            int blocksLeft = (rows - batchStart + LinesPerBlock - 1) / LinesPerBlock;
            int blocks = Math.Min(BlocksPerBatch, blocksLeft);
            context.For(blocks, block =>
            {
                StringBuilder text = builders[block] ?? new StringBuilder();
                builders[block] = text;
                text.Clear();

                int start = batchStart + block * LinesPerBlock;
                int end = Math.Min(rows, start + LinesPerBlock);
                for (int row = start; row < end; row++)
                    format(text, row);
                encoded[block] = Encoding.UTF8.GetBytes(text.ToString());
            });

            for (int block = 0; block < blocks; block++)
                stream.Write(encoded[block]);
        }
    }

    /// <summary>
    /// Appends the shortest digits that read back as the same number, or <paramref name="otherwise"/> if the number is
    /// not finite.
    /// </summary>
    public static StringBuilder AppendNumber(this StringBuilder text, double value, string otherwise)
    {
        // Nearly every share is 1, which is not worth formatting.
        if (value == 1)
            return text.Append('1');

        Span<char> digits = stackalloc char[MaxNumberLength];
        if (double.IsFinite(value) && value.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture))
            return text.Append(digits[..length]);

        return text.Append(otherwise);
    }
}
