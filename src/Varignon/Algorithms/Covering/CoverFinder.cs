using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// Looks for covers by whichever method suits. Few sites or points are left to a <see cref="CoverDecision"/>, which
/// also ends a hopeless search by a proof. With many, a <see cref="CoverSearch"/> is far quicker, and once a decision
/// has left a question open, it alone is used.
/// </summary>
/// <param name="coverage">What is to be covered.</param>
/// <param name="rng">The source of all random choices.</param>
/// <param name="onSolution">Is shown every solution that comes up in a decision, with its largest value.</param>
internal sealed class CoverFinder(Coverage coverage, Rng rng, Action<Facility[], double>? onSolution)
{
    private static readonly CoveringSolverParameters Parameters = CoveringSolverParameters.Default;

    private readonly CoverDecision _decision = new(coverage, rng.Fork()) { OnSolution = onSolution };
    private readonly CoverSearch _search = new(coverage, rng.Fork());

    /// <summary>Whether the problem has turned out to be beyond branching at this effort.</summary>
    public bool IsHard { get; private set; }

    /// <summary>The work of the searches on pools so far.</summary>
    public double Work => _search.Work;

    /// <inheritdoc cref="CoverDecision.TakeAll"/>
    public void TakeAll() => _decision.TakeAll();

    public bool UsesPool(int count) =>
        count > Parameters.PoolAbove.Sites && coverage.Factors.Length > Parameters.PoolAbove.Points;

    /// <summary>The arguments are those of <see cref="CoverDecision.Decide"/>.</summary>
    public Verdict Find(double limit, int count, double blur, Facility[] solution, double work, SearchContext context)
    {
        if (!UsesPool(count))
            return _decision.Decide(limit, count, blur, solution, work, refute: false, context);

        if (!IsHard)
        {
            if (_search.Find(limit, count, solution, Parameters.PoolWork.Short * work, context) is { } cover)
                return new Verdict(cover);
            (int sites, int points) = coverage.IsContinuous
                ? Parameters.HardAbove.Continuous
                : Parameters.HardAbove.Discrete;
            if (count <= sites || coverage.Factors.Length <= points)
            {
                Verdict verdict = _decision.Decide(limit, count, blur, solution, work, refute: false, context);
                if (verdict.Settles(count))
                    return verdict;
            }

            IsHard = true;
        }

        return new Verdict(_search.Find(limit, count, solution, Parameters.PoolWork.Long * work, context));
    }
}
