using System.Globalization;

namespace Varignon;

/// <summary>
/// How a point's weight is changed before it multiplies distance (Friedman and Killian, "Weighted k-Centers &amp;
/// Lloyd's Algorithm"). A weight of 0 stays 0. The default value is <see cref="Linear"/>.
/// </summary>
public readonly record struct Weighting
{
    // Null means 1, so that default(Weighting) is linear. NaN means the logarithm.
    private readonly double? _exponent;

    private Weighting(double exponent) => _exponent = exponent == 1 ? null : exponent;

    /// <summary>The weight itself.</summary>
    public static Weighting Linear => default;

    /// <summary>1 for every positive weight.</summary>
    public static Weighting Uniform => new(0);

    /// <summary>The square root of the weight.</summary>
    public static Weighting Sqrt => new(0.5);

    /// <summary>The natural logarithm of the weight, but at least 0.</summary>
    public static Weighting Log => new(double.NaN);

    /// <summary>The square of the weight.</summary>
    public static Weighting Square => new(2);

    /// <summary>The weight to any finite power.</summary>
    public static Weighting Power(double exponent) =>
        double.IsFinite(exponent)
            ? new(exponent)
            : throw new InvalidInputException($"--weighting power:{exponent} needs a finite exponent.");

    /// <summary>Reads <c>linear</c>, <c>uniform</c>, <c>sqrt</c>, <c>log</c>, <c>square</c> or <c>power:E</c>.</summary>
    public static Weighting Parse(string text) =>
        text.ToLowerInvariant() switch
        {
            "linear" => Linear,
            "uniform" => Uniform,
            "sqrt" => Sqrt,
            "log" => Log,
            "square" => Square,
            var name
                when name.StartsWith("power:", StringComparison.Ordinal)
                    && double.TryParse(
                        name.AsSpan(6),
                        NumberStyles.Float,
                        CultureInfo.InvariantCulture,
                        out double exponent
                    ) => Power(exponent),
            _ => throw new InvalidInputException(
                $"--weighting '{text}' is unknown; use linear, uniform, sqrt, log, square or power:E, such as power:1.5."
            ),
        };

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() =>
        _exponent switch
        {
            null => "linear",
            0 => "uniform",
            0.5 => "sqrt",
            2 => "square",
            double.NaN => "log",
            { } exponent => string.Create(CultureInfo.InvariantCulture, $"power:{exponent}"),
        };

    internal double Apply(double weight) =>
        weight == 0
            ? 0
            : _exponent switch
            {
                null => weight,
                double.NaN => Math.Max(0, Math.Log(weight)),
                { } exponent => Math.Pow(weight, exponent),
            };
}
