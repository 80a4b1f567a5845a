using System.Security;
using System.Text;
using Varignon.Reports.Views;
using static System.FormattableString;

namespace Varignon.Reports.Svg;

/// <summary>A demand point on a map.</summary>
/// <param name="At">Its x and y in the extent; null if its place is not known.</param>
/// <param name="Weight">The dot's area is proportional to it.</param>
/// <param name="Colour">The colour of its site.</param>
internal readonly record struct Dot(double[]? At, double Weight, string Colour);

/// <summary>A map as SVG. What is drawn later lies on top. All lengths are in pixels.</summary>
internal sealed class SvgMap
{
    private const string Ink = "#1c2430";
    private const string Sea = "#e6eef4";
    private const string Forbidden = "#b3261e";

    /// <summary>For a map that is narrower than this, in degrees, the outlines of the land are too coarse.</summary>
    private const double MinSpanOfLand = 0.5;

    // A dot of mean weight is this share of the spacing that the points would have on an even grid. The limits keep
    // light points visible, and heavy ones from hiding the rest.
    private const double MeanDotShareOfSpacing = 0.3;
    private const double MinMeanDotSize = 1.6;
    private const double MinMeanDotsAcross = 70;
    private const double MinDotSize = 1.2;
    private const double MinDotsAcross = 28;

    // A site's radius likewise shrinks as sites become many. Its upper limit grows with the root of the map's width,
    // so that it suits both a figure and a sweep's small maps.
    private const double SiteRadiiPerSpacing = 20;
    private const double MinSiteRadius = 2;
    private const double RootWidthPerMaxSiteRadius = 3.6;

    private const int MaxLabelLength = 24;
    private const int LabelGap = 5;

    private const int CaptionPadding = 12;
    private const int CaptionLineHeight = 20;
    private const int FirstCaptionBaseline = 22;

    private readonly StringBuilder _svg = new();
    private readonly Extent _extent;
    private readonly Viewport _viewport;

    /// <summary>Begins a map with its background.</summary>
    public SvgMap(Extent extent, double width)
    {
        _extent = extent;
        _viewport = new Viewport(extent, width);

        bool showsLand = extent.IsGeographic && _viewport.Span > MinSpanOfLand;
        string background = showsLand ? Sea : "#fff";
        Add($"""<rect width="{Width}" height="{Height}" fill="{background}" stroke="#c9ccd1"/>""");
        if (showsLand)
            DrawLand();
    }

    private double Width => _viewport.Width;

    private double Height => _viewport.Height;

    /// <summary>The allowed and the forbidden areas.</summary>
    public void DrawAreas(Problem problem)
    {
        DrawRings(RingsOf(problem.Within), $"""fill="none" stroke="{Ink}" stroke-dasharray="6 3" """);
        DrawRings(
            RingsOf(problem.Forbidden),
            $"""fill="{Forbidden}" fill-opacity="0.18" fill-rule="evenodd" """
                + $"""stroke="{Forbidden}" stroke-dasharray="4 2" """
        );
    }

    public void DrawServiceAreas(SiteView[] sites)
    {
        foreach (SiteView site in sites)
        {
            string style = $"""fill="{site.Colour}" fill-opacity="0.07" stroke="{site.Colour}" stroke-opacity="0.6" """;
            if (site.Hull is not null)
                DrawRings([site.Hull], style);
        }
    }

    /// <summary>Draws the largest dots first, so that they hide no others.</summary>
    public void DrawPoints(Dot[] dots)
    {
        double meanWeight = dots.Select(dot => dot.Weight).DefaultIfEmpty().Average();
        double evenSize = MeanDotShareOfSpacing * Width / Math.Sqrt(dots.Length);
        double meanSize = Math.Clamp(evenSize, MinMeanDotSize, Width / MinMeanDotsAcross);

        // Sizes are rounded to half a pixel, so that there are few of them.
        double SizeOf(Dot dot)
        {
            double relativeWeight = meanWeight > 0 ? dot.Weight / meanWeight : 1;
            double size = Math.Clamp(meanSize * Math.Sqrt(relativeWeight), MinDotSize, Width / MinDotsAcross);
            return Math.Round(2 * size) / 2;
        }

        // A dot is a very short line with round ends, so that all dots of one colour and size share a path.
        var groups = dots.Where(dot => dot.At is not null).GroupBy(dot => (dot.Colour, Size: SizeOf(dot)));
        foreach (var group in groups.OrderByDescending(group => group.Key.Size))
        {
            Add($"""<path stroke="{group.Key.Colour}" stroke-width="{group.Key.Size}" """);
            Add($"""stroke-linecap="round" stroke-opacity="0.65" d=" """);
            foreach ((double x, double y) in group.Select(dot => _viewport.At(dot.At!)))
                Add($"M{x:0.#} {y:0.#}h.01");
            Add($"\"/>\n");
        }
    }

    /// <summary>Today's sites, as diamonds.</summary>
    public void DrawBaseline(double[][] places)
    {
        foreach ((double x, double y) in places.Select(_viewport.At))
            Add($"""<path d="M{x - 7:0.#} {y:0.#}l7-7 7 7-7 7z" fill="#fff" stroke="{Ink}" stroke-width="1.5"/>""");
    }

