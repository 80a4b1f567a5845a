using System.Runtime.CompilerServices;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Published;

/// <summary>
/// Compass search, Algorithm 1 of Friedman and Killian, "Weighted k-Centers &amp; Lloyd's Algorithm": step along an
/// axis if that lowers the cost, and halve the step when no direction does. With several sites the directions are those
/// of each site in turn. An iteration is a step taken or a halving.
/// </summary>
internal sealed class Compass
{
    /// <summary>The first step, as a share of the longest side of the box around the points.</summary>
    private const double FirstStep = 0.25;

    /// <summary>The search ends when the step is no more than this share of that side.</summary>
    private const double LastStep = 1e-8;

    /// <summary>A relative saving below this may be rounding error, and is no reason for a step.</summary>
    private const double MinSaving = 1e-14;

    private const int NoSite = -1;

    private readonly PointSet _points;
    private readonly SearchContext _context;

    /// <summary>The positions of the sites, one after another.</summary>
    private readonly double[] _sites;

    // Each point's two nearest sites give the cost of moving one site in a single pass.
    private readonly Neighbour[] _first;
    private readonly Neighbour[] _second;

    private double _cost;

    private Compass(PointSet points, double[] start, SearchContext context)
    {
        _points = points;
        _context = context;
        _sites = [.. start];
        _first = new Neighbour[points.Count];
        _second = new Neighbour[points.Count];
        context.ForBlocks(points.Count, AssignBlock);
        _cost = CostWith(0, Site(0).ToArray());
    }

    private int Count => _sites.Length / _points.Dims;

    public static (double[] Sites, int Iterations) Run(PointSet points, double[] start, SearchContext context) =>
        new Compass(points, start, context).Search();

    private (double[] Sites, int Iterations) Search()
    {
        (double[] low, double[] high) = _points.Box();
        double extent = high.Zip(low, (top, bottom) => top - bottom).Max();
        double step = FirstStep * extent;
        int iterations = 0;
        while (step > LastStep * extent && !_context.Stopped)
        {
            int stepsTaken = 0;
            for (int site = 0; site < Count && !_context.Stopped; site++)
            {
                if (TryStep(site, step))
                    stepsTaken++;
            }

            iterations += stepsTaken;
            if (stepsTaken == 0)
            {
                step /= 2;
                iterations++;
            }
        }

        return (_sites, iterations);
    }

    /// <summary>Moves a site in the first direction that lowers the cost. False if none does.</summary>
    private bool TryStep(int site, double step)
    {
        foreach (double[] trial in Trials(Site(site).ToArray(), step))
        {
            double trialCost = CostWith(site, trial);
            if (trialCost >= _cost * (1 - MinSaving))
                continue;

            trial.CopyTo(Site(site));
            _context.ForBlocks(_points.Count, (from, to) => ReassignBlock(site, from, to));
            _cost = trialCost;
            return true;
        }

        return false;
    }

    private Span<double> Site(int site) => _sites.AsSpan(site * _points.Dims, _points.Dims);

    /// <summary>The positions a step forward and a step back along each axis, or on the sphere each tangent.</summary>
    private IEnumerable<double[]> Trials(double[] from, double step)
    {
        if (_points.Geometry.IsSphere)
        {
            (double[] first, double[] second) = Geometry.Tangents(from);
            yield return AlongTangent(from, first, step);
            yield return AlongTangent(from, first, -step);
            yield return AlongTangent(from, second, step);
            yield return AlongTangent(from, second, -step);
        }
        else
        {
            for (int axis = 0; axis < from.Length; axis++)
            {
                yield return AlongAxis(from, axis, step);
                yield return AlongAxis(from, axis, -step);
            }
        }
    }

    private static double[] AlongAxis(double[] from, int axis, double step)
    {
        double[] to = [.. from];
        to[axis] += step;
        return to;
    }

    private double[] AlongTangent(double[] from, double[] tangent, double step)
    {
        double[] to = [.. from];
        for (int axis = 0; axis < to.Length; axis++)
            to[axis] += step * tangent[axis];
        _points.Geometry.Project(to);
        return to;
    }

    /// <summary>The total cost if one site stood at this position.</summary>
    private double CostWith(int site, double[] position) =>
        _context.SumBlocks(_points.Count, (from, to) => CostOfBlock(site, position, from, to));

    private double CostOfBlock(int site, double[] position, int from, int to)
    {
        double cost = 0;
        for (int point = from; point < to; point++)
        {
            double toOthers = _first[point].Site == site ? _second[point].Length : _first[point].Length;
            double toMoved = _points.Geometry.Length(position, _points[point]);
            cost += _points.Weights[point] * double.MinNative(toOthers, toMoved);
        }

        return cost;
    }

    private void AssignBlock(int from, int to)
    {
        for (int point = from; point < to; point++)
            Assign(point);
    }

    /// <summary>After a site has moved, only the points that had it among their two must look at all again.</summary>
    private void ReassignBlock(int moved, int from, int to)
    {
        for (int point = from; point < to; point++)
        {
            if (_first[point].Site == moved || _second[point].Site == moved)
                Assign(point);
            else
                Consider(point, moved);
        }
    }

    /// <summary>Finds a point's two nearest sites. Existing facilities appear only as its cap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Assign(int point)
    {
        var existing = new Neighbour(NoSite, _points.Cap(point));
        _first[point] = existing;
        _second[point] = existing;
        for (int site = 0; site < Count; site++)
            Consider(point, site);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider(int point, int site)
    {
        double length = _points.Geometry.Length(Site(site), _points[point]);
        if (length < _first[point].Length)
        {
            _second[point] = _first[point];
            _first[point] = new Neighbour(site, length);
        }
        else if (length < _second[point].Length)
        {
            _second[point] = new Neighbour(site, length);
        }
    }

    private readonly record struct Neighbour(int Site, double Length);
}
