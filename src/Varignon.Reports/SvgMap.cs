using System.Globalization;
using System.Security;
using System.Text;
using System.Text.Json;
using Varignon.Reports.Views;
using Pixel = (double X, double Y);

namespace Varignon.Reports;

/// <summary>A map as SVG, drawn from the bottom up. The Earth is in Mercator's projection, as on the report's map.</summary>
internal sealed class SvgMap
{
    private static readonly Lazy<double[][][]> Outlines = new(ReadOutlines);

    private readonly StringBuilder _svg = new();
    private readonly Extent _extent;
    private readonly double _width,
        _height,
        _scale,
        _left,
        _top;

    public SvgMap(Extent extent, double width)
    {
        (_extent, _width) = (extent, width);
        (double west, double south, double east, double north) = (
            extent.Bounds[0],
            Up(extent.Bounds[1]),
            extent.Bounds[2],
            Up(extent.Bounds[3])
        );
        _height = Math.Round(width * Math.Clamp((north - south) / (east - west), 0.5, 1.15));
        _scale = 0.92 * Math.Min(width / (east - west), _height / (north - south));
        (_left, _top) = ((west + east - width / _scale) / 2, (south + north + _height / _scale) / 2);

        // For less than half a degree the outlines are too coarse.
        bool hasLand = extent.IsGeographic && width / _scale > 0.5;
        Add($"""<rect width="{width}" height="{_height}" fill="{(hasLand ? "#e6eef4" : "#fff")}" stroke="#c9ccd1"/>""");
        if (!hasLand)
            return;
        Path(
            Outlines.Value.SelectMany(ring =>
                ((int[])[0, 360]).Select(turn => ring.Select(corner => At(corner[0] + turn, corner[1])))
            ),
            """fill="#fff" stroke="#b4b9c0" stroke-width="0.6" """
        );
    }

    public void Areas(Problem problem)
    {
        Shape(
            _extent.Polygons(problem.Within).SelectMany(rings => rings),
            """fill="none" stroke="#1c2430" stroke-dasharray="6 3" """
        );
        Shape(
            _extent.Polygons(problem.Forbidden).SelectMany(rings => rings),
            """fill="#b3261e" fill-opacity="0.18" fill-rule="evenodd" stroke="#b3261e" stroke-dasharray="4 2" """
        );
    }

    public void Hulls(SiteView[] sites)
    {
        foreach (SiteView site in sites.Where(site => site.Hull is not null))
            Shape(
                [site.Hull!],
                $"""fill="{site.Colour}" fill-opacity="0.07" stroke="{site.Colour}" stroke-opacity="0.6" """
            );
    }

    /// <summary>A dot is a line of no length with round ends, so that all of one colour and size share a path.</summary>
    public void Points((double[]? At, double Weight, string Colour)[] points)
    {
        double mean = points.Select(point => point.Weight).DefaultIfEmpty().Average(),
            usual = Math.Clamp(0.3 * _width / Math.Sqrt(points.Length), 1.6, _width / 70);
        double Size(double weight) =>
            Math.Round(2 * Math.Clamp(usual * Math.Sqrt(mean > 0 ? weight / mean : 1), 1.2, _width / 28)) / 2;
        foreach (
            var dots in points
                .Where(point => point.At is not null)
                .GroupBy(point => (point.Colour, Size: Size(point.Weight)))
                .OrderByDescending(group => group.Key.Size)
        )
        {
            Add(
                $"""<path stroke="{dots.Key.Colour}" stroke-width="{dots.Key.Size}" stroke-linecap="round" stroke-opacity="0.65" d=" """
            );
            foreach ((double x, double y) in dots.Select(dot => At(dot.At![0], dot.At[1])))
                Add($"M{x:0.#} {y:0.#}h.01");
            _svg.Append("\"/>\n");
        }
    }

    public void Today(IEnumerable<double[]?> places)
    {
        foreach ((double x, double y) in places.OfType<double[]>().Select(place => At(place[0], place[1])))
            Add($"""<path d="M{x - 7:0.#} {y:0.#}l7-7 7 7-7 7z" fill="#fff" stroke="#1c2430" stroke-width="1.5"/>""");
    }

