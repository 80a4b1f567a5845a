namespace Varignon;

/// <summary>Refusals of what a caller passed to a constructor or a method.</summary>
internal static class Argument
{
    /// <summary>
    /// An exception whose property is the C# parameter. Its text speaks of the data alone, so that it also suits a user
    /// whose file the data came from.
    /// </summary>
    public static InvalidInputException Invalid(string? parameter, Phrase text, ErrorCode code = ErrorCode.InvalidValue)
    {
        Property? property = parameter is null ? null : new Property(Owner: "", parameter);
        return new InvalidInputException(new Diagnostic(code, text) { Property = property });
    }

    /// <summary>The refusal of a number that fails <see cref="Require.IsAmount"/>.</summary>
    /// <param name="parameter">The parameter that brought it.</param>
    /// <param name="subject">What the number is, as the start of a sentence.</param>
    /// <param name="value">The number.</param>
    public static InvalidInputException NotAnAmount(string? parameter, Phrase subject, double value) =>
        Invalid(parameter, $"{subject} is {value}; give a number from 0 to 1e30.");
}
