namespace Varignon.IO.Columns;

/// <summary>How much a reader needs to know where the rows of a table are.</summary>
internal enum PlaceNeed
{
    /// <summary>Distances come from the places.</summary>
    Required,

    /// <summary>It is not known what the rows are for. They are placed by name if all can be.</summary>
    IfPossible,

    /// <summary>A matrix, a network or the candidates know the rows by their ids.</summary>
    IdsWillDo,
}
