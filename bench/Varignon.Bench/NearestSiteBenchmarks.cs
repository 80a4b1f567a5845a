using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BenchmarkDotNet.Attributes;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Bench;

/// <summary>Finds the nearest site for each of 100,000 points in the plane, on one thread.</summary>
public class NearestSiteBenchmarks
{
    public const int Points = 100_000;

    private const int Dims = 2;

    /// <summary>
    /// The kernel's vector operations for one block of points and one site: two differences, two products, a
    /// comparison, a choice and a minimum.
    /// </summary>
    private const int KernelOperations = 7;

    /// <summary>The vector operations in one round of the loop of <see cref="Arithmetic"/>.</summary>
    private const int OperationsPerRound = 16;

    private readonly int[] _nearest = new int[Points];
    private float[] _points = [];
    private float[] _sites = [];
    private Vector256<float>[] _blocks = [];
    private int _stride;
    private int[] _siteIndices = [];

    [Params(10, 100)]
    public int Sites { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var rng = new Rng(1);
        double[] RandomPositions(int count) => [.. Enumerable.Range(0, Dims * count).Select(_ => rng.NextDouble())];

        var geometry = new Geometry(DistanceKind.Euclidean, Dims);
        var points = new PointSet(geometry, RandomPositions(Points), Arrays.Filled(Points, 1.0));
        var frame = new Frame(points);
        _blocks = frame.Blocks();
        _stride = frame.Stride;
        _points = frame.ToFrame(points.Positions);
        _sites = frame.ToFrame(RandomPositions(Sites));
        _siteIndices = Arrays.Range(Sites);
    }

    [Benchmark(Baseline = true)]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scalar()
    {
        ReadOnlySpan<float> sites = _sites;
        for (int point = 0; point < Points; point++)
        {
            float x = _points[Dims * point];
            float y = _points[Dims * point + 1];
            float least = float.MaxValue;
            int nearest = 0;
            for (int offset = 0; offset + 1 < sites.Length; offset += Dims)
            {
                float dx = x - sites[offset];
                float dy = y - sites[offset + 1];
                float squared = float.MultiplyAddEstimate(dy, dy, dx * dx);
                if (squared < least)
                {
                    least = squared;
                    nearest = offset / Dims;
                }
            }

            _nearest[point] = nearest;
        }
    }

    [Benchmark]
    public void Vector() => Kernel<Euclidean<TwoDims>>.Nearest(_blocks, _stride, _sites, _siteIndices, Dims, _nearest);

    /// <summary>
    /// The processor's peak for this work. It does as many vector operations as the kernel, half of them sums and
    /// half fused products, in twelve independent chains and without touching memory.
    /// </summary>
    [Benchmark]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Arithmetic()
    {
        // Each chain is a local of its own, so that it stays in a register.
        var step = Vector256.Create(_sites[0]);
        Vector256<float> sum1 = step;
        Vector256<float> sum2 = step * 2;
        Vector256<float> sum3 = step * 3;
        Vector256<float> sum4 = step * 4;
        Vector256<float> fused1 = step * 5;
        Vector256<float> fused2 = step * 6;
        Vector256<float> fused3 = step * 7;
        Vector256<float> fused4 = step * 8;
        Vector256<float> fused5 = step * 9;
        Vector256<float> fused6 = step * 10;
        Vector256<float> fused7 = step * 11;
        Vector256<float> fused8 = step * 12;
        int operations = Points / Vector256<float>.Count * Sites * KernelOperations;
        for (int rounds = operations / OperationsPerRound; rounds > 0; rounds--)
        {
            sum1 += step;
            sum2 += step;
            sum3 += step;
            sum4 += step;
            fused1 = Vector256.MultiplyAddEstimate(step, step, fused1);
            fused2 = Vector256.MultiplyAddEstimate(step, step, fused2);
            fused3 = Vector256.MultiplyAddEstimate(step, step, fused3);
            fused4 = Vector256.MultiplyAddEstimate(step, step, fused4);
            sum1 -= step;
            sum2 -= step;
            sum3 -= step;
            sum4 -= step;
            fused5 = Vector256.MultiplyAddEstimate(step, step, fused5);
            fused6 = Vector256.MultiplyAddEstimate(step, step, fused6);
            fused7 = Vector256.MultiplyAddEstimate(step, step, fused7);
            fused8 = Vector256.MultiplyAddEstimate(step, step, fused8);
        }

        Vector256<float> sums = sum1 + sum2 + sum3 + sum4;
        return Vector256.Sum(sums + fused1 + fused2 + fused3 + fused4 + fused5 + fused6 + fused7 + fused8);
    }
}
