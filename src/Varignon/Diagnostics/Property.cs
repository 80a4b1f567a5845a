namespace Varignon;

/// <summary>A setting that a message can mention, by the C# property or parameter that holds it.</summary>
/// <param name="Owner">The type that has it; empty for a parameter.</param>
/// <param name="Name">Its name there.</param>
internal sealed record Property(string Owner, string Name) : Mention
{
    public static Property Demand => Named(nameof(Problem.Demand));
    public static Property Count => Named(nameof(Problem.Count));
    public static Property Add => Named(nameof(Problem.Add));
    public static Property Weighting => Named(nameof(Problem.Weighting));
    public static Property MinWeight => Named(nameof(Problem.MinWeight));
    public static Property Distance => Named(nameof(Problem.Distance));
    public static Property Units => Named(nameof(Problem.Units));
    public static Property Circuity => Named(nameof(Problem.Circuity));
    public static Property Round => Named(nameof(Problem.Round));
    public static Property Matrix => Named(nameof(Problem.Matrix));
    public static Property Network => Named(nameof(Problem.Network));
    public static Property Direction => Named(nameof(Problem.Direction));
    public static Property Spacing => Named(nameof(Problem.Spacing));
    public static Property Candidates => Named(nameof(Problem.Candidates));
    public static Property Existing => Named(nameof(Problem.Existing));
    public static Property SiteCost => Named(nameof(Problem.SiteCost));
    public static Property UnitCost => Named(nameof(Problem.UnitCost));
    public static Property UnitCostExponent => Named(nameof(Problem.UnitCostExponent));
    public static Property DistanceCost => Named(nameof(Problem.DistanceCost));
    public static Property Capacity => Named(nameof(Problem.Capacity));
    public static Property MinLoad => Named(nameof(Problem.MinLoad));
    public static Property Split => Named(nameof(Problem.Split));
    public static Property MaxDistance => Named(nameof(Problem.MaxDistance));
    public static Property Forbidden => Named(nameof(Problem.Forbidden));
    public static Property Within => Named(nameof(Problem.Within));
    public static Property Objective => Named(nameof(Problem.Objective));
    public static Property K => Named(nameof(Problem.K));
    public static Property Share => Named(nameof(Problem.Share));
    public static Property Radius => Named(nameof(Problem.Radius));
    public static Property MeanDistance => Named(nameof(Problem.MeanDistance));
    public static Property Weighted => Named(nameof(Problem.Weighted));
    public static Property Blend => Named(nameof(Problem.Blend));
    public static Property Separation => Named(nameof(Problem.Separation));

    public static Property Threads => new(nameof(SolveOptions), nameof(SolveOptions.Threads));
    public static Property TimeLimit => new(nameof(SolveOptions), nameof(SolveOptions.TimeLimit));
    public static Property Gap => new(nameof(SolveOptions), nameof(SolveOptions.Gap));
    public static Property NoBound => new(nameof(SolveOptions), nameof(SolveOptions.NoBound));
    public static Property Start => new(nameof(SolveOptions), nameof(SolveOptions.Start));
    public static Property Method => new(nameof(SolveOptions), nameof(SolveOptions.Method));
    public static Property Restarts => new(nameof(SolveOptions), nameof(SolveOptions.Restarts));

    /// <summary>The sites that are given to be evaluated.</summary>
    public static Property Sites => new("", "sites");

    /// <summary>The sites that a plan is compared with.</summary>
    public static Property Baseline => new("", "today");

    public static Property Holdout => new("", "holdout");

    /// <summary>A number of sites that the caller is yet to choose.</summary>
    public static PropertyValue AnyCount => Count.SetTo(Keyword.Verbatim("N"));

    public string FullName => Owner.Length == 0 ? Name : $"{Owner}.{Name}";

    /// <summary>
    /// A setting of the request. One that only one objective has is declared in that objective's folder.
    /// </summary>
    public static Property Named(string name) => new(nameof(Problem), name);

    public PropertyValue SetTo(object value) => new(this, value);

    public override string In(Vocabulary vocabulary) => vocabulary.Name(this);
}

/// <summary>A setting with a value: one that the user gave, or one that would help.</summary>
internal sealed record PropertyValue(Property Property, object Value) : Mention
{
    public override string In(Vocabulary vocabulary) => vocabulary.Assignment(Property, Value);
}
