namespace Varignon;

/// <summary>A compensated sum (Neumaier, 1974), whose error does not grow with the number of terms.</summary>
internal struct Sum
{
    private double _sum;

    // The round-off that _sum has lost so far. It is meaningless once _sum is infinite.
    private double _compensation;

    public readonly double Value => double.IsFinite(_sum) ? _sum + _compensation : _sum;

    public static double Of(ReadOnlySpan<double> terms)
    {
        var sum = default(Sum);
        foreach (double term in terms)
            sum.Add(term);
        return sum.Value;
    }

    public void Add(double term)
    {
        // An addition loses the low digits of its smaller operand.
        double next = _sum + term;
        double lost = Math.Abs(_sum) >= Math.Abs(term) ? _sum - next + term : term - next + _sum;
        _compensation += lost;
        _sum = next;
    }
}
