using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Published;

/// <summary>
/// Algorithm 1 of Friedman and Killian, "Weighted k-Centers &amp; Lloyd's Algorithm": step along an axis if that lowers the
/// cost, and halve the step when no direction does. With several sites the directions are those of each site in turn.
/// An iteration is a step taken or a halving.
/// </summary>
internal sealed class Compass
{
    private const double Tolerance = 1e-8;

    private readonly PointSet _points;
    private readonly double[] _sites;
    private readonly SearchContext _context;

    // Each point's two nearest sites, which price a move of one site in one pass.
    private readonly (int Site, double Length)[] _first,
        _second;

    private Compass(PointSet points, double[] start, SearchContext context)
    {
        (_points, _sites, _context) = (points, [.. start], context);
        (_first, _second) = (new (int, double)[points.Count], new (int, double)[points.Count]);
        Reassign(moved: -1);
    }

    private int Count => _sites.Length / _points.Dims;

    public static (double[] Sites, int Iterations) Run(PointSet points, double[] start, SearchContext context) =>
        new Compass(points, start, context).Search();

    private (double[] Sites, int Iterations) Search()
    {
        (double[] low, double[] high) = _points.Box();
        double extent = high.Zip(low, (a, b) => a - b).Max(),
            cost = CostWith(0, Site(0).ToArray());
        int iterations = 0;
        for (double step = extent / 4; step > Tolerance * extent && !_context.Stopped; )
        {
            int before = iterations;
            for (int site = 0; site < Count && !_context.Stopped; site++)
            {
                foreach (double[] trial in Steps(site, step))
                {
                    double trialCost = CostWith(site, trial);
                    if (trialCost >= cost * (1 - 1e-14))
                        continue;
                    trial.CopyTo(Site(site));
                    Reassign(site);
                    (cost, iterations) = (trialCost, iterations + 1);
                    break;
                }
            }

            if (iterations == before)
                (step, iterations) = (step / 2, iterations + 1);
        }

        return (_sites, iterations);
    }

    private Span<double> Site(int site) => _sites.AsSpan(site * _points.Dims, _points.Dims);

    private IEnumerable<double[]> Steps(int site, double step)
    {
        double[] from = Site(site).ToArray();
        bool sphere = _points.Geometry.IsSphere;
        (double[] first, double[] second) = sphere ? Geometry.Tangents(from) : ([], []);
        for (int direction = 0; direction < (sphere ? 4 : 2 * from.Length); direction++)
        {
            double[] to = [.. from];
            double signed = direction % 2 == 0 ? step : -step;
            if (!sphere)
                to[direction / 2] += signed;
            for (int axis = 0; sphere && axis < 3; axis++)
                to[axis] += signed * (direction < 2 ? first : second)[axis];
            _points.Geometry.Project(to);
            yield return to;
        }
    }

    private double CostWith(int site, double[] position) => _context.SumBlocks(_points.Count, (from, to) =>
        {
            double cost = 0;
            for (int i = from; i < to; i++)
            {
                double otherwise = (_first[i].Site == site ? _second : _first)[i].Length;
                cost += _points.Weights[i] * double.MinNative(otherwise, _points.Geometry.Length(position, _points[i]));
            }

            return cost;
        });

    private void Reassign(int moved) => _context.ForBlocks(_points.Count, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                bool afresh = moved < 0 || _first[i].Site == moved || _second[i].Site == moved;
                if (afresh)
                    _first[i] = _second[i] = (-1, _points.Cap(i));
                for (int site = afresh ? 0 : moved; site < (afresh ? Count : moved + 1); site++)
                {
                    double length = _points.Geometry.Length(Site(site), _points[i]);
                    if (length < _first[i].Length)
                        (_first[i], _second[i]) = ((site, length), _first[i]);
                    else if (length < _second[i].Length)
                        _second[i] = (site, length);
                }
            }
        });
}
