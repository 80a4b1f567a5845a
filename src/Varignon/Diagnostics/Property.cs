namespace Varignon;

/// <summary>A setting that a message can mention, by the C# property or parameter that holds it.</summary>
/// <param name="Owner">The type that has it; empty for a parameter.</param>
/// <param name="Name">Its name there.</param>
internal sealed record Property(string Owner, string Name) : Mention
{
    public static Property Demand => OfProblem(nameof(Problem.Demand));
    public static Property Count => OfProblem(nameof(Problem.Count));
    public static Property Weighting => OfProblem(nameof(Problem.Weighting));
    public static Property MinWeight => OfProblem(nameof(Problem.MinWeight));
    public static Property Distance => OfProblem(nameof(Problem.Distance));
    public static Property Units => OfProblem(nameof(Problem.Units));
    public static Property Circuity => OfProblem(nameof(Problem.Circuity));
    public static Property Round => OfProblem(nameof(Problem.Round));
    public static Property Matrix => OfProblem(nameof(Problem.Matrix));
    public static Property Network => OfProblem(nameof(Problem.Network));
    public static Property Direction => OfProblem(nameof(Problem.Direction));
    public static Property Spacing => OfProblem(nameof(Problem.Spacing));
    public static Property Candidates => OfProblem(nameof(Problem.Candidates));
    public static Property Existing => OfProblem(nameof(Problem.Existing));
    public static Property SiteCost => OfProblem(nameof(Problem.SiteCost));
    public static Property UnitCost => OfProblem(nameof(Problem.UnitCost));
    public static Property UnitCostExponent => OfProblem(nameof(Problem.UnitCostExponent));
    public static Property DistanceCost => OfProblem(nameof(Problem.DistanceCost));
    public static Property Capacity => OfProblem(nameof(Problem.Capacity));
    public static Property MinLoad => OfProblem(nameof(Problem.MinLoad));
    public static Property Split => OfProblem(nameof(Problem.Split));
    public static Property MaxDistance => OfProblem(nameof(Problem.MaxDistance));
    public static Property Forbidden => OfProblem(nameof(Problem.Forbidden));
    public static Property Within => OfProblem(nameof(Problem.Within));
    public static Property Objective => OfProblem(nameof(Problem.Objective));
    public static Property K => OfProblem(nameof(Problem.K));
    public static Property Share => OfProblem(nameof(Problem.Share));
    public static Property Radius => OfProblem(nameof(Problem.Radius));
    public static Property MeanDistance => OfProblem(nameof(Problem.MeanDistance));
    public static Property Weighted => OfProblem(nameof(Problem.Weighted));
    public static Property Blend => OfProblem(nameof(Problem.Blend));
    public static Property Separation => OfProblem(nameof(Problem.Separation));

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

    public string FullName => Owner.Length == 0 ? Name : $"{Owner}.{Name}";

    /// <summary>A setting of the request. One that only one objective has is declared in that objective's folder.</summary>
    public static Property OfProblem(string name) => new(nameof(Problem), name);

    public PropertyValue SetTo(object value) => new(this, value);

    public override string In(Vocabulary vocabulary) => vocabulary.Name(this);
}

/// <summary>A setting with a value: one that the user gave, or one that would help.</summary>
internal sealed record PropertyValue(Property Property, object Value) : Mention
{
    public override string In(Vocabulary vocabulary) => vocabulary.Assignment(Property, Value);
}
