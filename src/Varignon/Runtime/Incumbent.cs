namespace Varignon.Runtime;

/// <summary>The best solution so far, in whatever form its solver keeps them, with its objective.</summary>
internal sealed class Incumbent<T>(Sense sense = Sense.Minimise)
    where T : class
{
    /// <summary>Null before the first solution.</summary>
    public T? Best { get; private set; }

    /// <summary>Infinitely bad before the first solution.</summary>
    public double Value { get; private set; } = (int)sense * double.PositiveInfinity;

    public bool IsImprovedBy(double value) => (int)sense * value < (int)sense * Value;

    /// <summary>Keeps a solution if it is strictly better, and says whether it was.</summary>
    public bool Offer(T solution, double value)
    {
        if (!IsImprovedBy(value))
            return false;
        Replace(solution, value);
        return true;
    }

    /// <summary>
    /// Keeps a solution whatever its objective: the first one, or one that is preferred on other grounds.
    /// </summary>
    public void Replace(T solution, double value)
    {
        Best = solution;
        Value = value;
    }
}
