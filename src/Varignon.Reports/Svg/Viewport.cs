using Varignon.Reports.Views;

namespace Varignon.Reports.Svg;

/// <summary>A position in a picture, from its upper left corner.</summary>
internal readonly record struct Pixel(double X, double Y);

/// <summary>Fits an extent into a picture. The Earth is in Mercator's projection, as on the report's map.</summary>
internal sealed class Viewport
{
    // The picture's height follows the extent's shape, within these multiples of its width.
    private const double MinAspect = 0.5;
    private const double MaxAspect = 1.15;

    /// <summary>The share of the picture's width or height that the extent fills. The rest is margin.</summary>
    private const double Fill = 0.92;

    /// <summary>Mercator's projection sends the poles to infinity, so latitudes are capped, in degrees.</summary>
    private const double MaxLatitude = 85;

    /// <summary>A slope that is added to the projection, so that an extent beyond the cap still has a height.</summary>
    private const double PolarSlope = 1e-9;

    /// <summary>Rings are cut this many pixels outside the picture, so that the cut is not seen as a border.</summary>
    private const double ClipMargin = 5;

    /// <summary>A corner within this many pixels of the one before it is left out.</summary>
    private const double MinCornerSpacing = 0.8;

    private readonly bool _isGeographic;
    private readonly double _pixelsPerUnit;
    private readonly double _left;
    private readonly double _top;

    public Viewport(Extent extent, double width)
    {
        _isGeographic = extent.IsGeographic;
        double west = extent.Bounds[0];
        double south = Northing(extent.Bounds[1]);
        double east = extent.Bounds[2];
        double north = Northing(extent.Bounds[3]);

        Width = width;
        Height = Math.Round(width * Math.Clamp((north - south) / (east - west), MinAspect, MaxAspect));
        _pixelsPerUnit = Fill * Math.Min(Width / (east - west), Height / (north - south));
        _left = (west + east - Width / _pixelsPerUnit) / 2;
        _top = (south + north + Height / _pixelsPerUnit) / 2;
    }

    public double Width { get; }

    public double Height { get; }

    /// <summary>The picture's width in the extent's units: on the Earth, degrees of longitude.</summary>
    public double Span => Width / _pixelsPerUnit;

    /// <summary>The pixel of an x and a y of the extent.</summary>
    public Pixel At(double[] place) =>
        new((place[0] - _left) * _pixelsPerUnit, (_top - Northing(place[1])) * _pixelsPerUnit);

    /// <summary>The part of a ring that is in the picture, without corners that are too close to tell apart.</summary>
    public List<Pixel> VisiblePart(IEnumerable<double[]> ring)
    {
        List<Pixel> corners = [.. ring.Select(At)];
        corners = Clip(corners, pixel => pixel.X + ClipMargin);
        corners = Clip(corners, pixel => Width + ClipMargin - pixel.X);
        corners = Clip(corners, pixel => pixel.Y + ClipMargin);
        corners = Clip(corners, pixel => Height + ClipMargin - pixel.Y);

        var spaced = new List<Pixel>();
        foreach (Pixel corner in corners)
        {
            if (spaced.Count == 0 || ManhattanDistance(corner, spaced[^1]) > MinCornerSpacing)
                spaced.Add(corner);
        }

        return spaced;
    }

    private static double ManhattanDistance(Pixel a, Pixel b) => Math.Abs(a.X - b.X) + Math.Abs(a.Y - b.Y);

    /// <summary>
    /// One step of Sutherland and Hodgman's clipping: the part of a ring on the side of a line where
    /// <paramref name="signedDistance"/> is not negative.
    /// </summary>
    private static List<Pixel> Clip(List<Pixel> ring, Func<Pixel, double> signedDistance)
    {
        var kept = new List<Pixel>();
        for (int corner = 0; corner < ring.Count; corner++)
        {
            Pixel from = corner == 0 ? ring[^1] : ring[corner - 1];
            Pixel to = ring[corner];
            double before = signedDistance(from);
            double after = signedDistance(to);

            bool crosses = (before < 0) != (after < 0);
            if (crosses)
            {
                double share = before / (before - after);
                kept.Add(new Pixel(double.Lerp(from.X, to.X, share), double.Lerp(from.Y, to.Y, share)));
            }

            if (after >= 0)
                kept.Add(to);
        }

        return kept;
    }

    /// <summary>The projected y, in the same unit as x.</summary>
    private double Northing(double y)
    {
        if (!_isGeographic)
            return y;

        double latitude = double.DegreesToRadians(Math.Clamp(y, -MaxLatitude, MaxLatitude));
        return double.RadiansToDegrees(Math.Asinh(Math.Tan(latitude))) + PolarSlope * y;
    }
}
