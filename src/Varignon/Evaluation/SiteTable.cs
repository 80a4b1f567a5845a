using Varignon.Spaces;

namespace Varignon.Evaluation;

/// <summary>Numbered sites, the existing ones first, with everything needed to price a choice among them.</summary>
/// <param name="Ids">Their names.</param>
/// <param name="Places">Their coordinates, if known.</param>
/// <param name="Costs">What each costs to open.</param>
/// <param name="Existing">How many of the first stay open.</param>
/// <param name="Space">The distances to them.</param>
internal sealed record SiteTable(IReadOnlyList<string> Ids, Places? Places, double[] Costs, int Existing, Space Space)
{
    public int Count => Costs.Length;
}

/// <summary>A plan before it is priced.</summary>
/// <param name="Table">The sites that the numbers below refer to.</param>
/// <param name="Open">The open sites, ascending, so the existing ones first.</param>
internal sealed record Choice(SiteTable Table, int[] Open);
