using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Discrete;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// Without load limits, a working set is a list of candidates whose costs hold the reach and the chords, and
/// <see cref="DualAscent"/> finds its multipliers. This builds that list's cost matrix.
/// </summary>
/// <param name="level">The points.</param>
/// <param name="columns">The working set.</param>
/// <param name="reach">The raw length within which a column serves.</param>
internal sealed class ColumnCosts(ContinuousLevel level, List<Column> columns, double reach)
{
    private static readonly ContinuousCapacitatedBoundParameters Parameters =
        ContinuousCapacitatedBoundParameters.Default;

    private readonly double _scale = level.Domain.Ruler.Scale;
    private readonly double _leastSlope = columns.Min(column => column.Chord.Slope);

    /// <summary>What each point pays at its nearest existing site; infinity if it reaches none.</summary>
    public static double[] Caps(ContinuousLevel level, SearchContext context)
    {
        if (level.Existing.Length == 0)
            return Arrays.Filled(level.Points, double.PositiveInfinity);
        (Space space, int[] sites) = level.SpaceTo(level.Existing);
        double[] distances = space.Nearest(sites, context).Distances;
        return
        [
            .. distances.Select((distance, i) => double.IsFinite(distance) ? level.Weights[i] * distance : distance),
        ];
    }

    /// <summary>The matrix, whose rows end where their multipliers may rise no further.</summary>
    /// <param name="multipliers">The present ones.</param>
    /// <param name="typicalCosts">Each point's part of a solution's cost.</param>
    /// <param name="leap">How much more a multiplier may rise if that does not make its row long.</param>
    /// <param name="context">Supplies the threads.</param>
    public SparseCostMatrix Matrix(double[] multipliers, double[] typicalCosts, double leap, SearchContext context)
    {
        double[] caps = Caps(level, context);
        double[] positions = [.. columns.SelectMany(column => column.Position)];
        var space = new CoordinateSpace(level.Geometry, level.Positions, positions, Ruler.Raw with { Limit = reach });
        int[] all = Arrays.Range(columns.Count);
        Func<NearFinder> createFinder = space.Finders(all);
        NearRows rows = NearRows.Build(level.Points, context, CreateFiller);
        double fixedCost = level.Domain.NewSite.FixedCost;
        return new SparseCostMatrix
        {
            Start = rows.Start,
            Column = rows.Site,
            Cost = rows.Distance,
            Beyond = rows.Beyond,
            Fallback = rows.Beyond,
            FixedCost = [.. columns.Select(column => fixedCost + column.Chord.Intercept)],
            Candidate = all,
            Opening = level.Model.Opening,
        };

        Func<int, NearList, double> CreateFiller()
        {
            NearFinder finder = createFinder();
            return (point, list) =>
            {
                double room = Parameters.RowGrowth * multipliers[point] + Parameters.RowRoom * typicalCosts[point];
                double limit = Math.Min(caps[point], multipliers[point] + room);
                bool reachesAll = double.IsFinite(reach) && RadiusFor(point, limit) >= reach;
                if (!reachesAll)
                    Fill(point, limit, finder, list);
                if (reachesAll || list.Count < Parameters.ShortRow)
                {
                    limit = Math.Min(caps[point], limit + leap);
                    Fill(point, limit, finder, list);
                }

                return limit;
            };
        }
    }

    /// <summary>A raw length beyond which no column costs a point less than the limit.</summary>
    private double RadiusFor(int point, double limit)
    {
        double forTravel = limit - _leastSlope * level.Loads[point];
        return forTravel > 0 ? forTravel / (level.Weights[point] * _scale) : 0;
    }

    /// <summary>Lists the columns that cost a point less than the limit, the cheapest first.</summary>
    private void Fill(int point, double limit, NearFinder finder, NearList list)
    {
        finder.Within(point, RadiusFor(point, limit), list);
        Span<double> values = list.Distances;
        Span<int> found = list.Sites;
        double costPerLength = level.Weights[point] * _scale;
        int kept = 0;
        for (int k = 0; k < values.Length; k++)
        {
            double cost = costPerLength * values[k] + columns[found[k]].Chord.Slope * level.Loads[point];
            if (cost < limit)
            {
                values[kept] = cost;
                found[kept] = found[k];
                kept++;
            }
        }

        list.Count = kept;
        list.Sort();
    }
}
