namespace Varignon;

/// <summary>The points to be served. Immutable.</summary>
public sealed class Demand
{
    /// <summary>Copies and checks the points.</summary>
    /// <param name="places">Where the points are. May be null when a matrix or a network knows them by id.</param>
    /// <param name="weights">What each point's distance is multiplied by; 1 if null.</param>
    /// <param name="ids">The points' names; the row numbers from 1 if null.</param>
    /// <param name="loads">What each point adds to its site's load; the weights if null.</param>
    /// <exception cref="InvalidInputException">
    /// A list is empty or of the wrong length, or an amount is negative.
    /// </exception>
    public Demand(
        Places? places,
        IEnumerable<double>? weights = null,
        IEnumerable<string>? ids = null,
        IEnumerable<double>? loads = null
    )
        : this(weights?.ToArray(), loads?.ToArray(), places, ids) { }

    /// <summary>Takes ownership of the arrays.</summary>
    internal Demand(double[]? weights, double[]? loads, Places? places, IEnumerable<string>? ids)
    {
        Places = places;
        Ids = RowIds.From(ids, places);
        if (Count == 0)
        {
            string parameter = places is null ? nameof(ids) : nameof(places);
            throw Argument.Invalid(parameter, "The demand has no points; give at least one.");
        }

        WeightArray = Require.Amounts(weights, Count, "weight", parameter: nameof(weights))
            ?? Arrays.Filled(Count, 1.0);
        LoadArray = Require.Amounts(loads, Count, "load", parameter: nameof(loads)) ?? WeightArray;
    }

    /// <summary>The number of points.</summary>
    public int Count => Ids.Count;

    /// <summary>Where the points are, if known.</summary>
    public Places? Places { get; }

    /// <summary>The points' names.</summary>
    public IReadOnlyList<string> Ids { get; }

    /// <summary>The weights as given, before any <see cref="Problem.Weighting"/>.</summary>
    public IReadOnlyList<double> Weights => Array.AsReadOnly(WeightArray);

    /// <summary>What each point adds to its site's load.</summary>
    public IReadOnlyList<double> Loads => Array.AsReadOnly(LoadArray);

    internal double[] WeightArray { get; }

    internal double[] LoadArray { get; }

    /// <summary>What a reader noted about the file that this came from. The solver never looks at it.</summary>
    internal IProvenance? Provenance { get; set; }
}
