using System.Collections.Concurrent;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// Searches all allowed places and all chords for the highest score, and for the columns that should join the working
/// set: the pricing step of column generation.
/// </summary>
/// <remarks>
/// A box of the smallest size counts as allowed if any of it may be, and as reaching the points that any of it may
/// reach. Its centre joins the working set on the same terms, so that the ascent sees what holds the bound down.
/// </remarks>
internal sealed class ColumnSearch
{
    private static readonly ContinuousCapacitatedBoundParameters Parameters =
        ContinuousCapacitatedBoundParameters.Default;

    /// <summary>Their weights are costs per unit of raw length.</summary>
    public required PointSet Points { get; init; }

    public required double[] Loads { get; init; }

    public required double[] Multipliers { get; init; }

    /// <summary>A new site's fixed cost and limits.</summary>
    public required FacilityData Site { get; init; }

    public required BoxScale Boxes { get; init; }

    /// <summary>As a share of a site's cost. Boxes may become smaller as it falls.</summary>
    public required double Temperature { get; init; }

    /// <summary>Finds a peak that allows every score, and the highest columns above the floor, no two close.</summary>
    /// <param name="bound">Gives the chords, and the peak for their scores.</param>
    /// <param name="floor">The score above which a place is of interest.</param>
    /// <param name="tolerance">How far a box's ceiling may stay above the floor, or above its centre's score.</param>
    /// <param name="siteCost">The mean cost per site.</param>
    /// <param name="context">If it stops, the peak is looser, but valid.</param>
    public (double Peak, List<Column> Columns) Run(
        PeakBound bound,
        double floor,
        double tolerance,
        double siteCost,
        SearchContext context
    )
    {
        double peak = Math.Min(0, floor);
        var found = new ConcurrentBag<Peak>();
        foreach (LoadChord chord in bound.Chords)
        {
            // With a free count, the score of a cheap site weighs more, and so is searched more finely.
            double share = bound.WeighsChords
                ? Math.Min(1, bound.LeastCost(chord) / (Parameters.CheapSite * siteCost))
                : 1;
            double ceiling = Ceiling(chord, share * floor, share * tolerance, found, context);
            if (double.IsNegativeInfinity(ceiling))
                continue;

            // The costs are part of the allowance's scale because the ceiling itself may be near 0.
            double size = Math.Abs(ceiling) + Site.FixedCost + Math.Abs(chord.Intercept) + share * siteCost;
            peak = Math.Max(peak, bound.PeakFor(chord, ceiling + RoundingAllowance.CapacitatedPeak * size));
        }

        return (peak, HighestApart(found));
    }

    /// <summary>
    /// A ceiling on one chord's score. The boxes whose centres are above the floor are added to a bag.
    /// </summary>
    private double Ceiling(
        LoadChord chord,
        double floor,
        double tolerance,
        ConcurrentBag<Peak> found,
        SearchContext context
    )
    {
        double cost = Site.FixedCost + chord.Intercept;
        double riseTolerance = Parameters.RiseTolerance;
        double smallestBox = Boxes.Smallest(Temperature);
        var search = new CapacitatedPeakSearch(Points, Loads, chord.Net(Multipliers, Loads), Site)
        {
            Siting = Boxes.Siting,
            CentreReach = Boxes.CentreReach(Temperature),
        };
        return search.Explore(Settle, context) - cost;

        bool Settle(Box box, double centreGain, double gainCeiling)
        {
            double centre = centreGain - cost;
            double ceiling = gainCeiling - cost;
            bool isSmallest = box.HalfPerimeter <= smallestBox;
            bool isTight = ceiling <= centre + Math.Max(tolerance, riseTolerance * (centre - floor));
            bool isLow = ceiling <= floor + tolerance;
            if (isLow && centre <= floor)
                return true;

            bool standsForBox = isSmallest || ((isLow || isTight) && Boxes.Siting.AllowsCentre(box));
            if (standsForBox && centre > floor)
                found.Add(new Peak(box, chord, centre));
            return standsForBox || isLow || context.Stopped;
        }
    }

    /// <summary>The columns of the highest peaks, skipping any that is near a higher one.</summary>
    private List<Column> HighestApart(IEnumerable<Peak> peaks)
    {
        int wanted = Parameters.PeaksPerSite * Boxes.NewSites + Parameters.ExtraPeaks;
        double side = Boxes.Spacing(Temperature);
        (double, int, double, double) SquareOf(Peak peak) =>
            (peak.Chord.Slope, peak.Box.Face, Math.Floor(peak.Box.Left / side), Math.Floor(peak.Box.Bottom / side));

        // Ties are broken by position, since the threads found the peaks in no fixed order.
        return
        [
            .. peaks
                .OrderByDescending(peak => peak.Score)
                .ThenBy(peak => (peak.Chord.Slope, peak.Box.Face))
                .ThenBy(peak => (peak.Box.Left, peak.Box.Bottom))
                .ThenBy(peak => (peak.Box.Right, peak.Box.Top))
                .DistinctBy(SquareOf)
                .Take(wanted)
                .Select(peak => new Column(new TangentPlanes(Points.Geometry, peak.Box).Centre.ToArray(), peak.Chord)),
        ];
    }

    /// <summary>A box, and the score at its centre under a chord.</summary>
    private readonly record struct Peak(Box Box, LoadChord Chord, double Score);
}
