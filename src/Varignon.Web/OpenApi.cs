using System.Text.Json.Nodes;
using Varignon.IO.Requests;
using Varignon.IO.Sweeps;
using Varignon.IO.Writing;

namespace Varignon.Web;

/// <summary>The OpenAPI document, made from the routes and the command line's options so that it cannot drift from them.</summary>
internal static class OpenApi
{
    private const string Frame = """
        {
          "openapi": "3.1.0",
          "info": { "title": "Varignon", "description": "Where to put sites. A job takes the command line's options in camel case, and gives its plan." },
          "security": [{}, { "token": [] }],
          "paths": {},
          "components": {
            "securitySchemes": { "token": { "type": "http", "scheme": "bearer" } },
            "schemas": {
              "Order": {
                "type": "object",
                "additionalProperties": false,
                "properties": { "command": { "enum": ["solve", "evaluate", "sweep"], "default": "solve" } }
              },
              "File": {
                "type": "object",
                "oneOf": [{ "required": ["file"] }, { "required": ["name", "text"] }],
                "properties": {
                  "file": { "type": "string", "description": "The id of an upload" },
                  "name": { "type": "string", "description": "A file's name, with its extension" },
                  "text": { "type": "string", "description": "Its content" },
                  "layer": { "type": "string", "description": "The sheet or layer to read" }
                }
              },
              "Upload": {
                "type": "object",
                "properties": { "file": { "type": "string" }, "name": { "type": "string" }, "bytes": { "type": "integer" } }
              },
              "Job": {
                "type": "object",
                "properties": {
                  "id": { "type": "string" },
                  "status": { "enum": ["queued", "running", "done", "failed", "cancelled"] },
                  "stage": { "type": ["string", "null"], "description": "What it is doing, for display" },
                  "objective": { "type": ["number", "null"], "description": "Of the best plan so far" },
                  "bound": { "type": ["number", "null"] },
                  "gap": { "type": ["number", "null"] },
                  "sites": { "type": ["array", "null"], "items": { "type": "array", "items": { "type": "number" } }, "description": "Their coordinates, latitude first" },
                  "commandLine": { "type": "string", "description": "Gives the same result" },
                  "error": { "oneOf": [{ "$ref": "#/components/schemas/Error" }, { "type": "null" }] }
                }
              },
              "Error": {
                "type": "object",
                "description": "Problem details, as in RFC 9457",
                "properties": {
                  "type": { "type": "string" },
                  "title": { "type": "string" },
                  "status": { "type": "integer" },
                  "detail": { "type": "string" },
                  "exitCode": { "type": "integer", "description": "The command line's" },
                  "options": { "type": "array", "items": { "type": "string" }, "description": "The options that it concerns" }
                }
              }
            }
          }
        }
        """;

    public static JsonNode Document(Route[] routes)
    {
        JsonNode document = JsonNode.Parse(Frame)!;
        document["info"]!["version"] = PlanJson.ProductVersion;
        foreach (Setting setting in Order.Commands.Values.SelectMany(settings => settings).Distinct())
            document["components"]!["schemas"]!["Order"]!["properties"]![setting.JsonName] = Schema(setting);
        foreach (Route route in routes)
            (document["paths"]![route.Path] ??= new JsonObject())[route.Method.ToLowerInvariant()] = Operation(route);
        return document;
    }

    private static JsonObject Operation(Route route)
    {
        static JsonObject Parameter(string name, string place, JsonObject schema) =>
            new()
            {
                ["name"] = name,
                ["in"] = place,
                ["required"] = name != "format",
                ["schema"] = schema,
            };
        static JsonObject Content(string body, string type = "application/json") =>
            body.Contains('/')
                ? new() { [body] = new JsonObject() }
                : new() { [type] = new JsonObject { ["schema"] = Reference(body) } };
        JsonArray parameters = [];
        if (route.Path.Contains("{id}", StringComparison.Ordinal))
            parameters.Add(Parameter("id", "path", new() { ["type"] = "string" }));
        if (route.Name == "upload")
            parameters.Add(Parameter("name", "query", new() { ["type"] = "string" }));
        if (route.Name == "getResult")
            parameters.Add(
                Parameter(
                    "format",
                    "query",
                    new()
                    {
                        ["enum"] = new JsonArray([.. Api.Formats.Keys.Select(JsonNode (name) => name)]),
                        ["default"] = "json",
                    }
                )
            );
        var operation = new JsonObject
        {
            ["operationId"] = route.Name,
            ["summary"] = route.Summary,
            ["parameters"] = parameters,
            ["responses"] = new JsonObject
            {
                [$"{route.Status}"] = new JsonObject
                {
                    ["description"] = "Done",
                    ["content"] = route.Gives is null ? [] : Content(route.Gives),
                },
                ["default"] = new JsonObject
                {
                    ["description"] = "Refused; 503 means busy",
                    ["content"] = Content("Error", "application/problem+json"),
                },
            },
        };
        if (route.Takes is not null)
            operation["requestBody"] = new JsonObject { ["required"] = true, ["content"] = Content(route.Takes) };
        return operation;
    }

    private static JsonObject Schema(Setting setting)
    {
        bool isListed = SweepRequest.Listed.Contains(setting);
        JsonObject schema = setting.Kind switch
        {
            SettingKind.File when setting == Settings.Candidates => new()
            {
                ["oneOf"] = new JsonArray(Reference("File"), new JsonObject { ["const"] = "demand" }),
            },
            SettingKind.File => Reference("File"),
            SettingKind.Flag => new() { ["type"] = "boolean" },
            _ when isListed => new() { ["type"] = new JsonArray("number", "string", "array") },
            _ => new() { ["type"] = setting.Kind == SettingKind.Number ? "number" : "string" },
        };
        schema["description"] =
            (setting == Settings.Demand ? "The points to serve" : setting.Help)
            + (isListed ? ". A sweep takes a list" : "");
        return schema;
    }

    private static JsonObject Reference(string name) => new() { ["$ref"] = $"#/components/schemas/{name}" };
}
