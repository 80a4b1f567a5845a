using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Varignon.IO.Writing;
using Varignon.Reports.Views;

namespace Varignon.Reports;

/// <summary>
/// Packs a view into one HTML file, with the scripts and styles that draw it. The file's content security policy lets
/// it fetch nothing but street tiles.
/// </summary>
internal static partial class HtmlPage
{
    public const string TileHost = "https://tile.openstreetmap.org";

    /// <summary>How views are written for the scripts. The encoder keeps a user's text from ending a tag.</summary>
    public static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { Encoder = PlanJson.Encoder };

    /// <summary>
    /// The report's scripts, each after those that it imports. They are joined into one script, so no two of them may
    /// declare the same name at their top level.
    /// </summary>
    private static readonly string[] Modules =
    [
        "colours.js",
        "dom.js",
        "charts.js",
        "dots.js",
        "land.js",
        "marks.js",
        "legend.js",
        "map.js",
        "plan.js",
        "sweep.js",
        "report.js",
    ];

    /// <summary>The text of a file from the folder Page or vendor, which are embedded in this assembly.</summary>
    public static string Asset(string name)
    {
        using Stream stream = typeof(HtmlPage).Assembly.GetManifestResourceStream(name)!;
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    public static void Write(Stream stream, View view)
    {
        Extent? extent = (view as PlanView)?.Map?.Extent;
        string mapLibrary = extent is null ? "" : Asset("leaflet.js");
        string mapStyles = extent is null ? "" : Asset("leaflet.css");
        string outlines = extent is { IsGeographic: true } ? Asset("outlines.json") : "[]";
        string script = string.Concat(Modules.Select(name => ImportsAndExports().Replace(Asset(name), "")));
        string policy =
            $"default-src 'none'; style-src 'unsafe-inline'; img-src data: {TileHost}; "
            + $"script-src {HashSource(mapLibrary)} {HashSource(script)}";

        string title = WebUtility.HtmlEncode(view.Title);
        string sentences = string.Concat(view.Sentences.Select(text => $"<p>{WebUtility.HtmlEncode(text)}</p>"));
        string viewJson = JsonSerializer.Serialize(view, view.GetType(), Json);

        using var page = new StreamWriter(stream, leaveOpen: true);
        page.Write(
            $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <title>{title}</title>
            <link rel="icon" href="data:,">
            <style>{mapStyles}{Asset("report.css")}</style>
            </head>
            <body class="report">
            <header><h1>{title}</h1><p>Varignon {PlanJson.ProductVersion}</p></header>
            <noscript>{sentences}<p>The maps and tables need JavaScript.</p></noscript>
            <main></main>
            <script type="application/json" id="view">{viewJson}</script>
            <script type="application/json" id="outlines">{outlines}</script>
            <script>{mapLibrary}</script>
            <script type="module">{script}</script>
            </body>
            </html>

            """
        );
    }

    /// <summary>How a content security policy allows exactly this inline script.</summary>
    private static string HashSource(string script)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(script));
        return $"'sha256-{Convert.ToBase64String(hash)}'";
    }

    /// <summary>Import statements and the keyword "export", which modules joined into one script do not need.</summary>
    [GeneratedRegex("^(import [^;]*;$|export )", RegexOptions.Multiline)]
    private static partial Regex ImportsAndExports();
}
