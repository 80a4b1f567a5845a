namespace Varignon.Algorithms.Exact;

/// <summary>
/// Finds a group of neighbouring sites of which the relaxation opens no whole number. Closing one site of a dense list
/// only opens the next, but a quota on the group changes the bound in both branches.
/// </summary>
internal static class QuotaChoice
{
    private static readonly ExactParameters Parameters = ExactParameters.Default;

    /// <summary>The likelier side of the best quota; null if no group is in doubt.</summary>
    public static Decision? Best(
        AssignmentProblem problem,
        Fixings fixings,
        NodeRelaxation relaxation,
        NodeAscent ascent
    )
    {
        int[] used = Arrays.Where(problem.Dummy, site => ascent.Openness[site] > Parameters.LeastOpenness);
        ILookup<int, int> arcsOf = relaxation
            .LiveArcs.ToArray()
            .Where(arc => ascent.Usage[arc] > 0)
            .ToLookup(arc => problem.SiteOf[arc]);
        Group? best = used.SelectMany(centre =>
                GroupsAround(
                    [.. used.OrderBy(site => problem.Distances.Between(centre, site))],
                    problem,
                    arcsOf,
                    ascent
                )
            )
            .MaxBy(group => group.Merit);
        if (best is null)
            return null;

        // An unused site belongs where the nearest used one does, which keeps the border far from both sides.
        int NearestUsed(int site) => used.MinBy(other => problem.Distances.Between(site, other));
        int[] sites = Arrays.Where(problem.Dummy, site =>
            fixings.Sites[site] != SiteStatus.Closed && best.Sites.Contains(NearestUsed(site))
        );
        double opened = sites.Sum(site => ascent.Openness[site]);
        var quota = new Quota(sites, (int)opened);

        // A quota that has been decided may still be in doubt, if the ascent has not yet priced it.
        bool IsDecided(Decision known) =>
            known.Quota!.Most == quota.Most
            && known.Quota.Sites.Where(site => fixings.Sites[site] != SiteStatus.Closed).SequenceEqual(sites);
        if (fixings.Quotas.Exists(IsDecided) || fixings.Quotas.Count >= Parameters.MostQuotas)
            return null;
        return Decision.Within(quota) with { IsYes = opened - quota.Most < 0.5 };
    }

    /// <summary>
    /// The first few of these sites, wherever they are in doubt. A group that shares little load is better.
    /// </summary>
    private static IEnumerable<Group> GroupsAround(
        int[] nearestFirst,
        AssignmentProblem problem,
        ILookup<int, int> arcsOf,
        NodeAscent ascent
    )
    {
        static double OffWhole(double share) => Math.Abs(share - Math.Round(share));

        double meanLoad =
            problem.Model.Demand.TotalLoad / nearestFirst.Sum(site => ascent.Openness[site]) + double.Epsilon;
        var served = new double[problem.Points];
        double opened = 0;
        double sharedLoad = 0;
        foreach ((int rank, int site) in nearestFirst.Index())
        {
            opened += ascent.Openness[site];
            foreach (int arc in arcsOf[site])
            {
                int point = problem.PointOf[arc];
                sharedLoad -= problem.Loads[point] * OffWhole(served[point]);
                served[point] += ascent.Usage[arc];
                sharedLoad += problem.Loads[point] * OffWhole(served[point]);
            }

            double doubt = OffWhole(opened);
            if (doubt > Parameters.LeastQuotaDoubt)
                yield return new Group(
                    new(nearestFirst, 0, rank + 1),
                    doubt / (sharedLoad / meanLoad + Parameters.BaseSharing)
                );
        }
    }

    private sealed record Group(ArraySegment<int> Sites, double Merit);
}
