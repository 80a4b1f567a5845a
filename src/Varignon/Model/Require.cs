using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Varignon;

/// <summary>Checks at the library's boundary.</summary>
internal static class Require
{
    /// <summary>The largest magnitude of any input number, so that products of a few of them stay finite.</summary>
    public const double Largest = 1e30;

    public static void That([DoesNotReturnIf(false)] bool condition, string message)
    {
        if (!condition)
            throw new InvalidInputException(message);
    }

    /// <summary>The same, but the message is put together only if it is needed.</summary>
    public static void That(
        [DoesNotReturnIf(false)] bool condition,
        [InterpolatedStringHandlerArgument(nameof(condition))] ref Complaint message
    )
    {
        if (!condition)
            throw new InvalidInputException(message.Text!.ToString());
    }

    public static void NotNegative(double value, string name)
    {
        if (value is not (>= 0 and <= Largest))
            throw new InvalidInputException($"{name} is {value}; give a number from 0 to 1e30.");
    }

    public static void Positive(double value, string name)
    {
        if (value is not (> 0 and <= Largest))
            throw new InvalidInputException($"{name} is {value}; give a number above 0 and at most 1e30.");
    }

    /// <summary>Checks one amount per row. NaN, for "not given", passes only if <paramref name="optional"/>.</summary>
    public static double[]? Amounts(double[]? values, int rows, string name, bool optional = false)
    {
        if (values is null)
            return null;
        That(values.Length == rows, $"There are {rows} rows but {values.Length} values of {name}; give one per row.");
        for (int i = 0; i < rows; i++)
        {
            if (values[i] is not (>= 0 and <= Largest) && !(optional && double.IsNaN(values[i])))
                NotNegative(values[i], $"The {name} of row {i + 1}");
        }

        return values;
    }

    [InterpolatedStringHandler]
    public readonly struct Complaint
    {
        public Complaint(int literalLength, int formattedCount, bool condition, out bool isNeeded) =>
            Text = (isNeeded = !condition) ? new(literalLength + 8 * formattedCount) : null;

        public StringBuilder? Text { get; }

        public void AppendLiteral(string text) => Text!.Append(text);

        public void AppendFormatted(object? value, string? format = null) =>
            Text!.Append(value is IFormattable number ? number.ToString(format, CultureInfo.InvariantCulture) : value);
    }
}
