using System.Runtime.CompilerServices;
using Varignon.Distances;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// An angular sweep for the sets of round discs that share a place, in the plane or on the sphere. What some discs
/// share is bordered by the rim of one of them, so a walk around every rim passes every such set. Discs are widened
/// against rounding, and never narrowed.
/// </summary>
internal sealed class RimSweep
{
    /// <summary>The squared chord from a hemisphere's pole to its rim, on the unit sphere.</summary>
    private const double HemisphereSquaredRadius = 2;

    /// <summary>A squared radius in the plane must stay below this, so that nothing overflows.</summary>
    private const double MaxSquaredRadius = 1e200;

    /// <summary>The share by which a squared radius is widened, so that discs that only touch overlap.</summary>
    private const double DiscWidening = 1e-9;

    /// <summary>More than the rounding error of the law of cosines, as a share of its terms.</summary>
    private const double RoundingMargin = 1e-14;

    /// <summary>A cosine within this of -1 counts as -1, where the arc in a disc is the whole rim.</summary>
    private const double CosineMargin = 1e-15;

    /// <summary>The radians by which an arc is lengthened at either end, against the rounding of angles.</summary>
    private const double AngleMargin = 1e-12;

    private readonly bool _isSphere;

    // The rim is a circle in the plane of two perpendicular unit vectors. On the sphere its centre is inside the ball.
    private readonly double[] _centre;
    private readonly double _radius;
    private readonly double[] _firstAxis;
    private readonly double[] _secondAxis;

    /// <summary>For each disc, whether it contains the sweep's present place. The sweep starts at -π.</summary>
    private readonly bool[] _isInside;

    private readonly List<Crossing> _crossings = [];

    private RimSweep(PointSet points, int own, double squaredRadius)
    {
        _isSphere = points.Geometry.IsSphere;
        _isInside = new bool[points.Count];
        _centre = points[own].ToArray();
        if (_isSphere)
        {
            for (int axis = 0; axis < _centre.Length; axis++)
                _centre[axis] *= 1 - squaredRadius / 2;
            _radius = Math.Sqrt(squaredRadius * (1 - squaredRadius / 4));
            (_firstAxis, _secondAxis) = Geometry.Tangents(points[own]);
        }
        else
        {
            _radius = Math.Sqrt(squaredRadius);
            _firstAxis = [1, 0];
            _secondAxis = [0, 1];
        }
    }

    /// <summary>Whether discs of these squared straight-line radii are round, and smaller than a hemisphere.</summary>
    public static bool Suits(Geometry geometry, double[] squaredRadii)
    {
        bool isSurface = geometry.Dims == (geometry.IsSphere ? 3 : 2);
        if (geometry.Kind == DistanceKind.Manhattan || !isSurface)
            return false;

        double limit = geometry.IsSphere ? HemisphereSquaredRadius : MaxSquaredRadius;
        return Array.TrueForAll(squaredRadii, square => square > 0 && square < limit);
    }

    /// <summary>
    /// The places on one point's rim at which the number of discs has a local maximum, each with those discs in
    /// ascending order.
    /// </summary>
    public static List<(double[] Position, int[] Members)> Around(PointSet points, double[] squaredRadii, int own)
    {
        var sweep = new RimSweep(points, own, squaredRadii[own]);
        for (int disc = 0; disc < points.Count; disc++)
        {
            if (disc == own)
                sweep._isInside[disc] = true;
            else
                sweep.Intersect(disc, points[disc], squaredRadii[disc]);
        }

        return sweep.Walk();
    }

    /// <summary>Notes whether the rim starts inside a disc, and where it enters and leaves it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Intersect(int disc, ReadOnlySpan<double> position, double squaredRadius)
    {
        double squaredDistance = 0;
        double alongFirst = 0;
        double alongSecond = 0;
        for (int axis = 0; axis < _centre.Length; axis++)
        {
            double offset = position[axis] - _centre[axis];
            squaredDistance += offset * offset;
            alongFirst += offset * _firstAxis[axis];
            alongSecond += offset * _secondAxis[axis];
        }

        // By the law of cosines, a place on the rim is in the disc if the amplitude times the cosine of its angle to
        // the disc's centre is at least the threshold.
        double squares = squaredDistance + _radius * _radius;
        double unitVectorError = _isSphere ? _radius + Math.Sqrt(squaredRadius) : 0;
        double widened = squaredRadius * (1 + DiscWidening) + RoundingMargin * (squares + unitVectorError);
        double threshold = squares - widened;
        double amplitude = 2 * _radius * double.Hypot(alongFirst, alongSecond);

        bool containsRim = threshold <= -amplitude * (1 - CosineMargin);
        bool missesRim = threshold > amplitude;
        if (containsRim || missesRim)
        {
            _isInside[disc] = containsRim;
            return;
        }

        double direction = Math.Atan2(alongSecond, alongFirst);
        double halfArc = Math.Acos(threshold / amplitude) + AngleMargin;
        double entry = direction - halfArc;
        double exit = direction + halfArc;
        _isInside[disc] = entry < -Math.PI || exit > Math.PI;
        _crossings.Add(new Crossing(entry < -Math.PI ? entry + Math.Tau : entry, IsExit: false, disc));
        _crossings.Add(new Crossing(exit > Math.PI ? exit - Math.Tau : exit, IsExit: true, disc));
    }

    /// <summary>Goes once around the rim, and notes the start and each place between an entry and an exit.</summary>
    private List<(double[] Position, int[] Members)> Walk()
    {
        _crossings.Sort();
        List<(double[] Position, int[] Members)> found = [(PositionAt(Math.PI), PresentDiscs())];
        for (int k = 0; k < _crossings.Count; k++)
        {
            Crossing crossing = _crossings[k];
            bool isLocalMaximum = k > 0 && crossing.IsExit && !_crossings[k - 1].IsExit;
            if (isLocalMaximum)
            {
                double angle = (_crossings[k - 1].Angle + crossing.Angle) / 2;
                found.Add((PositionAt(angle), PresentDiscs()));
            }

            _isInside[crossing.Disc] = !crossing.IsExit;
        }

        return found;
    }

    private double[] PositionAt(double angle)
    {
        double cosine = Math.Cos(angle);
        double sine = Math.Sin(angle);
        var position = new double[_centre.Length];
        for (int axis = 0; axis < position.Length; axis++)
            position[axis] = _centre[axis] + _radius * (cosine * _firstAxis[axis] + sine * _secondAxis[axis]);
        return position;
    }

    private int[] PresentDiscs() => Arrays.Where(_isInside.Length, disc => _isInside[disc]);

    /// <summary>Where the rim enters or leaves a disc. At equal angles, entries are ordered before exits.</summary>
    private readonly record struct Crossing(double Angle, bool IsExit, int Disc) : IComparable<Crossing>
    {
        public int CompareTo(Crossing other)
        {
            int byAngle = Angle.CompareTo(other.Angle);
            if (byAngle != 0)
                return byAngle;
            return IsExit == other.IsExit ? Disc.CompareTo(other.Disc) : IsExit.CompareTo(other.IsExit);
        }
    }
}
