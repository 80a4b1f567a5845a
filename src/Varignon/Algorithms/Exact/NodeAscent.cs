using Varignon.Runtime;

namespace Varignon.Algorithms.Exact;

/// <summary>
/// Raises a node's bound by deflected subgradient steps, whose length aims at the best known cost (Polyak's rule). On
/// the way it averages the relaxed solutions, which shows what to branch on.
/// </summary>
internal sealed class NodeAscent(AssignmentProblem problem, NodeRelaxation relaxation)
{
    private static readonly ExactParameters Parameters = ExactParameters.Default;

    private readonly double[] _pointScales = Scales(problem);
    private double[] _scales = [];
    private double[] _subgradient = [];
    private double[] _direction = [];

    /// <summary>How much of the time each site was open in the last run, from 0 to 1.</summary>
    public double[] Openness { get; } = new double[problem.Sites.Length];

    /// <summary>The same for each arc.</summary>
    public double[] Usage { get; } = new double[problem.Arcs];

    /// <summary>
    /// Returns the best bound found and its multipliers, and leaves the relaxation evaluated at those.
    /// </summary>
    /// <param name="start">The multipliers to start from. They are not changed.</param>
    /// <param name="schedule">How many steps to take, and how soon to shorten them.</param>
    /// <param name="cutoff">The bound at which to stop.</param>
    /// <param name="target">The bound to aim at, a little above the cutoff.</param>
    /// <param name="context">Ends the run early when it stops.</param>
    public (double Bound, double[] Multipliers) Run(
        double[] start,
        AscentSchedule schedule,
        double cutoff,
        double target,
        SearchContext context
    )
    {
        double[] multipliers = [.. start];
        double[] best = [.. start];
        double bestBound = double.NegativeInfinity;
        double pace = schedule.Pace;
        double totalWeight = 0;
        int failures = 0;
        Begin(start.Length);
        for (int step = 1; step <= schedule.Steps && pace > Parameters.LeastPace; step++)
        {
            double bound = relaxation.Evaluate(multipliers, _subgradient);
            if (bound >= cutoff)
                return (bound, multipliers);
            AddToAverages(weight: step);
            totalWeight += step;
            if (bound > bestBound)
            {
                bestBound = bound;
                multipliers.CopyTo(best, 0);
                failures = 0;
            }
            else if (++failures >= schedule.Patience)
            {
                pace /= 2;
                failures = 0;
            }

            // A quota that is met cannot lower a multiplier of 0.
            for (int k = problem.Points; k < multipliers.Length; k++)
                _subgradient[k] = multipliers[k] > 0 ? _subgradient[k] : Math.Max(0, _subgradient[k]);

            // A relaxed solution that serves every point once is the node's best, and is kept for the caller to see.
            if (Array.TrueForAll(_subgradient, unserved => unserved == 0))
            {
                best = multipliers;
                break;
            }

            if (context.Stopped)
                break;
            Step(multipliers, pace * (target - bound));
        }

        EndAverages(totalWeight);
        return (relaxation.Evaluate(best, _subgradient), best);
    }

    /// <summary>A dear or heavy point has a larger multiplier, which has farther to go.</summary>
    private static double[] Scales(AssignmentProblem problem)
    {
        double[] costs = Array.ConvertAll(problem.ArcsOfPoint, arcs =>
            arcs.Select(arc => Math.Abs(problem.Costs[arc])).DefaultIfEmpty(0).Average()
        );
        double totalCost = costs.Sum();
        double totalLoad = problem.Model.Demand.TotalLoad;
        double Share(double amount, double total) => total > 0 ? amount / total : 0;

        double least = (problem.HasReach ? Parameters.EqualScaleWithReach : Parameters.EqualScale) / problem.Points;
        return
        [
            .. costs.Select((cost, point) => Share(cost, totalCost) + Share(problem.Loads[point], totalLoad) + least),
        ];
    }

    /// <summary>Where the subgradient turns back on the last direction, that part of it is taken out.</summary>
    private void Step(double[] multipliers, double gain)
    {
        double agreement = Dot(_direction, _subgradient);
        double deflection = agreement < 0 ? -Parameters.Deflection * agreement / Dot(_direction, _direction) : 0;
        for (int point = 0; point < _direction.Length; point++)
            _direction[point] = _subgradient[point] + deflection * _direction[point];

        // A direction that has nearly cancelled would make the step far too long.
        double norm = Math.Max(
            Dot(_direction, _direction),
            Parameters.LeastDirection * Dot(_subgradient, _subgradient)
        );
        double length = gain / norm;
        if (!double.IsFinite(length))
            return;
        for (int point = 0; point < _direction.Length; point++)
            multipliers[point] += length * _scales[point] * _direction[point];
        for (int k = problem.Points; k < multipliers.Length; k++)
            multipliers[k] = Math.Max(0, multipliers[k]);
    }

    private double Dot(double[] first, double[] second)
    {
        double sum = 0;
        for (int point = 0; point < first.Length; point++)
            sum += _scales[point] * first[point] * second[point];
        return sum;
    }

    private void Begin(int multipliers)
    {
        double quotaScale = Parameters.QuotaScale / (problem.Count ?? Math.Sqrt(problem.Sites.Length));
        _scales = [.. _pointScales, .. Arrays.Filled(multipliers - problem.Points, quotaScale)];
        _subgradient = new double[multipliers];
        _direction = new double[multipliers];
        Array.Clear(Openness);
        foreach (int arc in relaxation.LiveArcs)
            Usage[arc] = 0;
    }

    private void AddToAverages(double weight)
    {
        foreach (int site in relaxation.Opened)
        {
            Openness[site] += weight;
            foreach ((int arc, double share) in relaxation.ChoiceOf(site))
                Usage[arc] += weight * share;
        }
    }

    private void EndAverages(double totalWeight)
    {
        for (int site = 0; site < Openness.Length; site++)
            Openness[site] /= totalWeight;
        foreach (int arc in relaxation.LiveArcs)
            Usage[arc] /= totalWeight;
    }
}
