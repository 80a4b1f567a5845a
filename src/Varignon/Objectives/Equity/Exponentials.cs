namespace Varignon.Objectives;

/// <summary>Two functions that keep their digits near 0, where those of <see cref="double"/> lose them.</summary>
internal static class Exponentials
{
    /// <summary>exp(x) - 1, for an x of at most 0.</summary>
    public static double ExpMinusOne(double x) => x < -1 ? Math.Exp(x) - 1 : 2 * Math.Sinh(x / 2) * Math.Exp(x / 2);

    /// <summary>ln(1 + x), for an x from -1/2 to 1.</summary>
    public static double LogOfOnePlus(double x) => 2 * Math.Atanh(x / (2 + x));
}
