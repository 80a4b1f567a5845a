namespace Varignon.Distances;

/// <summary>
/// Maps a point set to single precision and back. Positions are centred on the points' median and scaled to their
/// extent, so the seven digits of a float are spent where the points are. Weights are scaled to a mean of 1.
/// </summary>
internal sealed class Frame
{
    /// <summary>The points that the median is estimated from. The origin only has to lie among the points.</summary>
    private const int MedianSampleSize = 31;

    /// <summary>Points with a smaller extent coincide, and are not scaled.</summary>
    private const double MinExtent = 1e-100;

    /// <summary>Keeps a tiny weight positive in single precision, where 0 marks an unused lane.</summary>
    private const double MinWeight = 1e-15;

    /// <summary>Keeps a huge cap, and its products with weights, finite in single precision.</summary>
    private const double MaxCap = 1e15;

    /// <summary>Keeps the key of a site far outside the points finite in single precision.</summary>
    private const double MaxCoordinate = 1e6;

    /// <summary>A vector whose square is smaller lies at the sphere's centre, and has no direction.</summary>
    private const double MinSquaredNorm = 1e-20;

    private readonly PointSet _points;
    private readonly double[] _origin;
    private readonly double _positionScale;
    private readonly double _lengthScale;
    private readonly double _weightScale;

    public Frame(PointSet points)
    {
        _points = points;
        _origin = SampleMedian(points);

        // The kernels' arcs assume a sphere of radius 1, so it is never scaled.
        double extent = Extent(points);
        _positionScale = points.Geometry.IsSphere || extent < MinExtent ? 1 : 1 / extent;
        _lengthScale = points.Geometry.Kind == DistanceKind.Squared ? _positionScale * _positionScale : _positionScale;
        _weightScale = points.Count / Sum.Of(points.Weights);
    }

    public int Dims => _origin.Length;

    /// <summary>Whether existing sites cap the points' distances.</summary>
    public bool IsCapped => _points.Caps is not null;

    /// <summary>The vectors per block: one for each axis, the weights and, with existing sites, the caps.</summary>
    public int Stride => Dims + (IsCapped ? 2 : 1);

    /// <summary>The factor that turns a true cost into the frame's.</summary>
    public double CostScale => _lengthScale * _weightScale;

    /// <summary>The points as blocks for the kernels. Unused lanes of the last block have weight 0.</summary>
    public Floats[] Blocks()
    {
        int stride = Stride;
        int dims = Dims;
        int weightChannel = dims;
        int capChannel = dims + 1;
        int blockCount = (_points.Count + Lanes.Count - 1) / Lanes.Count;
        var blocks = new Floats[blockCount * stride];
        for (int i = 0; i < _points.Count; i++)
        {
            ReadOnlySpan<double> position = _points[i];
            for (int axis = 0; axis < dims; axis++)
                Lanes.At(blocks, stride, i, axis) = (float)((position[axis] - _origin[axis]) * _positionScale);
            Lanes.At(blocks, stride, i, weightChannel) = (float)Math.Max(MinWeight, _points.Weights[i] * _weightScale);
            if (IsCapped)
                Lanes.At(blocks, stride, i, capChannel) = (float)Math.Min(MaxCap, _points.Cap(i) * _lengthScale);
        }

        return blocks;
    }

    /// <summary>Converts true positions, one after the other, to the frame's.</summary>
    public float[] ToFrame(double[] positions)
    {
        var local = new float[positions.Length];
        for (int k = 0; k < local.Length; k++)
        {
            double scaled = (positions[k] - _origin[k % Dims]) * _positionScale;
            local[k] = (float)Math.Clamp(scaled, -MaxCoordinate, MaxCoordinate);
        }

        return local;
    }

    /// <summary>Converts the frame's positions, one after the other, to true ones.</summary>
    public double[] FromFrame(ReadOnlySpan<float> local)
    {
        var positions = new double[local.Length];
        for (int k = 0; k < local.Length; k++)
            positions[k] = local[k] / _positionScale + _origin[k % Dims];
        for (int k = 0; k < local.Length; k += Dims)
            _points.Geometry.Project(positions.AsSpan(k, Dims));
        return positions;
    }

    /// <summary>Moves a position of the frame back onto the sphere. The geometry must be a sphere.</summary>
    public void Project(Span<float> local)
    {
        double x = local[0] + _origin[0];
        double y = local[1] + _origin[1];
        double z = local[2] + _origin[2];
        double squaredNorm = x * x + y * y + z * z;
        if (squaredNorm < MinSquaredNorm)
        {
            x = 1;
            squaredNorm = 1;
        }

        double scale = 1 / Math.Sqrt(squaredNorm);
        local[0] = (float)(x * scale - _origin[0]);
        local[1] = (float)(y * scale - _origin[1]);
        local[2] = (float)(z * scale - _origin[2]);
    }

    /// <summary>The median along each axis of an evenly spaced sample of the points.</summary>
    private static double[] SampleMedian(PointSet points)
    {
        var median = new double[points.Dims];
        var sample = new double[Math.Min(points.Count, MedianSampleSize)];
        for (int axis = 0; axis < median.Length; axis++)
        {
            for (int k = 0; k < sample.Length; k++)
            {
                int point = (int)((long)k * points.Count / sample.Length);
                sample[k] = points[point][axis];
            }

            Array.Sort(sample);
            median[axis] = sample[sample.Length / 2];
        }

        return median;
    }

    /// <summary>The longest side of the points' bounding box.</summary>
    private static double Extent(PointSet points)
    {
        (double[] low, double[] high) = points.Box();
        double extent = 0;
        for (int axis = 0; axis < points.Dims; axis++)
            extent = Math.Max(extent, high[axis] - low[axis]);
        return extent;
    }
}
