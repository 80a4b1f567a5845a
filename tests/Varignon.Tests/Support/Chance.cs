using CsCheck;

namespace Varignon.Tests.Support;

/// <summary>
/// Random values for one case of a property test. A test that draws in another order gets other cases.
/// </summary>
internal sealed class Chance(PCG pcg)
{
    /// <summary>The number of values that the generator can return: 2^32.</summary>
    private const double Outcomes = 4294967296.0;

    public static T[] Many<T>(int count, Func<T> draw) => [.. Enumerable.Range(0, count).Select(_ => draw())];

    /// <summary>Both ends are included.</summary>
    public int Int(int least, int most) => Gen.Int[least, most].Generate(pcg, null, out _);

    public double Real(double least, double most) => least + (most - least) * (pcg.Next() / Outcomes);

    public double[] Reals(int count, double least, double most) => Many(count, () => Real(least, most));

    /// <summary>Whole numbers, with both ends included.</summary>
    public double[] WholeNumbers(int count, int least, int most) => Many(count, () => (double)Int(least, most));

    public bool Maybe(double probability = 0.5) => Real(0, 1) < probability;

    public T OneOf<T>(params T[] choices) => choices[Int(0, choices.Length - 1)];

    public DistanceKind Distance() => OneOf(Enum.GetValues<DistanceKind>());

    /// <summary>Places whose coordinates are between 0 and 100.</summary>
    public Places Uniform(int count, int dims = 2) =>
        Places.Cartesian(Many<IEnumerable<double>>(dims, () => Reals(count, 0, 100)));

    /// <summary>
    /// Equal weights, small whole numbers with zeros, or weights spread over ten orders of magnitude. The first is
    /// never 0.
    /// </summary>
    public double[] Weights(int count)
    {
        double[] weights = Int(0, 2) switch
        {
            0 => Many(count, () => 1.0),
            1 => WholeNumbers(count, 0, 5),
            _ => Many(count, () => Math.Pow(10, Real(-5, 5))),
        };
        if (weights[0] == 0)
            weights[0] = 1;
        return weights;
    }

    /// <summary>
    /// Places of the kinds that break solvers: repeated, collinear, far from the origin, at poles, antipodes and the
    /// date line. Without <paramref name="anywhereOnEarth"/>, they lie close together.
    /// </summary>
    public Places AwkwardPlaces(int count, DistanceKind kind, bool anywhereOnEarth = true)
    {
        double lat = Real(-80, 80);
        double lon = Real(-180, 0);
        double slope = Real(-2, 2);
        int style = Int(0, anywhereOnEarth ? 4 : 2);
        if (kind == DistanceKind.GreatCircle)
        {
            (double Lat, double Lon)[] places = Many(count, () => AwkwardOnEarth(style, lat, lon));
            return Places.Geographic(places.Select(place => place.Lat), places.Select(place => place.Lon));
        }

        (double X, double Y)[] points = Many(count, () => AwkwardInPlane(style, slope));
        return Places.Cartesian(points.Select(point => point.X), points.Select(point => point.Y));
    }

    private (double X, double Y) AwkwardInPlane(int style, double slope)
    {
        (double, double) OnLine(double x) => (x, slope * x);

        return style switch
        {
            // On a small grid, so that places repeat.
            0 => (Int(0, 3), Int(0, 3)),
            1 => OnLine(Int(0, 9)),
            // Close together and far from the origin, as projected coordinates are.
            2 => (500_000 + Real(0, 1), 4_649_776 + Real(0, 1)),
            _ => (Real(-10, 10), Real(-10, 10)),
        };
    }

    private (double Lat, double Lon) AwkwardOnEarth(int style, double lat, double lon)
    {
        (double, double) Anywhere() => (Real(-90, 90), Real(-180, 180));

        return style switch
        {
            // On and around the date line.
            0 => (Real(-3, 3), OneOf(180, -180, Real(177, 180), Real(-180, -177))),
            // On and around the north pole.
            1 => (OneOf(90, Real(85, 90)), Real(-180, 180)),
            // Within a town's size of one place.
            2 => (lat + Real(0, 0.1), lon + Real(0, 0.1)),
            // Mostly two pairs of antipodes.
            3 => OneOf((lat, lon), (-lat, lon + 180), (90, 0), (-90, 0), Anywhere()),
            _ => Anywhere(),
        };
    }
}
