namespace Varignon;

/// <summary>
/// The proof for the plans whose threshold lies between the end of the interval before and this one's.
/// </summary>
/// <param name="End">The thresholds are below this.</param>
/// <param name="Base">In the median problem, a value that counts does so by what it is above this.</param>
/// <param name="Limit">The values from this on count. It is at least the end.</param>
/// <param name="Inner">The certificate of that median problem; null if the threshold alone is enough.</param>
internal sealed record CertifiedInterval(double End, double Base, double Limit, Certificate? Inner);
