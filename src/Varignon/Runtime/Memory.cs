namespace Varignon.Runtime;

/// <summary>Refuses what this machine cannot hold.</summary>
internal static class Memory
{
    /// <summary>The most points, candidates or open sites.</summary>
    public const int MostPlaces = 100_000_000;

    private const double BytesPerGigabyte = 1e9;

    /// <summary>
    /// What the runtime may use, which is less than the machine has if a container or a setting caps it.
    /// </summary>
    public static long Available => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static void Need(double bytes, long available, Phrase remedy) =>
        Require.That(
            bytes <= available,
            ErrorCode.TooLarge,
            $"This needs at least {Gigabytes(bytes)} of memory, and {Gigabytes(available)} can be had. {remedy}, or "
                + $"use a larger machine."
        );

    /// <summary>An index into one array of pairs of a point and a site.</summary>
    public static int Index(long position) => position <= Array.MaxLength ? (int)position : throw TooManyPairs();

    public static string Gigabytes(double bytes) => FormattableString.Invariant($"{bytes / BytesPerGigabyte:0.##} GB");

    private static InvalidInputException TooManyPairs() =>
        new(
            ErrorCode.TooLarge,
            $"This needs more than the limit of 2 billion near pairs of a point and a site. Use fewer points or "
                + $"candidates, or {Property.NoBound.SetTo(true)}."
        );
}
