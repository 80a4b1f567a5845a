using System.Globalization;

namespace Varignon.Compilation;

/// <summary>Spells out what the numeric model knows only by index, in the messages that leave the library.</summary>
/// <param name="compiled">Gives the points' names and the unit.</param>
/// <param name="sites">The sites that messages may mention, if there are any.</param>
internal sealed class Wording(CompiledProblem compiled, FixedSites? sites = null)
{
    /// <summary>Runs a step of the solver, and names the points and sites in any refusal of it.</summary>
    public T Naming<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (VarignonException refusal) when (refusal.Diagnostic.Text.Mentions<ModelMention>())
        {
            throw refusal.Reworded(Named(refusal.Diagnostic.Text));
        }
    }

    public Phrase Named(Phrase text) => text.Resolve(Spell);

    private string? Spell(Mention mention) =>
        mention switch
        {
            PointName point => $"'{compiled.Problem.Demand.Ids[point.Point]}'",
            SiteName site when sites is not null => $"'{sites.Roster.UniqueIds(sites.Solution.Open)[site.Site]}'",
            DistanceText length => FormattableString
                .Invariant($"{length.Distance:G7} {compiled.Distances.Unit}")
                .TrimEnd(),
            NetworkParts => Parts(),
            _ => null,
        };

    private string Parts()
    {
        int[] points = compiled.Distances.PointOfEachPart();
        if (points.Length < 2)
            return "";
        IReadOnlyList<string> ids = compiled.Problem.Demand.Ids;
        return string.Create(
            CultureInfo.InvariantCulture,
            $" The demand lies in {points.Length:N0} parts of the network that do not all reach each other, such as "
                + $"those of '{ids[points[0]]}' and '{ids[points[1]]}'."
        );
    }
}
