namespace Varignon;

/// <summary>Ends a verification.</summary>
internal sealed class FalseClaimException(string message) : Exception(message)
{
    public static void Unless([System.Diagnostics.CodeAnalysis.DoesNotReturnIf(false)] bool holds, string fault)
    {
        if (!holds)
            throw new FalseClaimException(fault);
    }
}
