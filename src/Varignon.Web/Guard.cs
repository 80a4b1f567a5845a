using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Varignon.Reports;

namespace Varignon.Web;

/// <summary>Stands before every route: keeps other sites' pages and other machines out, and turns every failure into a problem document.</summary>
internal sealed class Guard(string? token, TextWriter log)
{
    private const string Cookie = "varignon-token";

    private const string Policy =
        $"default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: {HtmlPage.TileHost}; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public async Task Run(HttpContext context, RequestDelegate next)
    {
        HttpResponse response = context.Response;
        (response.Headers.ContentSecurityPolicy, response.Headers.XContentTypeOptions, response.Headers.CacheControl) =
            (Policy, "nosniff", "no-store");
        (response.Headers["Cross-Origin-Resource-Policy"], response.Headers["Referrer-Policy"]) = (
            "same-origin",
            "strict-origin"
        );
        try
        {
            if (!Admits(context))
                return;
            await next(context);
            if (response is { HasStarted: false, StatusCode: 404 or 405 })
                throw new Refusal(
                    response.StatusCode,
                    response.StatusCode == 404 ? "not-found" : "method-not-allowed",
                    "There is no such route; /openapi/v1.json lists them."
                );
        }
        catch (Exception failure) when (!context.RequestAborted.IsCancellationRequested)
        {
            var refusal = Refusal.Of(failure);
            if (refusal.Status == 500)
                log.WriteLine(
                    $"fault: {(Environment.GetEnvironmentVariable("VARIGNON_TRACE") is null ? refusal.Message : failure)}"
                );
            if (response.HasStarted)
                context.Abort();
            else
                await refusal.WriteTo(response);
        }
    }

    /// <summary>False if the request has been answered here.</summary>
    private bool Admits(HttpContext context)
    {
        HttpRequest request = context.Request;

        // Another name for this address is how a foreign page gets past the browser's rule of origins. With a token it gets nowhere.
        if (token is null && request.Host.Host.ToLowerInvariant() is not ("127.0.0.1" or "localhost"))
            throw new Refusal(
                403,
                "foreign-host",
                "The Host header names another machine; use 127.0.0.1 or localhost."
            );
        if (
            request.Headers.Origin is [_, ..] origin
            && !(
                Uri.TryCreate(origin.ToString(), UriKind.Absolute, out Uri? page)
                && page.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)
            )
        )
            throw new Refusal(403, "foreign-origin", "Pages of other origins may not use this service.");
        if (
            token is null
            || IsToken(request.Cookies[Cookie])
            || (request.Headers.Authorization.ToString().Split(' ', 2) is ["Bearer", var bearer] && IsToken(bearer))
        )
            return true;
        if (request.Path != "/" || !IsToken(request.Query["token"]))
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            throw new Refusal(
                401,
                "token-needed",
                "Send the token as 'Authorization: Bearer TOKEN', or open /?token=TOKEN in a browser."
            );
        }

        context.Response.Cookies.Append(Cookie, token, new() { HttpOnly = true, SameSite = SameSiteMode.Lax });
        context.Response.Redirect("/");
        return false;
    }

    private bool IsToken(string? given) =>
        given is not null
        && CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(given)),
            SHA256.HashData(Encoding.UTF8.GetBytes(token!))
        );
}
