using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>A function of distance that never falls, and is finite and not negative at every finite distance.</summary>
internal interface IDistanceCurve
{
    double At(double distance);

    /// <summary>A distance beyond which the curve is above this value. It may be too long, but not too short.</summary>
    double Inverse(double value);
}

/// <summary>Another space's distances under a curve. Near sites stay near, so its indexes serve as they are.</summary>
internal sealed class CurvedSpace(Space inner, IDistanceCurve curve) : Space(inner.Points, inner.Sites)
{
    public override bool IsComplete => inner.IsComplete;

    public override bool IsIntegral => false;

    public override double Longest => Image(inner.Longest);

    public override double PairCost => inner.PairCost;

    public override (int[] Nearest, double[] Distances) Nearest(int[] open, SearchContext context)
    {
        (int[] nearest, double[] distances) = inner.Nearest(open, context);
        Apply(distances);
        return (nearest, distances);
    }

    public override void Column(int site, ReadOnlySpan<int> from, Span<double> distances)
    {
        inner.Column(site, from, distances);
        Apply(distances[..from.Length]);
    }

    public override Func<NearFinder> Finders(int[] among)
    {
        Func<NearFinder> finders = inner.Finders(among);
        return () => new Finder(this, finders());
    }

    public override Space RestrictedTo(int[] some) => new CurvedSpace(inner.RestrictedTo(some), curve);

    public override int[] NearestPoints() => inner.NearestPoints();

    public override int[] OrderPoints(int[] some) => inner.OrderPoints(some);

    public override int[] OrderSites(int[] some) => inner.OrderSites(some);

    public override NearRows Near(int[] from, int[] among, double[]? radii, int least, int most, SearchContext context)
    {
        double[]? innerRadii = radii is null ? null : Array.ConvertAll(radii, InnerRadius);
        NearRows rows = inner.Near(from, among, innerRadii, least, most, context);
        Apply(rows.Distance.AsSpan(0, rows.Size));
        Apply(rows.Beyond);
        return rows;
    }

    private double Image(double distance) => double.IsInfinity(distance) ? distance : curve.At(distance);

    /// <summary>A negative radius asks for no site by distance, and an infinite one for all.</summary>
    private double InnerRadius(double radius) =>
        radius < 0 || double.IsInfinity(radius) ? radius : curve.Inverse(radius);

    private void Apply(Span<double> distances)
    {
        foreach (ref double distance in distances)
            distance = Image(distance);
    }

    private sealed class Finder(CurvedSpace space, NearFinder inner) : NearFinder
    {
        public override void Within(int point, double radius, NearList list)
        {
            inner.Within(point, space.InnerRadius(radius), list);
            space.Apply(list.Distances);
        }

        public override void Nearest(int point, int count, NearList list)
        {
            inner.Nearest(point, count, list);
            space.Apply(list.Distances);
        }

        public override double Sorted(int point, double radius, int least, int most, NearList list)
        {
            double beyond = inner.Sorted(point, space.InnerRadius(radius), least, most, list);
            space.Apply(list.Distances);
            return space.Image(beyond);
        }
    }
}
