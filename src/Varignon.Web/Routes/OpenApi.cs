using System.Text.Json.Nodes;
using Varignon.IO.Requests;
using Varignon.IO.Sweeps;
using Varignon.IO.Writing;
using Varignon.Web.Jobs;

namespace Varignon.Web.Routes;

/// <summary>
/// The OpenAPI document. Its fixed parts are in openapi-frame.json. The rest is made from the routes, the command
/// line's options and the error codes, so that it cannot drift from them.
/// </summary>
internal static class OpenApi
{
    public static JsonNode Document(Route[] routes)
    {
        using Stream frame = typeof(OpenApi).Assembly.GetManifestResourceStream(typeof(OpenApi), "openapi-frame.json")!;
        JsonNode document = JsonNode.Parse(frame)!;
        document["info"]!["version"] = PlanJson.ProductVersion;

        JsonNode schemas = document["components"]!["schemas"]!;
        foreach (Setting setting in Order.Commands.Values.SelectMany(settings => settings).Distinct())
            schemas["Order"]!["properties"]![setting.JsonName] = OptionSchema(setting);

        // The codes are examples and not an enumeration, as later releases may add some.
        IEnumerable<string> codes = Enum.GetValues<ErrorCode>().Select(code => PlanJson.Name(code));
        schemas["Error"]!["properties"]!["code"]!["examples"] = Json.ArrayOf(codes);

        foreach (IGrouping<string, Route> path in routes.GroupBy(route => route.Path))
        {
            var operations = new JsonObject();
            foreach (Route route in path)
                operations[route.Method.ToLowerInvariant()] = Operation(route);
            document["paths"]![path.Key] = operations;
        }

        return document;
    }

    private static JsonObject Operation(Route route)
    {
        var parameters = new JsonArray();
        if (route.Path.Contains("{id}", StringComparison.Ordinal))
            parameters.Add(Parameter("id", "path", isRequired: true, OfType("string")));
        if (route.Query is { } query)
            parameters.Add(Parameter(query.Name, "query", isRequired: query.Default is null, QuerySchema(query)));

        var operation = new JsonObject
        {
            ["operationId"] = route.OperationId,
            ["summary"] = route.Summary,
            ["parameters"] = parameters,
            ["responses"] = new JsonObject
            {
                [$"{route.Status}"] = Response("Done", route.Gives is null ? [] : Content(route.Gives)),
                ["default"] = Response("Refused; 503 means busy", Content("Error", Json.ProblemMediaType)),
            },
        };
        if (route.Takes is not null)
            operation["requestBody"] = new JsonObject { ["required"] = true, ["content"] = Content(route.Takes) };
        return operation;
    }

    private static JsonObject Parameter(string name, string location, bool isRequired, JsonObject schema) =>
        new()
        {
            ["name"] = name,
            ["in"] = location,
            ["required"] = isRequired,
            ["schema"] = schema,
        };

    private static JsonObject QuerySchema(QueryParameter query)
    {
        if (query.Choices is null)
            return OfType("string");
        return new JsonObject { ["enum"] = Json.ArrayOf(query.Choices), ["default"] = query.Default };
    }

    private static JsonObject Response(string description, JsonObject content) =>
        new() { ["description"] = description, ["content"] = content };

    /// <summary>The content of a body that is named by its media type or by its schema.</summary>
    private static JsonObject Content(string body, string mediaTypeOfSchema = Json.MediaType)
    {
        bool isMediaType = body.Contains('/');
        if (isMediaType)
            return new JsonObject { [body] = new JsonObject() };
        return new JsonObject { [mediaTypeOfSchema] = new JsonObject { ["schema"] = Reference(body) } };
    }

    private static JsonObject OptionSchema(Setting setting)
    {
        bool takesList = SweepRequest.Listed.Contains(setting);
        JsonObject schema = takesList ? OfType(new JsonArray("number", "string", "array")) : ValueSchema(setting);

        // The command line's help for the demand speaks of standard input.
        string description = setting == Settings.Demand ? "The points to serve" : setting.Help;
        schema["description"] = takesList ? $"{description}. A sweep takes a list" : description;
        return schema;
    }

    private static JsonObject ValueSchema(Setting setting)
    {
        if (setting == Settings.Candidates)
        {
            var demand = new JsonObject { ["const"] = Order.DemandAsCandidates };
            return new JsonObject { ["oneOf"] = new JsonArray(Reference("File"), demand) };
        }

        if (setting.IsRepeatable)
            return new JsonObject { ["type"] = new JsonArray("string", "array"), ["items"] = OfType("string") };

        return setting.Kind switch
        {
            SettingKind.File => Reference("File"),
            SettingKind.Flag => OfType("boolean"),
            SettingKind.Number => OfType("number"),
            SettingKind.Text => OfType("string"),
        };
    }

    private static JsonObject OfType(JsonNode type) => new() { ["type"] = type };

    private static JsonObject Reference(string schema) => new() { ["$ref"] = $"#/components/schemas/{schema}" };
}
