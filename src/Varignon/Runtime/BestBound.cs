namespace Varignon.Runtime;

/// <summary>
/// The tightest bound so far, with its certificate: a lower bound when minimising, and an upper one when maximising.
/// </summary>
internal sealed class BestBound(Sense sense = Sense.Minimise)
{
    private Func<Certificate?>? _certify;

    /// <summary>Null before the first bound.</summary>
    public double? Value { get; private set; }

    public bool Offer(double bound, Certificate? certificate) => Offer(bound, () => certificate);

    /// <summary>
    /// Keeps a bound if it is strictly tighter, and says whether it was. The certificate, which may have a number for
    /// each of millions of points, is made only when it is asked for.
    /// </summary>
    public bool Offer(double bound, Func<Certificate?> certify)
    {
        if (double.IsNaN(bound) || (int)sense * Value >= (int)sense * bound)
            return false;
        Value = bound;
        _certify = certify;
        return true;
    }

    public Certificate? Certify() => _certify?.Invoke();
}
