using System.Reflection;
using System.Text;
using ExcelDataReader.Exceptions;

namespace Varignon.IO;

/// <summary>Tells why a library could not read a file. Only what is left over is put down to damage.</summary>
internal static class ReadFailures
{
    /// <summary>The exception to throw in place of a library's.</summary>
    /// <param name="failure">What the library threw.</param>
    /// <param name="name">What messages call the file.</param>
    /// <param name="format">What it was read as, such as "a GeoPackage".</param>
    public static InvalidInputException Explain(Exception failure, string name, string format)
    {
        Exception cause = failure;
        while (cause is TargetInvocationException or AggregateException && cause.InnerException is { } inner)
            cause = inner;

        if (cause is OutOfMemoryException or InsufficientMemoryException)
        {
            return new InvalidInputException(
                ErrorCode.TooLarge,
                $"There is not enough memory to read {name}. Leave out the columns or rows that are not needed, "
                    + $"save it as CSV, or use a larger machine.",
                failure
            );
        }

        Phrase text = $"{name} cannot be read as {format}: {Reason(cause)}";
        return new InvalidInputException(ErrorCode.UnreadableInput, text, failure);
    }

    private static string Reason(Exception cause)
    {
        if (cause is InvalidPasswordException)
            return "it is locked by a password. Save a copy without one.";

        // The libraries have no type of exception for a feature that they lack, but they all say so.
        bool isUnsupported =
            cause is NotImplementedException or DecoderFallbackException
            || cause.Message.Contains("not support", StringComparison.OrdinalIgnoreCase)
            || cause.Message.Contains("unsupported", StringComparison.OrdinalIgnoreCase);
        if (!isUnsupported)
            return "it is damaged or cut short. Get the file again, or save it anew.";

        return $"it uses an encoding or a feature that is not supported ({cause.Message.TrimEnd('.')}). "
            + "Save it with its program's plainest settings, or as CSV.";
    }
}
