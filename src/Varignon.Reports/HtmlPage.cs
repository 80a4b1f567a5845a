using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Varignon.IO.Writing;
using Varignon.Reports.Views;

namespace Varignon.Reports;

/// <summary>Packs a view, with the scripts and styles that draw it, into one file. Its policy lets it fetch nothing but street tiles.</summary>
internal static partial class HtmlPage
{
    public const string TileHost = "https://tile.openstreetmap.org";

    public static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { Encoder = PlanJson.Encoder };

    /// <summary>In the order in which they need each other.</summary>
    private static readonly string[] Modules =
    [
        "dom.js",
        "charts.js",
        "dots.js",
        "land.js",
        "map.js",
        "plan.js",
        "sweep.js",
        "report.js",
    ];

    /// <summary>A page source or a third party's file; null if there is none of that name.</summary>
    public static string? Asset(string name)
    {
        using Stream? stream = typeof(HtmlPage).Assembly.GetManifestResourceStream(name);
        return stream is null ? null : new StreamReader(stream).ReadToEnd().ReplaceLineEndings("\n");
    }

    public static void Write(Stream stream, View view)
    {
        Extent? extent = (view as PlanView)?.Map?.Extent;
        string library = extent is null ? "" : Asset("leaflet.js")!,
            script = string.Concat(Modules.Select(name => Linkage().Replace(Asset(name)!, "")));
        static string Hash(string code) =>
            $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(code)))}'";
        using var page = new StreamWriter(stream, leaveOpen: true);
        page.Write(
            $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data: {TileHost}; script-src {Hash(
                library
            )} {Hash(script)}">
            <title>{WebUtility.HtmlEncode(view.Title)}</title>
            <link rel="icon" href="data:,">
            <style>{(extent is null ? "" : Asset("leaflet.css"))}{Asset("report.css")}</style>
            </head>
            <body class="report">
            <header><h1>{WebUtility.HtmlEncode(view.Title)}</h1><p>Varignon {PlanJson.ProductVersion}</p></header>
            <noscript>{string.Concat(
                view.Sentences.Select(sentence => $"<p>{WebUtility.HtmlEncode(sentence)}</p>")
            )}<p>The maps and tables need JavaScript.</p></noscript>
            <main></main>
            <script type="application/json" id="view">{JsonSerializer.Serialize(view, view.GetType(), Json)}</script>
            <script type="application/json" id="outlines">{(
                extent?.IsGeographic == true ? Asset("outlines.json") : "[]"
            )}</script>
            <script>{library}</script>
            <script type="module">{script}</script>
            </body>
            </html>

            """
        );
    }

    /// <summary>What ties modules together, which one script does without.</summary>
    [GeneratedRegex("^(import [^;]*;$|export )", RegexOptions.Multiline)]
    private static partial Regex Linkage();
}
