using Varignon.Algorithms;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// Places unwanted sites one after the other, each at its best place given the rest, and then moves them in turn.
/// </summary>
internal sealed class AntiCentrumSolver(LocationModel model, AntiCentrum objective, Facility[] start, Rng rng)
    : AnytimeSolver
{
    /// <summary>Raises the bound by more than its rounding error.</summary>
    private const double BoundMargin = 1 + 1e-12;

    private static readonly AntiCentrumParameters Parameters = AntiCentrumParameters.Default;

    private readonly int _count = model.Opening.Count!.Value;
    private readonly FarthestSites _farthest = FarthestSites.For(model.Sites, objective);
    private readonly Incumbent<Facility[]> _incumbent = new(Sense.Maximise);
    private double? _bound;
    private bool _hasUsedStart;

    public override double Objective => _incumbent.Value;

    public override double? Bound => _bound;

    public override Facility[] Facilities => _incumbent.Best!;

    public override void Search(double intensity, SearchContext context)
    {
        IsSolved = _count < 2;
        double attempts = IsSolved ? 1 : Math.Ceiling(_farthest.Attempts(_count) * intensity);
        for (int attempt = 0; attempt < attempts && (_incumbent.Best is null || !context.Stopped); attempt++)
        {
            // After the first attempt, the first site is a random one, which leads to other packings.
            List<Facility> added = _hasUsedStart && _count > 0 ? [_farthest.Random(rng)] : [.. start];
            _hasUsedStart = true;
            if (!FillUp(added, context))
                continue;
            MoveInTurn(added, context);
            if (objective.FirstCrowded(model.Sites, model.Sites.ToSolution(added)) is null)
                _incumbent.Offer([.. added], objective.Ordered.Head(_farthest.Distances(added, context)));
        }
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        double ceiling = _farthest.Ceiling(
            _count,
            double.NegativeInfinity,
            Parameters.ContinuousWork * intensity,
            context
        );
        _bound = Math.Max(Objective, ceiling * BoundMargin);
        return false;
    }

    public override Solution Best(SearchContext context) =>
        model.Sites.ToSolution(
            _incumbent.Best
                ?? throw new NoPlanFoundException(
                    ErrorCode.SiteNotAllowed,
                    $"No {_count} allowed places were found that keep "
                        + $"{Property.Separation.SetTo(objective.Separation)}, and none were ruled out; lower it, or "
                        + $"the count."
                )
        );

    public override Certificate? Certify() => new(ProofKind.Alone);

    /// <summary>Returns false if there is no room for all the sites.</summary>
    private bool FillUp(List<Facility> added, SearchContext context)
    {
        while (added.Count < _count)
        {
            SearchContext share = context.Within(context.SecondsLeft / (_count - added.Count));
            if (_farthest.Next(added, _count, share) is not { } facility)
                return false;
            added.Add(facility);
        }

        return true;
    }

    private void MoveInTurn(List<Facility> added, SearchContext context)
    {
        for (int move = 0; move < Parameters.MovesPerSite * _count && _count > 1 && !context.Stopped; move++)
        {
            if (_farthest.Next(added[1..], _count, context) is not { } moved)
                continue;
            added.RemoveAt(0);
            added.Add(moved);
        }
    }
}
