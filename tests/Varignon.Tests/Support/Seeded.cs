using CsCheck;

namespace Varignon.Tests.Support;

/// <summary>Property tests that try the same cases on every run, and name the one that fails. Set VARIGNON_CASE to its number to run it alone.</summary>
internal static class Seeded
{
    public static void Check(int cases, Action<Chance> test)
    {
        bool isOne = uint.TryParse(Environment.GetEnvironmentVariable("VARIGNON_CASE"), out uint only);
        for (uint number = isOne ? only : 1; number <= (isOne ? only : cases); number++)
        {
            try
            {
                test(new Chance(new PCG(1, number * 0x9E3779B97F4A7C15)));
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"Case {number}: {failure.Message}", failure);
            }
        }
    }
}

/// <summary>Draws from CsCheck's generators.</summary>
internal sealed class Chance(PCG pcg)
{
    /// <summary>Both ends included.</summary>
    public int Int(int least, int most) => Gen.Int[least, most].Generate(pcg, null, out _);

    public double Real(double least, double most) => least + (most - least) * (pcg.Next() / 4294967296.0);

    public bool Maybe(double probability = 0.5) => Real(0, 1) < probability;

    public T OneOf<T>(params T[] choices) => choices[Int(0, choices.Length - 1)];

    public static T[] Many<T>(int count, Func<T> draw) => [.. Enumerable.Range(0, count).Select(_ => draw())];

    public DistanceKind Distance() => OneOf(Enum.GetValues<DistanceKind>());

    /// <summary>Places of the kinds that break solvers: repeated, collinear, far from the origin, at poles, antipodes and the date line.</summary>
    public Places AwkwardPlaces(int count, DistanceKind kind, bool anywhereOnEarth = true)
    {
        double a = Real(-80, 80),
            b = Real(-180, 0),
            slope = Real(-2, 2);
        Func<(double, double)> draw = (kind == DistanceKind.GreatCircle, Int(0, anywhereOnEarth ? 4 : 2)) switch
        {
            (false, 0) => () => (Int(0, 3), Int(0, 3)),
            (false, 1) => () => Int(0, 9) is var t ? (t, slope * t) : default,
            (false, 2) => () => (500_000 + Real(0, 1), 4_649_776 + Real(0, 1)),
            (false, _) => () => (Real(-10, 10), Real(-10, 10)),
            (_, 0) => () => (Real(-3, 3), OneOf(180, -180, Real(177, 180), Real(-180, -177))),
            (_, 1) => () => (OneOf(90, Real(85, 90)), Real(-180, 180)),
            (_, 2) => () => (a + Real(0, 0.1), b + Real(0, 0.1)),
            (_, 3) => () => OneOf((a, b), (-a, b + 180), (90, 0), (-90, 0), (Real(-90, 90), Real(-180, 180))),
            _ => () => (Real(-90, 90), Real(-180, 180)),
        };
        (double First, double Second)[] rows = Many(count, draw);
        return kind == DistanceKind.GreatCircle
            ? Places.Geographic(rows.Select(row => row.First), rows.Select(row => row.Second))
            : Places.Cartesian(rows.Select(row => row.First), rows.Select(row => row.Second));
    }

    /// <summary>Equal, small whole numbers with zeros, or spread over ten orders of magnitude. The first is never 0.</summary>
    public double[] Weights(int count)
    {
        int style = Int(0, 2);
        double[] weights = Many(count, () => style == 0 ? 1
            : style == 1 ? Int(0, 5)
            : Math.Pow(10, Real(-5, 5)));
        if (weights[0] == 0)
            weights[0] = 1;
        return weights;
    }

    public Places Uniform(int count, int dims = 2) =>
        Places.Cartesian(Many<IEnumerable<double>>(dims, () => Many(count, () => Real(0, 100))));
}
