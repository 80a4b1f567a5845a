using Varignon.Distances;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// The sets of round discs that share a place, in the plane or on the sphere. What some discs share is bordered by the rim
/// of one of them, so a walk around every rim passes every such set. Discs are widened against rounding, never narrowed.
/// </summary>
internal static class RimSweep
{
    /// <summary>Whether discs of these squared straight-line radii are round, and no larger than a hemisphere.</summary>
    public static bool Suits(Geometry geometry, double[] squares) =>
        geometry.Kind != DistanceKind.Manhattan
        && geometry.Dims == (geometry.IsSphere ? 3 : 2)
        && Array.TrueForAll(squares, square => square > 0 && square < (geometry.IsSphere ? 2 : 1e200));

    /// <summary>The places on one point's rim where its discs are most, each with those discs in ascending order.</summary>
    public static List<(double[] Position, int[] Members)> Around(PointSet points, double[] squares, int own)
    {
        bool isSphere = points.Geometry.IsSphere;
        double[] middle = [.. points[own].ToArray().Select(x => x * (isSphere ? 1 - squares[own] / 2 : 1))];
        double radius = Math.Sqrt(squares[own] * (isSphere ? 1 - squares[own] / 4 : 1));
        (double[] first, double[] second) = isSphere ? Geometry.Tangents(points[own]) : ([1, 0], [0, 1]);
        var isInside = new bool[points.Count];
        List<(double Angle, int Leaves, int Point)> crossings = [];
        for (int k = 0; k < points.Count; k++)
        {
            double square = 0,
                along = 0,
                across = 0;
            for (int d = 0; d < middle.Length; d++)
            {
                double offset = points[k][d] - middle[d];
                (square, along, across) = (
                    square + offset * offset,
                    along + offset * first[d],
                    across + offset * second[d]
                );
            }

            // The rim's place at an angle is in disc k if sway times the cosine of its angle to k is at least need.
            double widened =
                squares[k] * (1 + 1e-9)
                + 1e-14 * (square + radius * radius + (isSphere ? radius + Math.Sqrt(squares[k]) : 0));
            double need = square + radius * radius - widened,
                sway = 2 * radius * double.Hypot(along, across);
            isInside[k] = k == own || need <= -sway * (1 - 1e-15);
            if (isInside[k] || need > sway)
                continue;
            double towards = Math.Atan2(across, along),
                half = Math.Acos(need / sway) + 1e-12,
                from = towards - half,
                to = towards + half;
            isInside[k] = from < -Math.PI || to > Math.PI;
            crossings.Add((from < -Math.PI ? from + Math.Tau : from, 0, k));
            crossings.Add((to > Math.PI ? to - Math.Tau : to, 1, k));
        }

        crossings.Sort();
        List<(double[], int[])> found = [];
        void Record(double angle) =>
            found.Add(
                (
                    [
                        .. middle.Select(
                            (x, d) => x + radius * (Math.Cos(angle) * first[d] + Math.Sin(angle) * second[d])
                        ),
                    ],
                    Arrays.Where(isInside.Length, k => isInside[k])
                )
            );
        Record(Math.PI);
        for (int at = 0; at < crossings.Count; at++)
        {
            if (at > 0 && crossings[at].Leaves > crossings[at - 1].Leaves)
                Record((crossings[at - 1].Angle + crossings[at].Angle) / 2);
            isInside[crossings[at].Point] = crossings[at].Leaves == 0;
        }

        return found;
    }
}
