using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Varignon;

/// <summary>Checks at the library's boundary. Each throws <see cref="InvalidInputException"/>.</summary>
internal static class Require
{
    /// <summary>The largest magnitude of any input number, so that products of a few of them stay finite.</summary>
    public const double Largest = 1e30;

    public static void That([DoesNotReturnIf(false)] bool condition, ErrorCode code, string message)
    {
        if (!condition)
            throw new InvalidInputException(code, message);
    }

    /// <summary>An interpolated message is put together only if the condition fails.</summary>
    public static void That(
        [DoesNotReturnIf(false)] bool condition,
        ErrorCode code,
        [InterpolatedStringHandlerArgument(nameof(condition))] Phrase message
    )
    {
        if (!condition)
            throw new InvalidInputException(code, message);
    }

    public static void NotNegative(double value, Property property) =>
        That(IsAmount(value), ErrorCode.InvalidValue, $"{property} is {value}; give a number from 0 to 1e30.");

    public static void Positive(double value, Property property) =>
        That(
            value is > 0 and <= Largest,
            ErrorCode.InvalidValue,
            $"{property} is {value}; give a number above 0 and at most 1e30."
        );

    /// <summary>
    /// Refuses a request that lacks a setting, and blames that setting whatever the message mentions.
    /// </summary>
    public static void Given(
        [DoesNotReturnIf(false)] bool condition,
        Property missing,
        [InterpolatedStringHandlerArgument(nameof(condition))] Phrase message
    )
    {
        if (!condition)
            throw new InvalidInputException(new Diagnostic(ErrorCode.MissingSetting, message) { Property = missing });
    }

    /// <summary>Exactly one of two settings must be given.</summary>
    public static void Either(
        Mention owner,
        (Property Property, bool IsGiven) first,
        (Property Property, bool IsGiven) second
    )
    {
        if (first.IsGiven != second.IsGiven)
            return;
        ErrorCode code = first.IsGiven ? ErrorCode.ConflictingSettings : ErrorCode.MissingSetting;
        Phrase text = $"{owner} needs either {first.Property} or {second.Property}.";
        throw new InvalidInputException(new Diagnostic(code, text) { Property = first.Property });
    }

    public static void AtLeastOne(int? value, Property property) =>
        That(value is null or >= 1, ErrorCode.InvalidValue, $"{property} is {value}; give 1 or more.");

    public static void Share(double? value, Property property) =>
        That(
            value is null or (> 0 and <= 1),
            ErrorCode.InvalidValue,
            $"{property} is {value}; give a number above 0 and at most 1, such as 0.95."
        );

    public static bool IsAmount(double value) => value is >= 0 and <= Largest;

    /// <summary>Checks that there is one amount per row, and returns them.</summary>
    /// <param name="values">The amounts, or null if none were given.</param>
    /// <param name="rows">The number of rows.</param>
    /// <param name="name">What messages call one of the amounts.</param>
    /// <param name="optional">Whether NaN passes, for an amount that is not given.</param>
    /// <param name="parameter">The C# parameter that brought them.</param>
    public static double[]? Amounts(
        double[]? values,
        int rows,
        string name,
        bool optional = false,
        string? parameter = null
    )
    {
        if (values is null)
            return null;

        if (values.Length != rows)
        {
            throw Argument.Invalid(
                parameter,
                $"There are {rows} rows but {values.Length} values of {name}; give one per row."
            );
        }

        for (int row = 0; row < rows; row++)
        {
            bool isLeftOut = optional && double.IsNaN(values[row]);
            if (!isLeftOut && !IsAmount(values[row]))
                throw Argument.NotAnAmount(parameter, $"The {name} of row {row + 1}", values[row]);
        }

        return values;
    }
}
