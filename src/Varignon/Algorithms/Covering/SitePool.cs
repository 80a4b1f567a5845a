using Varignon.Distances;
using Varignon.Modeling;

namespace Varignon.Algorithms.Covering;

/// <summary>Numbered places for new facilities, which are the sets of a covering problem.</summary>
/// <param name="space">The distances to them.</param>
/// <param name="sites">Their sites in that space, best in an order that keeps neighbours together.</param>
/// <param name="facilityAt">Makes the facility of a site.</param>
/// <param name="factors">What each point's distance is multiplied by.</param>
internal sealed class SitePool(Space space, int[] sites, Func<int, Facility> facilityAt, double[] factors)
{
    private readonly NearFinder _finder = space.Finders(sites)();
    private readonly int[] _setOfSite = Arrays.IndexOfEach(sites, space.Sites);
    private readonly NearList _near = new();

    public int Count => sites.Length;

    /// <summary>The pairs of a point and a place that have been measured, weighted by the effort of one.</summary>
    public double Pairs { get; private set; }

    public Facility FacilityOf(int set) => facilityAt(sites[set]);

    /// <summary>The set of a facility, given its index in the list that the pool was made for.</summary>
    public int SetOf(Facility facility, int index) => _setOfSite[facility.Place is null ? facility.Site : index];

    /// <summary>The sets that cover a point at a limit, in any order. The next query overwrites them.</summary>
    public Span<int> Covering(int point, double limit)
    {
        double factor = factors[point];
        _finder.Within(point, limit / factor * (1 + Coverage.RadiusMargin), _near);
        Span<int> sets = _near.Sites;
        Span<double> distances = _near.Distances;
        int count = 0;
        for (int k = 0; k < sets.Length; k++)
        {
            sets[count] = sets[k];
            count += factor * distances[k] <= limit ? 1 : 0;
        }

        Pairs += space.PairCost * (sets.Length + CoverageParameters.Default.PairsPerQuery);
        return sets[..count];
    }

    /// <summary>The set whose place is nearest to a point; -1 if it reaches none.</summary>
    public int Nearest(int point)
    {
        _finder.Nearest(point, 1, _near);
        Pairs += space.PairCost * CoverageParameters.Default.PairsPerQuery;
        return _near.Count > 0 ? _near.Sites[0] : -1;
    }

    /// <summary>The matrix whose rows are these points.</summary>
    public CoverMatrix Matrix(IEnumerable<int> points, double limit)
    {
        var matrix = new CoverMatrix(Count);
        foreach (int point in points)
            matrix.AddRow(Covering(point, limit));
        return matrix;
    }
}
