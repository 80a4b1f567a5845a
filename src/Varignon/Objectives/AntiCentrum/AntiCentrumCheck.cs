using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// Recomputes upper bounds on the anti-centrum in plain loops. All rest on one fact: another site never lengthens a
/// distance, so a plan is no better than any part of it.
/// </summary>
internal sealed class AntiCentrumCheck(LocationModel model, AntiCentrum objective, SearchContext context)
{
    /// <summary>In looks at a point: a check may take minutes, but not for ever.</summary>
    private const double MostWork = 1e11;

    /// <summary>The looks at a point that a rectangle's tests against the region count as.</summary>
    private const double WorkPerBox = 1500;

    /// <summary>More than the relative error of a distance.</summary>
    private const double Margin = 1e-13;

    /// <summary>The degrees of latitude up to which a rectangle's farthest place from its centre is a corner.</summary>
    private const double TallestRectangle = 90;

    /// <summary>The check meets no more sets than the solver did, but for ties that it breaks otherwise.</summary>
    private const double NodeAllowance = 4;

    private readonly double[] _factors = objective.Ordered.Factors;
    private readonly int[] _counted = Arrays.Where(model.Demand.Count, point => objective.Ordered.Factors[point] > 0);
    private readonly int _k = (int)objective.Ordered.Total;
    private readonly int _count = model.Opening.Count!.Value;
    private readonly double[] _toExisting = model.Sites.DistancesToExisting(context);
    private double _workLeft = MostWork;

    /// <summary>The bound from single sites. With sites anywhere it is sought only down to the claim.</summary>
    public double Alone(double claimed)
    {
        if (_count == 0)
            return ValueOf(_toExisting);
        if (model.Sites is DiscreteDomain { Table: var table })
        {
            int[] candidates = table.Candidates();
            var values = new double[candidates.Length];
            context.For(values.Length, k => values[k] = ValueOf(With(table, candidates[k], _toExisting)));
            return values.OrderDescending().ElementAt(_count - 1);
        }

        var domain = (ContinuousDomain)model.Sites;
        (double[] low, double[] high) = domain.Region!.Extent(domain.IsGeographic);
        return Ceiling(domain, new Box(Box.PlaneFace, low[0], high[0], low[1], high[1]), _counted, claimed);
    }

    /// <summary>
    /// Whether no choice from a list beats a limit; false too if that takes far more nodes than claimed.
    /// </summary>
    public bool RulesOut(FacilityTable table, double limit, long nodes)
    {
        _workLeft = Math.Min(MostWork, NodeAllowance * ((double)nodes + table.Count) * _factors.Length);
        int[] existing = table.ExistingSites();
        int[] free = Array.FindAll(table.Candidates(), site =>
            existing.All(other => objective.AreApart(model.Sites, table, site, other))
        );
        return NoneBeats(table.Tabulated(), limit * (1 + Margin), _toExisting, free, _count);
    }

    /// <summary>
    /// Whether no so many more of the free sites beat the limit, with those that give these distances.
    /// </summary>
    private bool NoneBeats(FacilityTable table, double limit, double[] distances, int[] free, int missing)
    {
        if (missing == 0)
            return ValueOf(distances) <= limit;
        _workLeft -= (double)free.Length * distances.Length;
        if (_workLeft < 0 || context.Stopped)
            return false;

        int[] hopeful =
        [
            .. free.Select(site => (Site: site, Value: ValueOf(With(table, site, distances))))
                .Where(each => each.Value > limit)
                .OrderByDescending(each => each.Value)
                .Select(each => each.Site),
        ];
        for (int first = 0; first + missing <= hopeful.Length; first++)
        {
            int site = hopeful[first];
            int[] rest = Array.FindAll(hopeful[(first + 1)..], other =>
                objective.AreApart(model.Sites, table, site, other)
            );
            if (!NoneBeats(table, limit, With(table, site, distances), rest, missing - 1))
                return false;
        }

        return true;
    }

    /// <summary>No allowed place in a rectangle of coordinates does better.</summary>
    /// <param name="domain">The allowed places.</param>
    /// <param name="box">The rectangle.</param>
    /// <param name="near">The points that can be among the k nearest in it.</param>
    /// <param name="claimed">The value at which it need not be halved.</param>
    private double Ceiling(ContinuousDomain domain, Box box, int[] near, double claimed)
    {
        if (!domain.Region!.Touches(box.Left, box.Right, box.Bottom, box.Top, domain.IsGeographic))
            return 0;

        Geometry geometry = domain.Geometry;
        bool isSquared = geometry.Kind == DistanceKind.Squared;
        double[] centre = geometry.Embed([(box.Left + box.Right) / 2, (box.Bottom + box.Top) / 2]);
        double FromCentre(ReadOnlySpan<double> position) =>
            isSquared ? Math.Sqrt(geometry.Length(centre, position)) : geometry.Length(centre, position);
        double ValueAt(int point, double shift)
        {
            double metric = Math.Max(0, FromCentre(domain.Coordinates!.PositionOf(point)) + shift);
            double distance = domain.Ruler.Scale * (isSquared ? metric * metric : metric);
            return _factors[point] * Math.Min(distance, _toExisting[point]);
        }

        double[][] corners =
        [
            [box.Left, box.Bottom],
            [box.Left, box.Top],
            [box.Right, box.Bottom],
            [box.Right, box.Top],
        ];
        double extent = (1 + Margin) * corners.Max(corner => FromCentre(geometry.Embed(corner)));
        if (geometry.IsSphere)
            extent = box.Top - box.Bottom > TallestRectangle ? Math.PI : extent + RoundingAllowance.Arc;

        double[] highest = Array.ConvertAll(near, point => ValueAt(point, extent));
        Array.Sort(highest);
        double ceiling = Sum.Of(highest.AsSpan(0, _k)) * (1 + RoundingAllowance.ForSum(_k) / 2);
        if (ceiling <= claimed)
            return ceiling;

        // One rectangle that cannot be settled spoils the claim, so the rest are not halved either.
        _workLeft = box.CanSplit ? _workLeft - near.Length - WorkPerBox : -1;
        if (_workLeft < 0 || context.Stopped)
            return ceiling;

        context.ThrowIfOverdue();
        int[] kept = Array.FindAll(near, point => ValueAt(point, -extent) <= highest[_k - 1]);
        (Box first, Box second) = box.Halves();
        return Math.Max(Ceiling(domain, first, kept, claimed), Ceiling(domain, second, kept, claimed));
    }

    private static double[] With(FacilityTable table, int site, double[] distances)
    {
        var nearer = new double[distances.Length];
        table.Space.Column(site, Arrays.Range(distances.Length), nearer);
        for (int point = 0; point < nearer.Length; point++)
            nearer[point] = Math.Min(nearer[point], distances[point]);
        return nearer;
    }

    private double ValueOf(double[] distances)
    {
        double[] values = Array.ConvertAll(_counted, point => _factors[point] * distances[point]);
        Array.Sort(values);
        return Sum.Of(values.AsSpan(0, _k));
    }
}
