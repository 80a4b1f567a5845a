using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Varignon.Distances;

namespace Varignon.Algorithms.Continuous;

/// <summary>Measures a cluster and takes one step towards its best position. Points that an existing site serves do not pull.</summary>
internal sealed class WeiszfeldStep<TMetric>(Frame frame)
    where TMetric : struct, IMetric
{
    /// <summary>Weiszfeld's step is about half the ideal one in the plane; any factor below 2 still descends.</summary>
    private const float OverRelaxation = 1.8f;

    private readonly int _dims = frame.Dims,
        _stride = frame.Stride;
    private readonly bool _capped = frame.IsCapped;
    private Floats[] _pulls = new Floats[16];
    private double[] _values = [],
        _weights = [];

    private static bool IsCone => TMetric.Kind is DistanceKind.Euclidean or DistanceKind.GreatCircle;

    /// <summary>Sets the cost, radius, target and gain of a cluster that has points, for a site at its centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(Cluster cluster)
    {
        int blocks = cluster.BlockCount,
            dims = TMetric.Dims == 0 ? _dims : TMetric.Dims,
            stride = _stride;
        if (_pulls.Length < blocks)
            _pulls = new Floats[2 * blocks];
        ref Floats first = ref cluster.Blocks[0],
            pulls = ref _pulls[0];
        ref float site = ref cluster.Centre[0];
        Floats farthest = default,
            strongest = default;
        double total = 0;
        for (int from = 0; from < blocks; from += 64)
        {
            // Short runs keep a single-precision sum accurate in a cluster of any size.
            Floats cost = default;
            for (int b = from, to = Math.Min(blocks, from + 64); b < to; b++)
            {
                ref Floats block = ref Unsafe.Add(ref first, b * stride);
                Floats weight = Unsafe.Add(ref block, dims),
                    key = Kernel<TMetric>.Key(ref block, ref site, dims),
                    length = key,
                    pull = weight;
                farthest = Vector256.MaxNative(farthest, key & Vector256.GreaterThan(weight, Floats.Zero));
                if (IsCone)
                {
                    length = Vector256.Sqrt(key);
                    pull = weight / Vector256.MaxNative(length, Vector256.Create(1e-15f));
                }

                if (TMetric.Kind == DistanceKind.GreatCircle)
                {
                    // Divide by the sine of the arc, not by the chord.
                    pull *= Vector256.MultiplyAddEstimate(
                        key,
                        Vector256.MultiplyAddEstimate(key, Vector256.Create(0.04f), Vector256.Create(0.125f)),
                        Floats.One
                    );
                    length = Kernel<TMetric>.Arc(key, length);
                }

                if (_capped)
                {
                    Floats cap = Unsafe.Add(ref block, dims + 1);
                    pull &= Vector256.LessThan(length, cap);
                    length = Vector256.MinNative(length, cap);
                }

                cost = Vector256.MultiplyAddEstimate(weight, length, cost);
                strongest = Vector256.MaxNative(strongest, pull);
                Unsafe.Add(ref pulls, b) = pull;
            }

            total += Vector256.Sum(cost);
        }

        cluster.Cost = total;
        cluster.Radius = Kernel<TMetric>.ToRadius(Lanes.Max(farthest));
        float most = Lanes.Max(strongest);
        if (most <= 0)
            cluster.Gain = 0;
        else if (TMetric.Kind == DistanceKind.Manhattan)
            AimAtMedians(cluster);
        else
            Aim(cluster, most);
    }

    /// <summary>The mean for squared distance; otherwise a Weiszfeld step that keeps the cone of the hardest-pulling point exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Aim(Cluster cluster, float strongest)
    {
        int blocks = cluster.BlockCount,
            dims = TMetric.Dims == 0 ? _dims : TMetric.Dims,
            stride = _stride,
            anchor = 0;
        ref Floats first = ref cluster.Blocks[0],
            pulls = ref _pulls[0];
        float[] site = cluster.Centre,
            target = cluster.Target;
        Floats stiffnesses = default;
        for (int b = 0; IsCone && b < blocks; b++)
        {
            Floats match = Vector256.Equals(Unsafe.Add(ref pulls, b), Vector256.Create(strongest));
            if (match == Floats.Zero)
                continue;
            int lane = BitOperations.TrailingZeroCount(match.ExtractMostSignificantBits());
            Unsafe.Add(ref pulls, b) &= ~Vector256.Equals(Vector256<int>.Indices, Vector256.Create(lane)).AsSingle();
            anchor = 8 * b + lane;
            break;
        }

        for (int b = 0; b < blocks; b++)
            stiffnesses += Unsafe.Add(ref pulls, b);
        float stiffness = Vector256.Sum(stiffnesses),
            stepPerPull = stiffness > 0 ? (IsCone ? OverRelaxation : 1) / stiffness : 0,
            fromAnchor = 0;
        for (int axis = 0; axis < dims; axis++)
        {
            Floats pull = default,
                at = Vector256.Create(site[axis]);
            for (int b = 0; b < blocks; b++)
                pull = Vector256.MultiplyAddEstimate(
                    Unsafe.Add(ref pulls, b),
                    Unsafe.Add(ref first, b * stride + axis) - at,
                    pull
                );
            target[axis] = site[axis] + Vector256.Sum(pull) * stepPerPull;
        }

        if (TMetric.Kind == DistanceKind.GreatCircle)
            frame.Project(target);
        float moved = 0,
            toAnchor = 0;
        if (IsCone)
        {
            ref float point = ref cluster[anchor, 0];
            for (int axis = 0; axis < dims; axis++)
                fromAnchor += Square(target[axis] - Unsafe.Add(ref point, 8 * axis));
            float weight = Unsafe.Add(ref point, 8 * dims),
                held = weight * stepPerPull,
                length = MathF.Sqrt(fromAnchor);
            float kept = stiffness > 0 && length > held ? 1 - held / length : 0;
            for (int axis = 0; axis < dims; axis++)
            {
                float coordinate = Unsafe.Add(ref point, 8 * axis);
                target[axis] = coordinate + kept * (target[axis] - coordinate);
                toAnchor += Square(site[axis] - coordinate);
            }

            if (TMetric.Kind == DistanceKind.GreatCircle && kept > 0 && fromAnchor > 1e-6f)
                frame.Project(target);
            toAnchor = kept == 0 ? 0.1f * weight * MathF.Sqrt(toAnchor) : 0;
        }

        for (int axis = 0; axis < dims; axis++)
            moved += Square(target[axis] - site[axis]);
        cluster.Gain = (IsCone ? 0.3f : 1) * stiffness * moved + toAnchor;
    }

    private void AimAtMedians(Cluster cluster)
    {
        if (_values.Length < cluster.Count)
            (_values, _weights) = (new double[2 * cluster.Count], new double[2 * cluster.Count]);
        Span<float> pulls = MemoryMarshal.Cast<Floats, float>(_pulls.AsSpan());
        float gain = 0;
        for (int axis = 0; axis < _dims; axis++)
        {
            int count = 0;
            for (int i = 0; i < cluster.Count; i++)
            {
                if (pulls[i] > 0)
                    (_values[count], _weights[count++]) = (cluster[i, axis], pulls[i]);
            }

            float median = cluster.Target[axis] = (float)
                Selection.WeightedMedian(_values.AsSpan(0, count), _weights.AsSpan(0, count));
            for (int i = 0; i < count; i++)
                gain += (float)(
                    _weights[i] * (Math.Abs(_values[i] - cluster.Centre[axis]) - Math.Abs(_values[i] - median))
                );
        }

        cluster.Gain = gain;
    }

    private static float Square(float value) => value * value;
}
