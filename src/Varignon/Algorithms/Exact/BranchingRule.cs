namespace Varignon.Algorithms.Exact;

/// <summary>Chooses the decision on which a node's relaxed solutions disagree most.</summary>
internal static class BranchingRule
{
    private static readonly ExactParameters Parameters = ExactParameters.Default;

    /// <summary>Null if nothing is left to decide.</summary>
    public static Decision? Choose(
        AssignmentProblem problem,
        Fixings fixings,
        NodeRelaxation relaxation,
        NodeAscent ascent
    )
    {
        int[] free = fixings.SitesThatAre(SiteStatus.Free);
        if (
            free.Length >= Parameters.LeastFreeForQuota
            && QuotaChoice.Best(problem, fixings, relaxation, ascent) is { } quota
        )
            return quota;

        int site = free.DefaultIfEmpty(-1).MaxBy(each => each < 0 ? 0 : Doubt(ascent.Openness[each]));
        bool isSiteInDoubt = site >= 0 && Doubt(ascent.Openness[site]) > Parameters.LeastSiteDoubt;
        int arc = isSiteInDoubt || problem.AllowsSplit ? -1 : BestArc(problem, fixings, relaxation, ascent);
        if (arc < 0)
            return site < 0 ? null : Decision.Open(site);

        // A point can only be sent to a site that is open.
        int itsSite = problem.SiteOf[arc];
        return fixings.Sites[itsSite] == SiteStatus.Free ? Decision.Open(itsSite) : Decision.Take(arc);
    }

    /// <summary>Greatest a little above one half, as the branch that says yes is explored first.</summary>
    private static double Doubt(double share) => share * (1 + Parameters.YesBias - share);

    /// <summary>A heavy point changes the knapsacks most.</summary>
    private static int BestArc(AssignmentProblem problem, Fixings fixings, NodeRelaxation relaxation, NodeAscent ascent)
    {
        double leastLoad = Parameters.EqualScale * problem.Model.Demand.TotalLoad / problem.Points + double.Epsilon;
        int best = -1;
        double bestMerit = double.NegativeInfinity;
        foreach (int arc in relaxation.LiveArcs)
        {
            double merit =
                (Doubt(ascent.Usage[arc]) + Parameters.LeastArcDoubt)
                * (problem.Loads[problem.PointOf[arc]] + leastLoad);
            if (merit > bestMerit && fixings.IsLive(arc))
            {
                best = arc;
                bestMerit = merit;
            }
        }

        return best;
    }
}
