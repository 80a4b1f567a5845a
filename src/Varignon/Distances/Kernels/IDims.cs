namespace Varignon.Distances;

/// <summary>The number of dimensions of a metric, as a type argument.</summary>
internal interface IDims
{
    static abstract int Count { get; }
}

/// <summary>The plane, for which the kernels need no loop over the axes.</summary>
internal readonly struct TwoDims : IDims
{
    public static int Count => 2;
}

/// <summary>A number of dimensions that is known only at run time.</summary>
internal readonly struct AnyDims : IDims
{
    public const int Unknown = 0;

    public static int Count => Unknown;
}
