using Varignon.Algorithms.Capacitated;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Published;

/// <summary>
/// The particle swarm with which Hargam and de Fréminville place one facility under forbidden areas and a longest
/// distance. Places that break a constraint either pay a penalty or are filtered out.
/// </summary>
internal sealed class Swarm
{
    /// <summary>
    /// The big Ms that a forbidden place pays per point. A point out of reach pays at most 11, so any allowed place is
    /// better.
    /// </summary>
    private const double ForbiddenPenalty = 12;

    private static readonly SwarmParameters Parameters = SwarmParameters.Default;

    private readonly ContinuousLevel _level;
    private readonly Geometry _geometry;
    private readonly Placer _placer;
    private readonly Facility _facility;
    private readonly int[] _points;
    private readonly double[] _shares;
    private readonly bool _filters;

    private Swarm(ContinuousLevel level, Facility facility, int[] points, double[] shares, bool filters)
    {
        _level = level;
        _geometry = level.Geometry;
        _placer = level.PlacerFor(points);
        _facility = facility;
        _points = points;
        _shares = shares;
        _filters = filters;
    }

    /// <summary>The swarm as a step of the alternation. With <paramref name="filter"/> it uses no penalties.</summary>
    public static FlowMedian.Mover Mover(ContinuousLevel level, bool filter, SearchContext context) =>
        (facility, points, shares, rng) => new Swarm(level, facility, points, shares, filter).Search(rng, context);

    /// <summary>The facility at the best place that any particle saw; the same object if none was better.</summary>
    private Facility Search(Rng rng, SearchContext context)
    {
        Particle[] particles = Scatter(rng);
        var best = new Trial(_facility, Evaluate(_facility.Place!.Position).Cost);
        for (int flight = 0; flight < Parameters.Flights && !context.Stopped; flight++)
        {
            foreach (Particle particle in particles)
            {
                _geometry.Project(particle.Position);
                Trial trial = Evaluate(particle.Position);
                if (trial.Cost < particle.Best.Cost)
                    particle.Best = trial;
                if (particle.Best.Cost < best.Cost)
                    best = particle.Best;
                particle.Fly(best.Position, rng);
            }
        }

        return best.Facility;
    }

    /// <summary>
    /// One particle on the facility, and the rest at random in a widened box around it and its points.
    /// </summary>
    private Particle[] Scatter(Rng rng)
    {
        double[] present = _facility.Place!.Position;
        double[] positions = [.. PointSet.Gather(_level.Positions, _geometry.Dims, _points), .. present];
        (double[] low, double[] high) = new PointSet(_geometry, positions, new double[_points.Length + 1]).Box();

        var nothingSeen = new Trial(_facility, double.PositiveInfinity);
        var particles = new Particle[Parameters.Particles];
        particles[0] = new Particle([.. present], nothingSeen);
        for (int k = 1; k < particles.Length; k++)
            particles[k] = new Particle(RandomPosition(low, high, rng), nothingSeen);
        return particles;
    }

    private static double[] RandomPosition(double[] low, double[] high, Rng rng)
    {
        double margin = Parameters.StartMargin;
        var position = new double[low.Length];
        for (int axis = 0; axis < position.Length; axis++)
        {
            double share = (1 + 2 * margin) * rng.NextDouble() - margin;
            position[axis] = low[axis] + (high[axis] - low[axis]) * share;
        }

        return position;
    }

    /// <summary>
    /// The facility at a position, and its cost with penalties, which is infinite if it is filtered out.
    /// </summary>
    private Trial Evaluate(double[] position)
    {
        var place = new Place(_geometry.Unembed(position), [.. position]);
        Facility moved = _facility with { Place = place };
        double[] costs = _placer.Costs(moved);
        double bigM = _level.BigM;

        // A point out of reach pays its penalty in full, whatever share of it is served.
        double cost = 0;
        bool reachesAll = true;
        for (int k = 0; k < costs.Length; k++)
        {
            bool isReached = costs[k] < bigM;
            cost += isReached ? _shares[k] * costs[k] : costs[k];
            reachesAll &= isReached;
        }

        bool isAllowed = _level.Domain.Border?.Allows(place.Coordinates) ?? true;
        if (!isAllowed)
            cost += ForbiddenPenalty * bigM * _points.Length;

        bool isFeasible = isAllowed && reachesAll;
        return new Trial(moved, _filters && !isFeasible ? double.PositiveInfinity : cost);
    }

    /// <summary>The facility at a place that was tried, with its cost there.</summary>
    private readonly record struct Trial(Facility Facility, double Cost)
    {
        public double[] Position => Facility.Place!.Position;
    }

    private sealed class Particle(double[] position, Trial best)
    {
        private readonly double[] _velocity = new double[position.Length];

        public double[] Position => position;

        /// <summary>The best place that this particle has seen.</summary>
        public Trial Best { get; set; } = best;

        /// <summary>Takes one step, pulled at random towards its own best place and towards the swarm's.</summary>
        public void Fly(double[] swarmBest, Rng rng)
        {
            double[] ownBest = Best.Position;
            for (int axis = 0; axis < position.Length; axis++)
            {
                double ownPull = rng.NextDouble() * (ownBest[axis] - position[axis]);
                double swarmPull = rng.NextDouble() * (swarmBest[axis] - position[axis]);
                _velocity[axis] = Parameters.Inertia * _velocity[axis] + Parameters.Attraction * (ownPull + swarmPull);
                position[axis] += _velocity[axis];
            }
        }
    }
}
