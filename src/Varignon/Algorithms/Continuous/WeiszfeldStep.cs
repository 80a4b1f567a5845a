using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Varignon.Distances;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// Measures a cluster and finds a better position for its site, in single precision: a Weiszfeld step for Euclidean
/// and great-circle distance, the mean for squared distance, and the medians for Manhattan distance.
/// </summary>
/// <remarks>
/// A point's <em>stiffness</em> is its weight in the average that gives the new position: its own weight, which a
/// Weiszfeld step divides by the distance. It is 0 if an existing site serves the point. As in
/// <see cref="GeometricMedian"/>, the point with the largest stiffness is the <em>anchor</em> and keeps its exact cone.
/// </remarks>
internal sealed class WeiszfeldStep<TMetric>(Frame frame)
    where TMetric : struct, IMetric
{
    /// <summary>Weiszfeld's step is about half the ideal one in the plane. Any factor below 2 still descends.</summary>
    private const float OverRelaxation = 1.8f;

    /// <summary>A Weiszfeld step is estimated to save this share of the stiffness times its squared length.</summary>
    private const float StepGainShare = 0.3f;

    /// <summary>A step onto the anchor is estimated to save this share of the anchor's cost as well.</summary>
    private const float AnchorGainShare = 0.1f;

    /// <summary>Keeps the stiffness of a point finite when the site stands on it.</summary>
    private const float MinLength = 1e-15f;

    /// <summary>A chord with a smaller square stays so near the sphere that its points need no projection.</summary>
    private const float FlatSquaredChord = 1e-6f;

    /// <summary>The blocks summed in single precision. Short runs keep the cost of a large cluster accurate.</summary>
    private const int BlocksPerRun = 64;

    /// <summary>The blocks that the scratch space has room for at first. It grows on demand.</summary>
    private const int InitialBlocks = 16;

    private readonly int _dims = frame.Dims;
    private readonly int _stride = frame.Stride;
    private readonly bool _isCapped = frame.IsCapped;

    /// <summary>The stiffness of each point of the cluster that is being measured.</summary>
    private Floats[] _stiffnesses = new Floats[InitialBlocks];

    // Scratch space for weighted medians.
    private double[] _values = [];
    private double[] _weights = [];

    /// <summary>Whether a point's cost is a cone around it, so that Weiszfeld's method applies.</summary>
    private static bool IsCone
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TMetric.Kind is DistanceKind.Euclidean or DistanceKind.GreatCircle;
    }

    /// <summary>The number of axes, as a compile-time constant where the metric fixes it.</summary>
    private int Dims
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TMetric.Dims == 0 ? _dims : TMetric.Dims;
    }

    /// <summary>
    /// Sets the cost, radius, target and gain of a cluster that has points, for a site at its centre.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(Cluster cluster)
    {
        int blocks = cluster.BlockCount;
        int dims = Dims;
        int stride = _stride;
        if (_stiffnesses.Length < blocks)
            _stiffnesses = new Floats[2 * blocks];

        ref Floats firstBlock = ref cluster.Blocks[0];
        ref Floats stiffnesses = ref _stiffnesses[0];
        ref float site = ref cluster.Centre[0];
        Floats largestKeys = Floats.Zero;
        Floats largestStiffnesses = Floats.Zero;
        double cost = 0;
        for (int from = 0; from < blocks; from += BlocksPerRun)
        {
            int to = Math.Min(blocks, from + BlocksPerRun);
            Floats runCosts = Floats.Zero;
            for (int b = from; b < to; b++)
            {
                ref Floats block = ref Unsafe.Add(ref firstBlock, b * stride);
                Floats weight = Unsafe.Add(ref block, dims);
                Floats key = Kernel<TMetric>.Key(ref block, ref site, dims);
                Floats isUsed = Vector256.GreaterThan(weight, Floats.Zero);
                largestKeys = Vector256.MaxNative(largestKeys, key & isUsed);

                Floats length = key;
                Floats stiffness = weight;
                if (IsCone)
                {
                    length = Vector256.Sqrt(key);
                    stiffness = weight / Vector256.MaxNative(length, Vector256.Create(MinLength));
                }

                if (TMetric.Kind == DistanceKind.GreatCircle)
                {
                    // On the sphere the weight is divided by the sine of the arc, not by the chord.
                    stiffness *= ChordOverSine(key);
                    length = Kernel<TMetric>.Arc(key, length);
                }

                if (_isCapped)
                {
                    Floats cap = Unsafe.Add(ref block, dims + 1);
                    stiffness &= Vector256.LessThan(length, cap);
                    length = Vector256.MinNative(length, cap);
                }

                runCosts = Vector256.MultiplyAddEstimate(weight, length, runCosts);
                largestStiffnesses = Vector256.MaxNative(largestStiffnesses, stiffness);
                Unsafe.Add(ref stiffnesses, b) = stiffness;
            }

            cost += Vector256.Sum(runCosts);
        }

        cluster.Cost = cost;
        cluster.Radius = Kernel<TMetric>.ToRadius(Lanes.Max(largestKeys));
        float largestStiffness = Lanes.Max(largestStiffnesses);
        if (largestStiffness <= 0)
            cluster.Gain = 0;
        else if (TMetric.Kind == DistanceKind.Manhattan)
            AimAtMedians(cluster);
        else if (IsCone)
            AimByWeiszfeld(cluster, largestStiffness);
        else
            AimAtMean(cluster);
    }

    /// <summary>
    /// A chord divided by the sine of its arc, which is 1 / sqrt(1 - s / 4) for the squared chord s. It is
    /// approximated by 1 + 0.125 s + 0.04 s^2.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats ChordOverSine(Floats squaredChord)
    {
        Floats slope = Vector256.MultiplyAddEstimate(squaredChord, Vector256.Create(0.04f), Vector256.Create(0.125f));
        return Vector256.MultiplyAddEstimate(squaredChord, slope, Floats.One);
    }

    /// <summary>Sets the target to the weighted mean, which is optimal for squared distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AimAtMean(Cluster cluster)
    {
        float stiffness = TotalStiffness(cluster.BlockCount);
        float stepPerPull = stiffness > 0 ? 1 / stiffness : 0;
        AimAlongPull(cluster, stepPerPull);
        cluster.Gain = stiffness * SquaredStepLength(cluster);
    }

    /// <summary>Sets the target by a Weiszfeld step for all points but the anchor, which then pulls it back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AimByWeiszfeld(Cluster cluster, float anchorStiffness)
    {
        int dims = Dims;
        float[] site = cluster.Centre;
        float[] target = cluster.Target;
        int anchorIndex = RemoveAnchor(cluster.BlockCount, anchorStiffness);
        float stiffness = TotalStiffness(cluster.BlockCount);
        float stepPerPull = stiffness > 0 ? OverRelaxation / stiffness : 0;
        AimAlongPull(cluster, stepPerPull);
        if (TMetric.Kind == DistanceKind.GreatCircle)
            frame.Project(target);

        // The anchor shortens the target's offset from it by a fixed length, at most to 0.
        ref float anchor = ref cluster[anchorIndex, 0];
        float anchorWeight = Channel(ref anchor, dims);
        float squaredOffset = 0;
        for (int axis = 0; axis < dims; axis++)
            squaredOffset += Square(target[axis] - Channel(ref anchor, axis));
        float offset = MathF.Sqrt(squaredOffset);
        float shortening = anchorWeight * stepPerPull;
        float keptShare = stiffness > 0 && offset > shortening ? 1 - shortening / offset : 0;

        float squaredAnchorLength = 0;
        for (int axis = 0; axis < dims; axis++)
        {
            float coordinate = Channel(ref anchor, axis);
            target[axis] = coordinate + keptShare * (target[axis] - coordinate);
            squaredAnchorLength += Square(site[axis] - coordinate);
        }

        if (TMetric.Kind == DistanceKind.GreatCircle && keptShare > 0 && squaredOffset > FlatSquaredChord)
            frame.Project(target);

        float anchorGain = keptShare == 0 ? AnchorGainShare * anchorWeight * MathF.Sqrt(squaredAnchorLength) : 0;
        cluster.Gain = StepGainShare * stiffness * SquaredStepLength(cluster) + anchorGain;
    }

    /// <summary>Sets the target to the weighted median of each axis, which is optimal for Manhattan distance.</summary>
    private void AimAtMedians(Cluster cluster)
    {
        if (_values.Length < cluster.Count)
        {
            _values = new double[2 * cluster.Count];
            _weights = new double[2 * cluster.Count];
        }

        Span<float> stiffnesses = MemoryMarshal.Cast<Floats, float>(_stiffnesses.AsSpan());
        float gain = 0;
        for (int axis = 0; axis < _dims; axis++)
        {
            int count = 0;
            for (int i = 0; i < cluster.Count; i++)
            {
                if (stiffnesses[i] > 0)
                {
                    _values[count] = cluster[i, axis];
                    _weights[count] = stiffnesses[i];
                    count++;
                }
            }

            float median = (float)Selection.WeightedMedian(_values.AsSpan(0, count), _weights.AsSpan(0, count));
            cluster.Target[axis] = median;
            for (int i = 0; i < count; i++)
            {
                double saving = Math.Abs(_values[i] - cluster.Centre[axis]) - Math.Abs(_values[i] - median);
                gain += (float)(_weights[i] * saving);
            }
        }

        cluster.Gain = gain;
    }

    /// <summary>Finds the first point that has the anchor's stiffness, sets that to 0, and returns the point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RemoveAnchor(int blocks, float anchorStiffness)
    {
        ref Floats stiffnesses = ref _stiffnesses[0];
        for (int b = 0; b < blocks; b++)
        {
            ref Floats stiffness = ref Unsafe.Add(ref stiffnesses, b);
            Floats matches = Vector256.Equals(stiffness, Vector256.Create(anchorStiffness));
            if (matches == Floats.Zero)
                continue;

            int lane = BitOperations.TrailingZeroCount(matches.ExtractMostSignificantBits());
            stiffness &= ~Cluster.OnlyLane(lane);
            return Cluster.BlockSize * b + lane;
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float TotalStiffness(int blocks)
    {
        ref Floats stiffnesses = ref _stiffnesses[0];
        Floats totals = Floats.Zero;
        for (int b = 0; b < blocks; b++)
            totals += Unsafe.Add(ref stiffnesses, b);
        return Vector256.Sum(totals);
    }

    /// <summary>Sets the target to the centre plus a multiple of the pull: the sum of stiffness times offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AimAlongPull(Cluster cluster, float stepPerPull)
    {
        int blocks = cluster.BlockCount;
        int dims = Dims;
        int stride = _stride;
        ref Floats firstBlock = ref cluster.Blocks[0];
        ref Floats stiffnesses = ref _stiffnesses[0];
        for (int axis = 0; axis < dims; axis++)
        {
            float coordinate = cluster.Centre[axis];
            Floats site = Vector256.Create(coordinate);
            Floats pulls = Floats.Zero;
            for (int b = 0; b < blocks; b++)
            {
                Floats offsets = Unsafe.Add(ref firstBlock, b * stride + axis) - site;
                pulls = Vector256.MultiplyAddEstimate(Unsafe.Add(ref stiffnesses, b), offsets, pulls);
            }

            cluster.Target[axis] = coordinate + Vector256.Sum(pulls) * stepPerPull;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float SquaredStepLength(Cluster cluster)
    {
        int dims = Dims;
        float sum = 0;
        for (int axis = 0; axis < dims; axis++)
            sum += Square(cluster.Target[axis] - cluster.Centre[axis]);
        return sum;
    }

    /// <summary>One channel of a point in a block, given a reference to its first channel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Channel(ref float point, int channel) => Unsafe.Add(ref point, Cluster.BlockSize * channel);

    private static float Square(float value) => value * value;
}