    /// <summary>A new site is round, and an existing one square.</summary>
    public void DrawSites(SiteView[] sites, bool labelled)
    {
        double evenRadius = Width / SiteRadiiPerSpacing / Math.Sqrt(sites.Length);
        double radius = Math.Clamp(evenRadius, MinSiteRadius, Math.Sqrt(Width) / RootWidthPerMaxSiteRadius);
        foreach (SiteView site in sites.Where(site => site.At is not null))
        {
            Pixel centre = _viewport.At(site.At!);
            DrawSite(site, centre, radius);
            if (labelled)
                DrawLabel(site.Figures.Id, centre with { Y = centre.Y - radius - LabelGap });
        }
    }

    /// <summary>The whole document, with the lines of a caption below the map.</summary>
    public string ToDocument(string title, IReadOnlyList<string> caption)
    {
        double captionHeight = caption.Count == 0 ? 0 : CaptionPadding + CaptionLineHeight * caption.Count;
        double fullHeight = Height + captionHeight;
        string size = Invariant($"""width="{Width}" height="{fullHeight}" """);
        string viewBox = Invariant($"""viewBox="0 0 {Width} {fullHeight}" """);
        const string Font = """font-family="Helvetica, Arial, sans-serif" """;
        return Invariant(
            $"""
            <svg xmlns="http://www.w3.org/2000/svg" {size}{viewBox}{Font}role="img">
            <title>{Escaped(title)}</title><rect {size}fill="#fff"/>
            <svg width="{Width}" height="{Height}">{_svg}</svg>{string.Concat(caption.Select(CaptionLine))}
            </svg>

            """
        );
    }

    /// <summary>Text for XML, with spaces in place of the characters that it cannot hold.</summary>
    private static string Escaped(string text)
    {
        static string Legal(Rune rune) =>
            Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString();

        return SecurityElement.Escape(string.Concat(text.EnumerateRunes().Select(Legal)));
    }

    private string CaptionLine(string text, int line)
    {
        double y = Height + FirstCaptionBaseline + CaptionLineHeight * line;
        return Invariant($"""<text x="8" y="{y}" font-size="14" fill="{Ink}">{Escaped(text)}</text>""");
    }

    /// <summary>Each outline is drawn again one turn to the east, for an extent that crosses the date line.</summary>
    private void DrawLand()
    {
        var rings = new List<IEnumerable<double[]>>();
        foreach (double[][] ring in Outlines.Rings)
        {
            rings.Add(ring);
            rings.Add(ring.Select(corner => new[] { corner[0] + Extent.FullTurn, corner[1] }));
        }

        DrawRings(rings, """fill="#fff" stroke="#b4b9c0" stroke-width="0.6" """);
    }

    private void DrawSite(SiteView site, Pixel centre, double radius)
    {
        double cornerRadius = site.Figures.Existing ? 0 : radius;
        string shape =
            Invariant($"""x="{centre.X - radius:0.#}" y="{centre.Y - radius:0.#}" """)
            + Invariant($"""width="{2 * radius:0.#}" height="{2 * radius:0.#}" rx="{cornerRadius:0.#}" """);

        // A white rim sets the site apart from the dots under it.
        Add($"""<rect {shape}fill="none" stroke="#fff" stroke-width="{radius / 1.5:0.#}"/>""");
        Add($"""<rect {shape}fill="{site.Colour}" stroke="#111" stroke-width="{radius / 4:0.#}"/>""");
    }

    /// <summary>Draws a name twice: in thick white to clear a space, and then in black.</summary>
    private void DrawLabel(string name, Pixel at)
    {
        string label = Escaped(name.Length > MaxLabelLength ? name[..(MaxLabelLength - 1)] + "…" : name);
        string place = Invariant($"""x="{at.X:0.#}" y="{at.Y:0.#}" """);
        Add($"""<g font-size="13" font-weight="600" text-anchor="middle">""");
        Add($"""<text {place}stroke="#fff" stroke-width="3" stroke-linejoin="round">{label}</text>""");
        Add($"""<text {place}fill="#111">{label}</text></g>""");
    }

    private IEnumerable<double[][]> RingsOf(Area? area) => _extent.Polygons(area).SelectMany(rings => rings);

    /// <summary>Draws rings as one path. The <paramref name="style"/> is its attributes, and ends in a space.</summary>
    private void DrawRings(IEnumerable<IEnumerable<double[]>> rings, string style)
    {
        var path = new StringBuilder();
        foreach (List<Pixel> corners in rings.Select(_viewport.VisiblePart).Where(corners => corners.Count > 2))
        {
            IEnumerable<string> pairs = corners.Select(corner => Invariant($"{corner.X:0.#} {corner.Y:0.#}"));
            path.Append('M').AppendJoin(' ', pairs).Append('z');
        }

        if (path.Length > 0)
            Add($"<path {style}stroke-linejoin=\"round\" d=\"{path}\"/>\n");
    }

    private void Add(FormattableString markup) => _svg.Append(Invariant(markup));
}
