using Varignon.Algorithms.OrderedMedians;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>Finds the best place for one more unwanted site, in a discrete domain or a continuous one.</summary>
internal abstract class FarthestSites(SiteDomain sites, AntiCentrum objective)
{
    private static readonly AntiCentrumParameters Parameters = AntiCentrumParameters.Default;

    public static FarthestSites For(SiteDomain domain, AntiCentrum objective) =>
        domain.Match<FarthestSites>(
            discrete => new Listed(discrete, objective),
            continuous => new Anywhere(continuous, objective)
        );

    /// <summary>How many starts at the default effort can be afforded for this many new sites.</summary>
    public abstract double Attempts(int count);

    public abstract Facility Random(Rng rng);

    /// <summary>The best further site that keeps its distance from the others; null if there is none.</summary>
    public abstract Facility? Next(List<Facility> added, int count, SearchContext context);

    /// <summary>
    /// No solution with this many new sites does better. Another site never lengthens a distance, so a solution is no
    /// better than any of its sites alone. The search may stop once it is down to <paramref name="enough"/>.
    /// </summary>
    public double Ceiling(int count, double enough, double work, SearchContext context)
    {
        double[] toExisting = Distances([], context);
        return count == 0 ? objective.Ordered.Head(toExisting) : CeilingAlone(toExisting, count, enough, work, context);
    }

    /// <summary>Each point's distance to the nearest of the existing sites and these.</summary>
    public double[] Distances(List<Facility> added, SearchContext context)
    {
        (Space space, int[] open) = sites.SpaceTo([.. sites.Existing, .. added]);
        return space.Nearest(open, context).Distances;
    }

    protected abstract double CeilingAlone(double[] caps, int count, double enough, double work, SearchContext context);

    private sealed class Listed : FarthestSites
    {
        private readonly DiscreteDomain _domain;
        private readonly FacilityTable _table;
        private readonly AntiCentrum _objective;

        public Listed(DiscreteDomain domain, AntiCentrum objective)
            : base(domain, objective)
        {
            _domain = domain;
            _table = domain.Table;
            _objective = objective;
        }

        public override double Attempts(int count) =>
            Math.Clamp(
                Parameters.DiscreteWork / _domain.Points / _table.Count / count,
                Parameters.Attempts.Least,
                Parameters.Attempts.Most
            );

        public override Facility Random(Rng rng) =>
            _domain.At(_table.Existing + rng.Next(_table.Count - _table.Existing));

        public override Facility? Next(List<Facility> added, int count, SearchContext context)
        {
            int[] open = [.. _table.ExistingSites(), .. added.Select(facility => facility.Site)];
            bool KeepsApart(int site) => open.All(other => _objective.AreApart(_domain, _table, site, other));
            int[] free = [.. _table.Candidates().Except(open).Where(KeepsApart)];
            if (free.Length == 0)
                return null;
            double[] values = ValuesWith(free, Distances(added, context), context);
            return _domain.At(free[Array.IndexOf(values, values.Max())]);
        }

        protected override double CeilingAlone(
            double[] caps,
            int count,
            double enough,
            double work,
            SearchContext context
        ) => ValuesWith(_table.Candidates(), caps, context).OrderDescending().ElementAt(count - 1);

        /// <summary>The objective with each of these sites added by itself.</summary>
        private double[] ValuesWith(int[] candidates, double[] caps, SearchContext context)
        {
            var values = new double[candidates.Length];
            int[] points = Arrays.Range(caps.Length);
            void Measure(int k)
            {
                var distances = new double[caps.Length];
                _table.Space.Column(candidates[k], points, distances);
                for (int point = 0; point < distances.Length; point++)
                    distances[point] = double.MinNative(distances[point], caps[point]);
                values[k] = _objective.Ordered.Head(distances);
            }

            context.For(candidates.Length, Measure);
            return values;
        }
    }

    private sealed class Anywhere : FarthestSites
    {
        private readonly ContinuousDomain _domain;
        private readonly ObnoxiousSiteSearch _search;

        public Anywhere(ContinuousDomain domain, AntiCentrum objective)
            : base(domain, objective)
        {
            _domain = domain;
            _search = new ObnoxiousSiteSearch(domain, objective.Ordered, objective.Separation);
        }

        public override double Attempts(int count) => Parameters.Attempts.Least;

        public override Facility Random(Rng rng) => _domain.AtPoint(rng.Next(_domain.Points));

        public override Facility? Next(List<Facility> added, int count, SearchContext context)
        {
            double tolerance = count == 1 ? Parameters.Tolerance.OneSite : Parameters.Tolerance.Several;
            double[] others = Facility.PositionsOf([.. _domain.Existing, .. added]);
            double work = Parameters.ContinuousWork / count;
            Place? place = _search
                .Search(Distances(added, context), others, double.NegativeInfinity, tolerance, work, context)
                .Place;
            return place is null ? null : _domain.New(place);
        }

        protected override double CeilingAlone(
            double[] caps,
            int count,
            double enough,
            double work,
            SearchContext context
        ) => _search.Search(caps, others: [], enough, Parameters.Tolerance.Bound, work, context).Ceiling;
    }
}
