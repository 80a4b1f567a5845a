using CsCheck;

namespace Varignon.Tests.Support;

/// <summary>
/// Property tests that try the same cases on every run, and name the one that fails. Set VARIGNON_CASE to its number
/// to run it alone.
/// </summary>
internal static class Seeded
{
    /// <summary>2^64 over the golden ratio. It spreads consecutive numbers over the generator's states.</summary>
    private const ulong SeedStep = 0x9E3779B97F4A7C15;

    public static void Check(int cases, Action<Chance> test)
    {
        bool isOneChosen = uint.TryParse(Environment.GetEnvironmentVariable("VARIGNON_CASE"), out uint chosen);
        if (isOneChosen)
        {
            Run(chosen, test);
            return;
        }

        for (uint number = 1; number <= cases; number++)
            Run(number, test);
    }

    private static void Run(uint number, Action<Chance> test)
    {
        try
        {
            test(new Chance(new PCG(1, number * SeedStep)));
        }
        catch (Exception failure)
        {
            throw new InvalidOperationException($"Case {number}: {failure.Message}", failure);
        }
    }
}
