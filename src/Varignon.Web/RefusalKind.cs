using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Varignon.Web;

/// <summary>The type of a problem document.</summary>
/// <param name="Name">The last part of its URN. Clients act on it, so it must not change.</param>
/// <param name="Status">Its HTTP status.</param>
/// <param name="Code">The library's code for the same kind of fault, if there is one.</param>
internal sealed record RefusalKind(string Name, int Status, ErrorCode? Code = null)
{
    // Faults of the HTTP request.
    public static readonly RefusalKind BadRequest = new("bad-request", Status400BadRequest, ErrorCode.InvalidValue);
    public static readonly RefusalKind TokenNeeded = new("token-needed", Status401Unauthorized);
    public static readonly RefusalKind ForeignHost = new("foreign-host", Status403Forbidden);
    public static readonly RefusalKind ForeignOrigin = new("foreign-origin", Status403Forbidden);
    public static readonly RefusalKind NotFound = new("not-found", Status404NotFound, ErrorCode.NotFound);
    public static readonly RefusalKind MethodNotAllowed = new("method-not-allowed", Status405MethodNotAllowed);
    public static readonly RefusalKind NoResult = new("no-result", Status409Conflict);
    public static readonly RefusalKind TooLarge = new("too-large", Status413PayloadTooLarge, ErrorCode.TooLarge);
    public static readonly RefusalKind NotJson = new("unsupported-media-type", Status415UnsupportedMediaType);
    public static readonly RefusalKind Busy = new("busy", Status503ServiceUnavailable);

    // The failures that the command line has too, one for each exit code.
    public static readonly RefusalKind Fault = new("fault", Status500InternalServerError);
    public static readonly RefusalKind InvalidInput = new("invalid-input", Status422UnprocessableEntity);
    public static readonly RefusalKind Impossible = new("impossible", Status422UnprocessableEntity);
    public static readonly RefusalKind NoPlanFound = new("no-plan-found", Status422UnprocessableEntity);

    public string Urn => $"urn:varignon:{Name}";

    /// <summary>The name as words, such as "No plan found".</summary>
    public string Title => char.ToUpperInvariant(Name[0]) + Name[1..].Replace('-', ' ');
}
