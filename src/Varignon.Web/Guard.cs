using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Varignon.IO.Requests;
using Varignon.Reports;

namespace Varignon.Web;

/// <summary>
/// Stands before every route. It keeps out other sites' pages and requests without the token, and turns every failure
/// into a problem document.
/// </summary>
/// <param name="token">What every request must bring; null if the service has none.</param>
/// <param name="log">Gets a line for each bug.</param>
internal sealed class Guard(string? token, TextWriter log)
{
    private const string TokenCookie = "varignon-token";
    private const string BearerPrefix = "Bearer ";

    /// <summary>The page may fetch nothing but its own files and street tiles, and may not be framed.</summary>
    private const string ContentSecurityPolicy =
        $"default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: {HtmlPage.TileHost}; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public async Task Run(HttpContext context, RequestDelegate next)
    {
        AddSecurityHeaders(context.Response.Headers);
        try
        {
            CheckHost(context.Request);
            CheckOrigin(context.Request);
            if (!IsAuthorised(context.Request))
            {
                SignIn(context);
                return;
            }

            await next(context);
            CheckRouted(context.Response);
        }
        catch (Exception failure) when (!context.RequestAborted.IsCancellationRequested)
        {
            await Refuse(context, failure);
        }
    }

    private static void AddSecurityHeaders(IHeaderDictionary headers)
    {
        headers.ContentSecurityPolicy = ContentSecurityPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Referrer-Policy"] = "strict-origin";
    }

    private static void CheckOrigin(HttpRequest request)
    {
        if (request.Headers.Origin.Count == 0)
            return;

        bool isUri = Uri.TryCreate(request.Headers.Origin.ToString(), UriKind.Absolute, out Uri? origin);
        if (!isUri || !origin!.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase))
            throw new Refusal(RefusalKind.ForeignOrigin, "Pages of other origins may not use this service.");
    }

    /// <summary>The router answers an unknown path or method with a bare status, which is given a body here.</summary>
    private static void CheckRouted(HttpResponse response)
    {
        const string NoSuchRoute = "There is no such route; /openapi/v1.json lists them.";
        if (response.HasStarted)
            return;
        if (response.StatusCode == StatusCodes.Status404NotFound)
            throw new Refusal(RefusalKind.NotFound, NoSuchRoute);
        if (response.StatusCode == StatusCodes.Status405MethodNotAllowed)
            throw new Refusal(RefusalKind.MethodNotAllowed, NoSuchRoute);
    }

    /// <summary>
    /// A foreign page can point its own host name at this address (DNS rebinding), and then passes for the same origin.
    /// A service with a token needs no such check, as that page does not have the token.
    /// </summary>
    private void CheckHost(HttpRequest request)
    {
        bool isLoopback = request.Host.Host.ToLowerInvariant() is "127.0.0.1" or "localhost";
        if (token is null && !isLoopback)
        {
            throw new Refusal(
                RefusalKind.ForeignHost,
                "The Host header names another machine; use 127.0.0.1 or localhost."
            );
        }
    }

    private bool IsAuthorised(HttpRequest request)
    {
        if (token is null || IsToken(request.Cookies[TokenCookie]))
            return true;

        string authorization = request.Headers.Authorization.ToString();
        return authorization.StartsWith(BearerPrefix, StringComparison.Ordinal)
            && IsToken(authorization[BearerPrefix.Length..]);
    }

    /// <summary>Answers /?token=TOKEN with a cookie and a redirect to the page, and refuses anything else.</summary>
    private void SignIn(HttpContext context)
    {
        if (context.Request.Path != "/" || !IsToken(context.Request.Query["token"]))
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            throw new Refusal(
                RefusalKind.TokenNeeded,
                "Send the token as 'Authorization: Bearer TOKEN', or open /?token=TOKEN in a browser."
            );
        }

        var options = new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Lax };
        context.Response.Cookies.Append(TokenCookie, token!, options);
        context.Response.Redirect("/");
    }

    /// <summary>Compares hashes in constant time, so that neither the token's letters nor its length leak.</summary>
    private bool IsToken(string? given)
    {
        static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

        return given is not null && CryptographicOperations.FixedTimeEquals(Hash(given), Hash(token!));
    }

    private async Task Refuse(HttpContext context, Exception failure)
    {
        var refusal = Refusal.Of(failure);
        if (refusal.Kind == RefusalKind.Fault)
            log.WriteLine($"fault: {(Failures.AreTraced ? failure : refusal.Message)}");

        // Once an answer has begun, only a broken connection tells the client that it is not complete.
        if (context.Response.HasStarted)
            context.Abort();
        else
            await refusal.WriteTo(context.Response);
    }
}
