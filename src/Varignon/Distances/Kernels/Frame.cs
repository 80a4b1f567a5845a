namespace Varignon.Distances;

/// <summary>
/// Maps a point set to single precision and back. Positions are centred on the points' median and scaled to their
/// extent, so the seven digits of a float are spent where the points are.
/// </summary>
internal sealed class Frame
{
    private readonly PointSet _points;
    private readonly double[] _origin;
    private readonly double _scale,
        _lengthScale,
        _weightScale;

    public Frame(PointSet points)
    {
        _points = points;
        _origin = new double[points.Dims];
        int samples = Math.Min(points.Count, 31);
        var sample = new double[samples];
        (double[] low, double[] high) = points.Box();
        double extent = 0;
        for (int axis = 0; axis < Dims; axis++)
        {
            for (int k = 0; k < samples; k++)
                sample[k] = points[(int)((long)k * points.Count / samples)][axis];
            Array.Sort(sample);
            _origin[axis] = sample[samples / 2];
            extent = Math.Max(extent, high[axis] - low[axis]);
        }

        _scale = points.Geometry.IsSphere || extent < 1e-100 ? 1 : 1 / extent;
        _lengthScale = points.Geometry.Kind == DistanceKind.Squared ? _scale * _scale : _scale;
        _weightScale = points.Count / Sum.Of(points.Weights);
    }

    public int Dims => _origin.Length;

    public bool IsCapped => _points.Caps is not null;

    /// <summary>Vectors per block: the axes, the weight and, with existing sites, the cap.</summary>
    public int Stride => Dims + (IsCapped ? 2 : 1);

    /// <summary>Multiplies a true cost to give the frame's.</summary>
    public double CostScale => _lengthScale * _weightScale;

    /// <summary>The points as blocks; unused lanes of the last have weight 0.</summary>
    public Floats[] Blocks()
    {
        int stride = Stride,
            dims = Dims;
        var blocks = new Floats[(_points.Count + 7) / 8 * stride];
        for (int i = 0; i < _points.Count; i++)
        {
            ReadOnlySpan<double> position = _points[i];
            for (int axis = 0; axis < dims; axis++)
                Lanes.At(blocks, stride, i, axis) = (float)((position[axis] - _origin[axis]) * _scale);
            Lanes.At(blocks, stride, i, dims) = (float)Math.Max(1e-15, _points.Weights[i] * _weightScale);
            if (IsCapped)
                Lanes.At(blocks, stride, i, dims + 1) = (float)Math.Min(1e15, _points.Cap(i) * _lengthScale);
        }

        return blocks;
    }

    public float[] ToFrame(double[] positions)
    {
        var local = new float[positions.Length];
        for (int k = 0; k < local.Length; k++)
            local[k] = (float)Math.Clamp((positions[k] - _origin[k % Dims]) * _scale, -1e6, 1e6);
        return local;
    }

    public double[] FromFrame(ReadOnlySpan<float> local)
    {
        var positions = new double[local.Length];
        for (int k = 0; k < local.Length; k++)
            positions[k] = local[k] / _scale + _origin[k % Dims];
        for (int k = 0; k < local.Length; k += Dims)
            _points.Geometry.Project(positions.AsSpan(k, Dims));
        return positions;
    }

    /// <summary>Moves a position of the frame back onto the sphere.</summary>
    public void Project(Span<float> local)
    {
        double x = local[0] + _origin[0],
            y = local[1] + _origin[1],
            z = local[2] + _origin[2],
            square = x * x + y * y + z * z;
        if (square < 1e-20)
            (x, square) = (1, 1);
        double scale = 1 / Math.Sqrt(square);
        (local[0], local[1], local[2]) = (
            (float)(x * scale - _origin[0]),
            (float)(y * scale - _origin[1]),
            (float)(z * scale - _origin[2])
        );
    }
}
