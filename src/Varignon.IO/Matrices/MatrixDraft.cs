namespace Varignon.IO.Matrices;

/// <summary>
/// A matrix that has been read, but may not yet know which way it lies. That shows once the ids of the demand or of the
/// sites are known, and those are in turn found by the ids of the matrix.
/// </summary>
internal abstract class MatrixDraft
{
    /// <summary>Ends a refusal of a wide matrix that may well be a long one.</summary>
    protected static Phrase LongFormAdvice =>
        $" If the file has one row per pair, name its columns with {ReadProperty.MatrixColumns}.";

    /// <summary>Each list of ids that may be that of the points.</summary>
    public abstract IdIndex[] PointIds { get; }

    /// <summary>Each list of ids that may be that of the sites, given those of the demand if it has a file.</summary>
    public abstract IdIndex[] SiteIds(IReadOnlyList<string>? demandIds);

    /// <summary>The matrix, given the ids of the demand and of a list of sites, where those have files.</summary>
    public abstract CostMatrix Finish(IReadOnlyList<string>? demandIds, IReadOnlyList<string>? siteIds);

    /// <summary>Checks the entries, and blames the file for what is wrong with them.</summary>
    protected static CostMatrix Build(
        IEnumerable<(string Point, string Site, double Cost)> entries,
        string name,
        Phrase advice
    )
    {
        try
        {
            return new CostMatrix(entries);
        }
        catch (InvalidInputException failure)
        {
            throw new InvalidInputException(failure.Code, $"{name}: {failure.Diagnostic.Text}{advice}", failure);
        }
    }

    /// <summary>The start of the summary's line on a matrix.</summary>
    protected static Phrase Describe(string name, CostMatrix matrix, bool areTimes) =>
        $"{name}: {(areTimes ? "times in minutes" : "distances")} from {matrix.PointIds.Count:N0} points to "
        + $"{matrix.SiteIds.Count:N0} sites";

    /// <summary>A cell without a value means unreachable.</summary>
    protected static double CostOf(double cell) => double.IsNaN(cell) ? double.PositiveInfinity : cell;
}
