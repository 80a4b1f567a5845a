namespace Varignon.IO.Requests;

/// <summary>The exit codes of the command line, which the service reports too.</summary>
internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>A bug, or a plan that <c>verify</c> found false.</summary>
    public const int Fault = 1;

    public const int InvalidInput = 2;
    public const int Impossible = 3;
    public const int NoPlanFound = 4;

    /// <summary>
    /// From <c>verify</c>: cost and constraints hold, but the bound could be neither confirmed nor refuted.
    /// </summary>
    public const int BoundUnconfirmed = 5;
}
