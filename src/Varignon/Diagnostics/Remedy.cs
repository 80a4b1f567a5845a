namespace Varignon;

/// <summary>Advice whose steps differ between front ends. Its text suits a C# caller.</summary>
internal sealed record Remedy(string Text) : Mention
{
    public static Remedy GiveLatitudeAndLongitude { get; } = new("make the places with Places.Geographic");

    public static Remedy GiveOtherWeights { get; } = new("give other weights, or none");

    public static Remedy ChooseIdColumn { get; } = new("give both lists the same ones");

    public override string In(Vocabulary vocabulary) => vocabulary.Advise(this);
}
