using Varignon.Algorithms.Covering;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Tests.Solving;

/// <summary>A covering proof is only as true as its sets are complete.</summary>
public class CoverSetTests
{
    [Fact]
    public void Whatever_a_place_covers_even_on_the_rims_is_within_one_set() => Seeded.Check(1500, chance =>
        {
            DistanceKind kind = chance.Distance();
            (double size, double north, double east) = (
                chance.OneOf(1e-3, 1, 8),
                chance.OneOf(0, 50, -90, 82),
                chance.OneOf(0, 179.9995)
            );
            double Step() => size * (chance.Maybe() ? chance.Int(0, 4) / 4.0 : chance.Real(0, 1));
            double[][] rows = Chance.Many<double[]>(8, () => [north + Step(), east + Step()]);
            double[] place = [north + Step(), east + Step()];
            Places places =
                kind == DistanceKind.GreatCircle
                    ? Places.Geographic(rows.Select(row => row[0]), rows.Select(row => row[1]))
                    : Places.Cartesian(rows.Select(row => row[0]), rows.Select(row => row[1]));
            double[] distances = Array.ConvertAll(rows, row => Oracle.Distance(kind, row, place));
            double limit = distances.Max() * chance.Real(0.2, 1);
            if (distances.Min() < 1e-3 * limit || limit < 1e-9)
                return;

            // Half of the discs are sized so that their rims meet at the place.
            double[] factors = Array.ConvertAll(distances, distance =>
                chance.Maybe() ? limit / distance * (1 - 1e-11) : 1
            );
            SiteDomain domain = Compiled.Model(new Problem(new Demand(places)) { Distance = kind, Count = 1 }).Sites;

            List<CoverSet> sets = Coverage.Of(domain, factors).Sets(Arrays.Range(8), limit, 0.01, SearchContext.Serial);

            Assert.Contains(sets, set =>
                !Arrays.Where(8, i => factors[i] * distances[i] <= limit).Except(set.Members).Any()
            );
        });

    [Fact]
    public void Dominance_keeps_the_fewest_sets_that_cover() => Seeded.Check(300, chance =>
        {
            List<CoverSet> sets =
            [
                .. Chance.Many(8, () => new CoverSet(null!, Arrays.Where(9, _ => chance.Maybe(0.4)))),
            ];
            static int Fewest(int points, List<CoverSet> from) =>
                Enumerable
                    .Range(0, 1 << from.Count)
                    .Where(mask =>
                        from.Where((_, k) => (mask >> k & 1) == 1).SelectMany(set => set.Members).Distinct().Count()
                        == points
                    )
                    .Select(int.PopCount)
                    .DefaultIfEmpty(-1)
                    .Min();

            (int[] kept, List<CoverSet> reduced) = Dominance.Reduce(Arrays.Range(9), sets);

            Assert.Equal(Fewest(9, sets), Fewest(kept.Length, reduced));
        });
}
