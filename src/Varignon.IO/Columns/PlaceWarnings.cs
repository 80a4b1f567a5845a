using System.Globalization;
using System.Runtime.CompilerServices;
using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>
/// Warns of places that are far from where the others are, as a failed geocoding or a slip leaves them.
/// </summary>
internal static class PlaceWarnings
{
    /// <summary>Among fewer places none stands out.</summary>
    private const int FewestPlaces = 6;

    /// <summary>At most so many places are strays, and at most one in <see cref="FewestPlaces"/>.</summary>
    private const int MostStrays = 10;

    /// <summary>The places that the middle of a table is found from.</summary>
    private const int PlacesSampled = 1001;

    /// <summary>A stray on the Earth is this many times as far from the middle as any other place.</summary>
    private const double StrayFactor = 4;

    /// <summary>In the plane, where made-up data often has a far point, it takes more.</summary>
    private const double PlaneFactor = 20;

    /// <summary>In kilometres. A place this near is within a planner's region, however close the others are.</summary>
    private const double Nearby = 150;

    /// <summary>
    /// Warns if a few places are far from all others. Points of weight 0 do no harm, and are passed over.
    /// </summary>
    public static void WarnOfStrays(
        Places? places,
        double[]? weights,
        IReadOnlyList<string> ids,
        TableScan scan,
        ReadContext context
    )
    {
        if (places is not { Dimensions: 2, Count: >= FewestPlaces })
            return;

        var measure = new RoughDistance(places);
        int mostStrays = Math.Min(MostStrays, places.Count / FewestPlaces);
        (int[] rows, double[] distances) = Farthest(places, weights, measure, mostStrays + 1);
        int strays = rows.Length - 1;
        while (strays > 0 && !IsFar(distances[strays - 1], reach: distances[strays], places.IsGeographic))
            strays--;
        if (strays <= 0 || distances[strays] == 0)
            return;

        int first = rows[0];
        string unit = places.IsGeographic ? " km" : "";
        context.Warn(
            $"{scan.Table.Place(scan.LineOf(first))}: {Table.Quote(ids[first])}{Advice.LikeOthers(strays)} is far from "
                + $"all other places, about {Figure(distances[0])}{unit} from their middle where they are within "
                + $"{Figure(distances[strays])}{unit}. If its coordinates are wrong, correct them."
        );
    }

    /// <summary>Warns if all the places of a further input lie nowhere near the demand.</summary>
    public static void WarnIfAway(string input, Places places, Places demand, ReadContext context)
    {
        if (places.Dimensions != 2 || places.Kind != demand.Kind)
            return;

        var measure = new RoughDistance(demand);
        double reach = Farthest(demand, weights: null, measure, count: 1).Distances.FirstOrDefault();
        double Nearest(double[] first, double[] second) =>
            Enumerable.Range(0, places.Count).Min(row => measure.To(first[row], second[row]));
        bool IsAway(double distance) =>
            IsFar(distance, reach, demand.IsGeographic) && (demand.IsGeographic || reach > 0);

        double nearest = Nearest(places.Columns[0], places.Columns[1]);
        if (!IsAway(nearest))
            return;

        string unit = demand.IsGeographic ? " km" : "";
        string hint = IsAway(Nearest(places.Columns[1], places.Columns[0]))
            ? "Check the signs and the system of its coordinates."
            : "Its two coordinates seem to be swapped.";
        context.Warn($"{input} lies nowhere near the demand, about {Figure(nearest)}{unit} from its middle. {hint}");
    }

    private static bool IsFar(double distance, double reach, bool isGeographic) =>
        isGeographic ? distance > StrayFactor * reach && distance > reach + Nearby : distance > PlaneFactor * reach;

    /// <summary>The distances are rough, so three digits will do.</summary>
    private static string Figure(double distance) =>
        distance.ToString(distance < 100 ? "G3" : "N0", CultureInfo.InvariantCulture);

    /// <summary>
    /// The places farthest from the middle, the farthest first. Those at 0,0 have a warning of their own.
    /// </summary>
    private static (int[] Rows, double[] Distances) Farthest(
        Places places,
        double[]? weights,
        RoughDistance measure,
        int count
    )
    {
        double[] first = places.Columns[0];
        double[] second = places.Columns[1];
        var rows = new int[count];
        var squares = new double[count];
        int found = 0;
        for (int row = 0; row < first.Length; row++)
        {
            double square = measure.SquaredTo(first[row], second[row]);
            if (found == count && square <= squares[^1])
                continue;
            if (weights?[row] == 0 || (places.IsGeographic && first[row] == 0 && second[row] == 0))
                continue;

            found = Math.Min(found + 1, count);
            int rank = found - 1;
            for (; rank > 0 && squares[rank - 1] < square; rank--)
            {
                squares[rank] = squares[rank - 1];
                rows[rank] = rows[rank - 1];
            }

            squares[rank] = square;
            rows[rank] = row;
        }

        var distances = new double[found];
        for (int rank = 0; rank < found; rank++)
            distances[rank] = Math.Sqrt(squares[rank]);
        return (rows[..found], distances);
    }

    /// <summary>Distances from the middle of some places. On the Earth they are kilometres on a flat map.</summary>
    private sealed class RoughDistance
    {
        private const double KilometresPerDegree = 111.2;

        private readonly bool _isGeographic;
        private readonly double _first;
        private readonly double _second;
        private readonly double _firstScale = 1;
        private readonly double _secondScale = 1;

        public RoughDistance(Places places)
        {
            _isGeographic = places.IsGeographic;
            _first = Median(places.Columns[0]);
            _second = Median(places.Columns[1]);
            if (_isGeographic)
            {
                _firstScale = KilometresPerDegree;
                _secondScale = KilometresPerDegree * Math.Cos(double.DegreesToRadians(_first));
            }
        }

        public double To(double first, double second) => Math.Sqrt(SquaredTo(first, second));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double SquaredTo(double first, double second)
        {
            double across = Math.Abs(second - _second);
            if (_isGeographic && across > Degrees.HalfCircle)
                across = Math.Abs(Degrees.WrapLongitude(across));
            across *= _secondScale;
            double along = (first - _first) * _firstScale;
            return along * along + across * across;
        }

        private static double Median(double[] values)
        {
            int step = 1 + values.Length / PlacesSampled;
            var sample = new double[(values.Length + step - 1) / step];
            for (int index = 0; index < sample.Length; index++)
                sample[index] = values[index * step];
            Selection.Partition<int>(sample, new int[sample.Length], sample.Length / 2);
            return sample[sample.Length / 2];
        }
    }
}
