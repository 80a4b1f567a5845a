using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// Recomputes what a covering certificate proves, apart from the solver's code. A site is worth the multipliers of the
/// points that it covers, which it does if a point's factor times its distance is at most the limit.
/// </summary>
internal sealed class CoveringCheck
{
    /// <summary>More than the relative error of a product or of a compensated sum.</summary>
    private const double LastDigits = 5e-15;

    private readonly SiteDomain _sites;
    private readonly Certificate _certificate;
    private readonly double[] _factors;
    private readonly double _limit;
    private readonly SearchContext _context;

    /// <summary>The multipliers, with 0 for a point that needs no new site.</summary>
    private readonly double[] _multipliers;

    public CoveringCheck(
        SiteDomain sites,
        Certificate certificate,
        double[] factors,
        double limit,
        SearchContext context
    )
    {
        _sites = sites;
        _certificate = certificate;
        _factors = factors;
        _limit = limit;
        _context = context;
        _multipliers = new double[factors.Length];
        double[] toExisting = sites.DistancesToExisting(context);
        for (int point = 0; point < factors.Length; point++)
        {
            if (factors[point] > 0 && factors[point] * toExisting[point] > limit)
                _multipliers[point] = Math.Max(0, certificate[point]);
        }
    }

    private int[] Paying => Arrays.Where(_multipliers.Length, point => _multipliers[point] > 0);

    /// <summary>Whether this many new sites are worth less than all multipliers, and so cannot cover all.</summary>
    public bool Refutes(int count)
    {
        double needed = Sum.Of(_multipliers) * (1 - 2 * LastDigits);
        if (needed <= 0)
            return false;
        return count == 0
            || _sites.Match(
                listed => WorthOfBest(listed.Table, count) < needed,
                anywhere => NoPlaceExceeds(anywhere, needed / count)
            );
    }

    /// <summary>An upper bound on the weight that the model's sites cover.</summary>
    /// <exception cref="FalseClaimException">Some place is worth more than the certificate's peak.</exception>
    public double MostCovered(LocationModel model)
    {
        int count = model.Opening.Count!.Value;
        double worth = count * _certificate.Peak;
        if (_sites is DiscreteDomain listed)
        {
            worth = WorthOfBest(listed.Table, count);
        }
        else if (count > 0)
        {
            FalseClaimException.Unless(
                NoPlaceExceeds((ContinuousDomain)_sites, _certificate.Peak),
                "A place is worth more than the certificate's peak allows."
            );
        }

        double[] unpriced = [.. model.Demand.Weights.Zip(_multipliers, (weight, price) => Math.Max(0, weight - price))];
        return AsWeight(model, (worth + Sum.Of(unpriced)) * (1 + LastDigits));
    }

    /// <summary>Whole points of whole weights add up to a whole number, so a bound on that is rounded down.</summary>
    public static double AsWeight(LocationModel model, double bound) =>
        model.AllowsSplit || !Array.TrueForAll(model.Demand.Weights, double.IsInteger) ? bound : Math.Floor(bound);

    private bool NoPlaceExceeds(ContinuousDomain domain, double peak)
    {
        if (!ContinuousLagrangianBound.Covers(domain.Geometry))
            throw BoundCheck.WrongKind();
        int[] paying = Paying;
        PointSet points = domain.Coordinates!.Weighted(_multipliers).Subset(paying);
        double[] radii = Array.ConvertAll(paying, point => _limit / (_factors[point] * domain.Ruler.Scale));
        return new DiscPeakCheck(points, radii, peak, _context).Holds();
    }

    private double WorthOfBest(FacilityTable table, int count)
    {
        int[] candidates = table.Candidates();
        NearFinder finder = table.Unlimited.Finders(candidates)();
        var worths = new double[candidates.Length];
        var near = new NearList();
        foreach (int point in Paying)
        {
            _context.ThrowIfOverdue();
            finder.Within(point, _limit / _factors[point] * (1 + 2 * LastDigits), near);
            for (int k = 0; k < near.Count; k++)
                worths[near.Sites[k]] += _factors[point] * near.Distances[k] <= _limit ? _multipliers[point] : 0;
        }

        Array.Sort(worths);
        double best = Sum.Of(worths.AsSpan(Math.Max(0, worths.Length - count)));
        return best * (1 + RoundingAllowance.ForSum(_multipliers.Length) / 2);
    }
}
