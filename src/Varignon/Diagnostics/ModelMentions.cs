namespace Varignon;

/// <summary>
/// Something that the numeric model knows only by index or as a bare number. The compiler, which knows the names,
/// spells it out where a message leaves the solver. Until then it is shown plainly.
/// </summary>
internal abstract record ModelMention : Mention;

/// <summary>A demand point, shown by its name in quotes.</summary>
internal sealed record PointName(int Point) : ModelMention
{
    public override string In(Vocabulary vocabulary) => $"number {Point + 1}";
}

/// <summary>One of a solution's open sites, by its index among them, shown by its name in quotes.</summary>
internal sealed record SiteName(int Site) : ModelMention
{
    public override string In(Vocabulary vocabulary) => $"number {Site + 1}";
}

/// <summary>A distance, shown with its unit.</summary>
internal sealed record DistanceText(double Distance) : ModelMention
{
    public override string In(Vocabulary vocabulary) => vocabulary.Value(Distance);
}

/// <summary>A further sentence on how the network falls apart; nothing if it does not, or there is none.</summary>
internal sealed record NetworkParts : ModelMention
{
    public override string In(Vocabulary vocabulary) => "";
}
