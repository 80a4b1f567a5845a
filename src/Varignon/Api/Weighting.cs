using System.Globalization;

namespace Varignon;

/// <summary>
/// How a point's weight is changed before it multiplies distance (Friedman and Killian, "Weighted k-Centers &amp;
/// Lloyd's Algorithm"). A weight of 0 stays 0. The default value is <see cref="Linear"/>.
/// </summary>
public readonly record struct Weighting
{
    private const string PowerPrefix = "power:";

    /// <summary>Stands for the logarithm in place of an exponent.</summary>
    private const double Logarithm = double.NaN;

    /// <summary>Null stands for 1, so that the default value is linear.</summary>
    private readonly double? _exponent;

    private Weighting(double exponent) => _exponent = exponent == 1 ? null : exponent;

    /// <summary>The weight itself.</summary>
    public static Weighting Linear => default;

    /// <summary>1 for every positive weight.</summary>
    public static Weighting Uniform => new(0);

    /// <summary>The square root of the weight.</summary>
    public static Weighting Sqrt => new(0.5);

    /// <summary>The natural logarithm of the weight, but at least 0.</summary>
    public static Weighting Log => new(Logarithm);

    /// <summary>The square of the weight.</summary>
    public static Weighting Square => new(2);

    /// <summary>The weight to any finite power.</summary>
    /// <exception cref="InvalidInputException">The exponent is not finite.</exception>
    public static Weighting Power(double exponent)
    {
        if (double.IsFinite(exponent))
            return new Weighting(exponent);

        string number = exponent.ToString(CultureInfo.InvariantCulture);
        var given = new Keyword(CSharp: $"{nameof(Weighting)}.{nameof(Power)}({number})", Word: PowerPrefix + number);
        throw new InvalidInputException(
            ErrorCode.InvalidValue,
            $"{Property.Weighting.SetTo(given)} needs a finite exponent."
        );
    }

    /// <summary>
    /// Reads <c>linear</c>, <c>uniform</c>, <c>sqrt</c>, <c>log</c>, <c>square</c> or <c>power:E</c>.
    /// </summary>
    /// <exception cref="InvalidInputException">The text is none of these.</exception>
    public static Weighting Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return text.ToLowerInvariant() switch
        {
            "linear" => Linear,
            "uniform" => Uniform,
            "sqrt" => Sqrt,
            "log" => Log,
            "square" => Square,
            _ => Power(ExponentIn(text) ?? throw Unknown(text)),
        };
    }

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() =>
        _exponent switch
        {
            null => "linear",
            0 => "uniform",
            0.5 => "sqrt",
            2 => "square",
            Logarithm => "log",
            _ => PowerPrefix + _exponent.Value.ToString(CultureInfo.InvariantCulture),
        };

    internal double Apply(double weight)
    {
        if (weight == 0)
            return 0;
        return _exponent switch
        {
            null => weight,
            Logarithm => Math.Max(0, Math.Log(weight)),
            _ => Math.Pow(weight, _exponent.Value),
        };
    }

    /// <summary>The number E of a text <c>power:E</c>; null for any other text.</summary>
    private static double? ExponentIn(string text)
    {
        if (!text.StartsWith(PowerPrefix, StringComparison.OrdinalIgnoreCase))
            return null;
        string number = text[PowerPrefix.Length..];
        bool isNumber = double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double exponent);
        return isNumber ? exponent : null;
    }

    private static InvalidInputException Unknown(string text) =>
        new(
            ErrorCode.InvalidValue,
            $"{Property.Weighting} '{text}' is unknown; "
                + $"use linear, uniform, sqrt, log, square or power:E, such as power:1.5."
        );
}
