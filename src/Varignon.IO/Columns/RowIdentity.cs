using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>What the rows of a table of points or sites are known by: their places, their ids, or both.</summary>
/// <param name="Places">Null if the table has none, or they are of no use.</param>
/// <param name="Id">Null if the rows are numbered.</param>
internal sealed record RowIdentity(PlaceSource? Places, IdColumn? Id)
{
    /// <summary>The fields to scan, with null for the ids if there are none.</summary>
    public Field?[] Fields => [.. Places?.Fields ?? [], Id];

    /// <summary>
    /// Finds the columns. Without coordinates, the rows are placed by their postcodes or names if need be.
    /// </summary>
    /// <param name="roles">The table, whose amounts have their roles already.</param>
    /// <param name="need">How much the places are needed.</param>
    /// <param name="known">The ids that the rows must be among, if a matrix or the like has them.</param>
    /// <param name="demand">For a table of sites in a request, the demand.</param>
    /// <param name="areSites">Whether the rows are sites, which are better shown by any name than by a number.</param>
    public static RowIdentity Find(ColumnRoles roles, PlaceNeed need, IdIndex[] known, Demand? demand, bool areSites)
    {
        // Beside demand that is known only by its ids, coordinates are of no use.
        if (demand is { Places: null })
            return new RowIdentity(Places: null, IdDetection.Find(roles, known, takesLikeIds: true, required: true));

        PlaceSource? places = CoordinateColumns.Find(roles, demand?.Places);
        if (places is null && need != PlaceNeed.IdsWillDo)
        {
            bool mayFail = need == PlaceNeed.IfPossible && roles.Find(ColumnRole.Id) is not null && !IsAskedFor(roles);
            places = AddressSource.Find(roles, mayFail);
        }
        else if (places is null && IsAskedFor(roles))
        {
            places = AddressSource.Find(roles, mayFail: false);
        }

        if (places is null && need == PlaceNeed.Required)
            throw MissingPlaces.Refusal(roles);
        bool needsIds = places is null;
        IdColumn? id = IdDetection.Find(roles, known, takesLikeIds: areSites || needsIds, required: needsIds);
        if (places is null && id is null && need == PlaceNeed.IdsWillDo && areSites)
            places = AddressSource.Find(roles, mayFail: false);
        return new RowIdentity(places, id);
    }

    /// <summary>What was read from which columns, for the summary. The places must have been finished.</summary>
    public string DescribePlaces(ReadContext context) =>
        Places is null ? "" : Places.Description + (context.Input is null ? context.Frame?.Description : "");

    /// <summary>Whether the options show that this table is meant to be placed by name.</summary>
    private static bool IsAskedFor(ColumnRoles roles)
    {
        ReadOptions own = roles.Context.Own;
        return own.Country is not null
            || own.GazetteerFile is not null
            || AddressSource.Roles.Any(role => own.ColumnFor(role) is { } name && !ReadOptions.IsNone(name));
    }
}