    /// <summary>An existing site is square.</summary>
    public void Sites(SiteView[] sites, bool labelled)
    {
        double radius = Math.Clamp(_width / 20 / Math.Sqrt(sites.Length), 2, Math.Sqrt(_width) / 3.6);
        foreach (SiteView site in sites.Where(site => site.At is not null))
        {
            (double x, double y) = At(site.At![0], site.At[1]);
            string box = string.Create(
                CultureInfo.InvariantCulture,
                $"""x="{x - radius:0.#}" y="{y - radius:0.#}" width="{2 * radius:0.#}" height="{2 * radius:0.#}" rx="{(site.Figures.Existing ? 0 : radius):0.#}" """
            );
            Add(
                $"""<rect {box}fill="none" stroke="#fff" stroke-width="{radius / 1.5:0.#}"/><rect {box}fill="{site.Colour}" stroke="#111" stroke-width="{radius / 4:0.#}"/>"""
            );
            if (!labelled)
                continue;
            string label = Text(site.Figures.Id.Length > 24 ? site.Figures.Id[..23] + "…" : site.Figures.Id),
                place = string.Create(CultureInfo.InvariantCulture, $"""x="{x:0.#}" y="{y - radius - 5:0.#}" """);
            Add(
                $"""<g font-size="13" font-weight="600" text-anchor="middle"><text {place}stroke="#fff" stroke-width="3" stroke-linejoin="round">{label}</text><text {place}fill="#111">{label}</text></g>"""
            );
        }
    }

    /// <summary>The document, with these lines below the map.</summary>
    public string Finish(string title, string[] caption)
    {
        double height = _height + (caption.Length == 0 ? 0 : 12 + 20 * caption.Length);
        IEnumerable<string> lines = caption.Select(
            (line, k) =>
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"""<text x="8" y="{_height + 22 + 20 * k}" font-size="14" fill="#1c2430">{Text(line)}</text>"""
                )
        );
        return string.Create(
            CultureInfo.InvariantCulture,
            $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{_width}" height="{height}" viewBox="0 0 {_width} {height}" font-family="Helvetica, Arial, sans-serif" role="img">
            <title>{Text(title)}</title><rect width="{_width}" height="{height}" fill="#fff"/>
            <svg width="{_width}" height="{_height}">{_svg}</svg>{string.Concat(lines)}
            </svg>

            """
        );
    }

    /// <summary>Escaped, and without the characters that XML cannot hold.</summary>
    private static string Text(string text) =>
        SecurityElement.Escape(
            string.Concat(
                text.EnumerateRunes()
                    .Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString())
            )
        );

    private static double[][][] ReadOutlines() =>
        Array.ConvertAll(JsonSerializer.Deserialize<int[][]>(HtmlPage.Asset("outlines.json")!)!, steps =>
        {
            (int x, int y) = (0, 0);
            return steps
                .Chunk(2)
                .Select(double[] (step) => [(x += step[0]) / 1000.0, (y += step[1]) / 1000.0])
                .ToArray();
        });

    private double Up(double y) =>
        _extent.IsGeographic
            ? double.RadiansToDegrees(Math.Asinh(Math.Tan(double.DegreesToRadians(Math.Clamp(y, -85, 85))))) + 1e-9 * y
            : y;

    private Pixel At(double x, double y) => ((x - _left) * _scale, (_top - Up(y)) * _scale);

    private void Add(FormattableString markup) => _svg.Append(FormattableString.Invariant(markup));

    private void Shape(IEnumerable<double[][]> rings, string style) =>
        Path(rings.Select(ring => ring.Select(corner => At(corner[0], corner[1]))), style);

    private void Path(IEnumerable<IEnumerable<Pixel>> rings, string style)
    {
        var path = new StringBuilder();
        foreach (IEnumerable<Pixel> ring in rings)
        {
            List<Pixel> corners = Clip(
                    Clip(Clip(Clip([.. ring], at => at.X + 5), at => _width + 5 - at.X), at => at.Y + 5),
                    at => _height + 5 - at.Y
                ),
                apart = [];
            foreach (Pixel corner in corners)
            {
                if (apart.Count == 0 || Math.Abs(corner.X - apart[^1].X) + Math.Abs(corner.Y - apart[^1].Y) > 0.8)
                    apart.Add(corner);
            }

            if (apart.Count > 2)
                path.Append('M')
                    .AppendJoin(
                        ' ',
                        apart.Select(corner => FormattableString.Invariant($"{corner.X:0.#} {corner.Y:0.#}"))
                    )
                    .Append('z');
        }

        if (path.Length > 0)
            _svg.Append("<path ").Append(style).Append("stroke-linejoin=\"round\" d=\"").Append(path).Append("\"/>\n");
    }

    /// <summary>The part of a ring on one side of a line, where <paramref name="inside"/> is not negative (Sutherland and Hodgman).</summary>
    private static List<Pixel> Clip(List<Pixel> ring, Func<Pixel, double> inside)
    {
        var kept = new List<Pixel>();
        for (int k = 0; k < ring.Count; k++)
        {
            (Pixel from, Pixel to) = (ring[k == 0 ? ^1 : k - 1], ring[k]);
            (double before, double after) = (inside(from), inside(to));
            if (before < 0 != after < 0)
                kept.Add(
                    (
                        double.Lerp(from.X, to.X, before / (before - after)),
                        double.Lerp(from.Y, to.Y, before / (before - after))
                    )
                );
            if (after >= 0)
                kept.Add(to);
        }

        return kept;
    }
}
