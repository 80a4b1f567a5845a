using Varignon.Algorithms;
using Varignon.Algorithms.Exact;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>Whether an <see cref="AssignmentProblem"/> has a solution that costs less than a limit.</summary>
internal sealed record Question(AssignmentProblem Assignments, BranchingGoal Goal)
{
    /// <summary>Whether a lower bound on the cost answers no.</summary>
    public bool IsRefutedBy(double? bound) => bound >= Goal.Upper;

    /// <summary>Whether the tree of a certificate answers no.</summary>
    public bool IsRefutedBy(Certificate certificate, SearchContext context) =>
        IsRefutedBy(BranchingCheck.Confirm(Assignments, Goal, certificate, context));
}

/// <summary>
/// Branch and bound under load limits, for an objective to minimise that takes one of a known list of values. It asks
/// whether each can be reached: first the one just below the incumbent, and then by bisection.
/// </summary>
internal abstract class DecisionSolver(LocationModel model, IObjective objective, AnytimeSolver heuristic)
    : ExactSolver(model, objective, heuristic)
{
    /// <summary>The values that the objective can take, in ascending order.</summary>
    protected abstract double[] Values { get; }

    /// <summary>Whether there is a solution with at most this objective.</summary>
    protected abstract Question Ask(double value);

    protected override bool CloseGap(double work, SearchContext context)
    {
        // The values before the low end are ruled out, and those from the high end on are reached or too hard to tell.
        int low = Bound is { } known ? Math.Max(0, Values.Count(value => value <= known) - 1) : 0;
        int high = Values.Count(value => value < Objective);
        double left = Parameters.QuestionsWork * work;
        for (bool isFirst = true; low < high && left > 0 && !context.Stopped; isFirst = false)
        {
            int asked = isFirst ? high - 1 : (low + high) / 2;
            Question question = Ask(Values[asked]);
            double share = isFirst ? Parameters.QuestionShare.First : Parameters.QuestionShare.Later;
            var tree = new CapacitatedBranchAndBound(question.Assignments, question.Goal, proof: null, context)
            {
                MostWork = share * work,
            };
            tree.Run();
            left -= tree.Work;
            if (tree.Best is { } found)
                Offer(found, context);
            if (question.IsRefutedBy(tree.Bound))
                low = RuleOut(asked, tree.Nodes);
            else
                high = Math.Min(asked, Values.Count(value => value < Objective));
        }

        bool isLeast = low == 0 && HasSolution && Objective <= Values[0];
        if (isLeast)
            OfferBound(Objective, new Certificate(ProofKind.LoadBranching) { Limit = 0 });
        return low == Values.Length || Objective <= Values[low];
    }

    /// <summary>
    /// The least of these values that a certificate leaves possible. Its limit is the value ruled out.
    /// </summary>
    protected static double CheckBound(
        double[] values,
        Func<double, Question> ask,
        Certificate certificate,
        SearchContext context
    )
    {
        bool isRefuted =
            certificate.Branching is not null
            && certificate.Limit >= values[0]
            && ask(certificate.Limit).IsRefutedBy(certificate, context);
        return isRefuted
            ? values.FirstOrDefault(value => value > certificate.Limit, double.PositiveInfinity)
            : values[0];
    }

    /// <summary>Returns the index of the next value.</summary>
    private int RuleOut(int index, long nodes)
    {
        if (index + 1 < Values.Length)
        {
            double bound = Values[index + 1];
            OfferBound(
                bound,
                new Certificate(ProofKind.LoadBranching) { Limit = Values[index], Branching = (bound, nodes) }
            );
        }

        return index + 1;
    }
}
