namespace Varignon.Modeling;

/// <summary>Open sites, and perhaps who goes where.</summary>
/// <param name="Table">The sites that the indices refer to. In a continuous domain it holds just the open ones.</param>
/// <param name="Open">The open sites, the existing ones first. A solver lists them in ascending order.</param>
/// <param name="Allocation">Null if each point goes to its nearest site.</param>
internal sealed record Solution(FacilityTable Table, int[] Open, Allocation? Allocation = null)
{
    public int[] NewSites => Open[Table.Existing..];
}
