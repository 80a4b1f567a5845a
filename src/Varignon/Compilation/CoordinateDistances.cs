using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Compilation;

/// <summary>Distances between coordinates. A site's key is its position.</summary>
internal sealed class CoordinateDistances : DistanceSource
{
    public CoordinateDistances(Problem problem, List<Phrase> warnings)
    {
        Places places = problem.Demand.Places!;
        var geometry = Geometry.For(problem.Distance, places);
        Coordinates = new DemandCoordinates(places, geometry, geometry.Embed(places));
        if (geometry.IsSphere)
        {
            (double perKilometre, string name) = UnitOf(problem.Units);
            Scale = Geometry.EarthRadiusKm * perKilometre;
            Unit = name;
        }
        else if (places.IsGeographic)
        {
            warnings.Add(
                $"{Property.Distance.SetTo(geometry.Kind)} treats degrees as a flat grid, which stretches east and "
                    + $"west. Leave it out for true distances."
            );
        }
    }

    public override DemandCoordinates Coordinates { get; }

    public override Geometry PlaceGeometry => Coordinates.Geometry;

    public override SiteList? OwnSites => null;

    public override int KeySize => Coordinates.Geometry.Dims;

    public override double[] KeysOf(SiteList sites, Phrase role)
    {
        if (sites.Count == 0)
            return [];
        Places demand = Coordinates.Places;
        Require.That(
            sites.Places is not null,
            ErrorCode.MissingSetting,
            $"The sites of {role} have no coordinates; give them {demand.Kind}, like the demand."
        );
        Require.That(
            sites.Places.IsGeographic == demand.IsGeographic && sites.Places.Dimensions == demand.Dimensions,
            ErrorCode.ConflictingSettings,
            $"The sites of {role} have {sites.Places.Kind}, but the demand has {demand.Kind}; give both the same kind "
                + $"of coordinates."
        );
        return Coordinates.Geometry.Embed(sites.Places);
    }

    public override Space SpaceTo(double[] keys, Ruler ruler, SearchContext context) =>
        new CoordinateSpace(Coordinates.Geometry, Coordinates.Positions, keys, ruler);
}
