using Microsoft.AspNetCore.Http;

namespace Varignon.Web.Routes;

/// <summary>
/// One route of the API, with what the OpenAPI document says of it. A body is named by its schema, such as Job, or by
/// its media type.
/// </summary>
internal sealed record Route(string Method, string Path, RequestDelegate Handle)
{
    /// <summary>The name that generated clients give it.</summary>
    public required string OperationId { get; init; }

    public required string Summary { get; init; }

    public QueryParameter? Query { get; init; }

    /// <summary>The body of the request; null if it has none.</summary>
    public string? Takes { get; init; }

    /// <summary>The status of a successful answer.</summary>
    public int Status { get; init; } = StatusCodes.Status200OK;

    /// <summary>The body of a successful answer; null if it has none.</summary>
    public string? Gives { get; init; }
}

/// <summary>A parameter in the query string.</summary>
/// <param name="Name">Its name there.</param>
/// <param name="Choices">The values that it may have; null if it is any text.</param>
/// <param name="Default">Its value if it is left out; null if it is required.</param>
internal sealed record QueryParameter(string Name, IEnumerable<string>? Choices = null, string? Default = null);
