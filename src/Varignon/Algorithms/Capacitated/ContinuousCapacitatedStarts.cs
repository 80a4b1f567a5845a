using Varignon.Algorithms.Covering;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>Starts anywhere in the allowed region.</summary>
internal sealed class ContinuousCapacitatedStarts : CapacitatedStarts
{
    private readonly ContinuousLevel _level;
    private readonly ContinuousDomain _domain;

    public ContinuousCapacitatedStarts(ContinuousLevel level, Rng rng)
        : base(level, rng)
    {
        _level = level;
        _domain = level.Domain;
    }

    public override Layout? Exhaust(SearchContext context)
    {
        if (_domain.Ruler.IsLimited)
        {
            Layout reaching = _level.Allocate(Fit(Reachability.Cover(_level.Model, context), fewest: 1), context);
            if (reaching.IsFeasible)
                return reaching;
        }

        if (Feasibility.Exhaust(table: null, context) is not { } packing)
            return null;
        Facility AtFirstPoint(int site) =>
            site < Existing.Length ? Existing[site] : AtPoint(Math.Max(0, Array.IndexOf(packing.SiteOfPoint!, site)));
        return LayoutOf(packing, Array.ConvertAll(packing.Open, AtFirstPoint), context);
    }

    protected override Facility[] Near(double[] positions) =>
        [.. positions.Chunk(_domain.Geometry.Dims).Where(IsFree).Select(position => _domain.At(position))];

    protected override Facility[] Allowed(Facility[] facilities) => Near(Facility.PositionsOf(facilities));

    protected override Func<int, Facility> NewSites(IEnumerable<Facility> taken) => AtPoint;

    /// <summary>All new sites are equally large, so there is nothing to trade.</summary>
    protected override void Enlarge(List<Facility> facilities) { }

    private Facility AtPoint(int point) => _domain.At(_domain.Coordinates!.PositionOf(point));

    private bool IsFree(double[] position) =>
        !Existing.Any(facility => DistinctPositions.Equal(facility.Place!.Position, position));
}
