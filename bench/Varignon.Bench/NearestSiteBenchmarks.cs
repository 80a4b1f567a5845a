using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BenchmarkDotNet.Attributes;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Bench;

/// <summary>The nearest of so many sites for 100,000 points in the plane, on one thread.</summary>
public class NearestSiteBenchmarks
{
    public const int Points = 100_000;

    private readonly int[] _nearest = new int[Points];
    private float[] _points = [],
        _sites = [];
    private Vector256<float>[] _blocks = [];
    private int[] _listed = [];

    [Params(10, 100)]
    public int Sites { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var rng = new Rng(1);
        double[] Positions(int count) => [.. Enumerable.Range(0, 2 * count).Select(_ => rng.NextDouble())];
        var points = new PointSet(
            new Geometry(DistanceKind.Euclidean, 2),
            Positions(Points),
            Arrays.Filled(Points, 1.0)
        );
        var frame = new Frame(points);
        (_blocks, _points, _sites, _listed) = (
            frame.Blocks(),
            frame.ToFrame(points.Positions),
            frame.ToFrame(Positions(Sites)),
            Arrays.Range(Sites)
        );
    }

    [Benchmark(Baseline = true)]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scalar()
    {
        ReadOnlySpan<float> sites = _sites;
        for (int i = 0; i < Points; i++)
        {
            (float x, float y, float best, int nearest) = (_points[2 * i], _points[2 * i + 1], float.MaxValue, 0);
            for (int s = 0; s + 1 < sites.Length; s += 2)
            {
                float dx = x - sites[s],
                    dy = y - sites[s + 1],
                    key = float.MultiplyAddEstimate(dy, dy, dx * dx);
                if (key < best)
                    (best, nearest) = (key, s / 2);
            }

            _nearest[i] = nearest;
        }
    }

    [Benchmark]
    public void Vector() => Kernel<Euclidean<TwoDims>>.Nearest(_blocks, 3, _sites, _listed, 2, _nearest);

    /// <summary>
    /// The processor's peak for this work. The kernel needs seven operations on a vector for each block and site: two differences, two products,
    /// a comparison, a choice and a minimum. This does as many, half sums and half fused products, in twelve independent chains and without memory.
    /// </summary>
    [Benchmark]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Arithmetic()
    {
        var s = Vector256.Create(_sites[0]);
        Vector256<float> a = s,
            b = s * 2,
            c = s * 3,
            d = s * 4,
            e = s * 5,
            f = s * 6,
            g = s * 7,
            h = s * 8,
            i = s * 9,
            j = s * 10,
            k = s * 11,
            l = s * 12;
        for (int left = Points / 8 * Sites * 7 / 16; left > 0; left--)
        {
            (a, b, c, d) = (a + s, b + s, c + s, d + s);
            (e, f, g, h) = (
                Vector256.MultiplyAddEstimate(s, s, e),
                Vector256.MultiplyAddEstimate(s, s, f),
                Vector256.MultiplyAddEstimate(s, s, g),
                Vector256.MultiplyAddEstimate(s, s, h)
            );
            (a, b, c, d) = (a - s, b - s, c - s, d - s);
            (i, j, k, l) = (
                Vector256.MultiplyAddEstimate(s, s, i),
                Vector256.MultiplyAddEstimate(s, s, j),
                Vector256.MultiplyAddEstimate(s, s, k),
                Vector256.MultiplyAddEstimate(s, s, l)
            );
        }

        return Vector256.Sum(a + b + c + d + e + f + g + h + i + j + k + l);
    }
}
