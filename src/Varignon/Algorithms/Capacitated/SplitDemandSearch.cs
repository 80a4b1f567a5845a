using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Simulated annealing of the sites of a subproblem whose points may be split. Each trial moves, opens or closes a
/// site, and then settles: it alternates between the transportation problem and recentring the sites, as in Cooper's
/// transportation-location heuristic (1972).
/// </summary>
internal sealed class SplitDemandSearch
{
    /// <summary>The effort of one point's cost at a new site, in the units of <see cref="Work"/>.</summary>
    private const int WorkPerCost = 2;

    /// <summary>The effort of recentring a site, for each of its members, in the same units.</summary>
    private const int WorkPerMember = 15;

    /// <summary>A round that adds more than this share to the score is taken back. Less is a rounding error.</summary>
    private const double ScoreTolerance = 1e-13;

    /// <summary>The moves to draw from if the count is fixed. A move that is listed twice is twice as likely.</summary>
    private static readonly SiteMove[] RelocationMoves =
    [
        SiteMove.RelocateAnywhere,
        SiteMove.RelocateNearby,
        SiteMove.RelocateNearby,
    ];

    private static readonly SiteMove[] AllMoves = [.. RelocationMoves, SiteMove.Open, SiteMove.Close];

    private readonly SplitDemandParameters _parameters = SplitDemandParameters.Default;
    private readonly Subproblem _subproblem;
    private readonly DemandLevel _level;
    private readonly Placer _placer;
    private readonly SiteMove[] _moves;
    private readonly Rng _rng;
    private readonly SplitDemandAllocator _allocator;
    private SplitDemandState _state;
    private long _workOutsideAllocator;

    /// <summary>Starts from the sites that the subproblem has in the layout.</summary>
    public SplitDemandSearch(Subproblem subproblem, Layout layout, Placer placer, bool countIsFree, Rng rng)
    {
        _subproblem = subproblem;
        _level = subproblem.Level;
        _placer = placer;
        _moves = countIsFree ? AllMoves : RelocationMoves;
        _rng = rng;

        int slots = subproblem.Sites.Length;
        if (countIsFree)
            slots += subproblem.Sites.Length / _parameters.SitesPerSpareSlot + _parameters.ExtraSpareSlots;
        _allocator = new SplitDemandAllocator(subproblem, slots);
        _state = new SplitDemandState(slots);
        foreach ((int slot, int site) in subproblem.Sites.Index())
        {
            SetFacility(slot, layout.Facilities[site]);
            _state.Duals[slot] = layout.IsFeasible ? layout.Flow.Duals[site] : 0;
        }

        for (int point = 0; point < PointCount; point++)
            _state.Loads[subproblem.Assignment[point]] += subproblem.Loads[point];
    }

    private enum SiteMove
    {
        /// <summary>A random site moves to a costly point, wherever that is.</summary>
        RelocateAnywhere,

        /// <summary>A random site moves to a point that is not far from it.</summary>
        RelocateNearby,

        /// <summary>A new site opens at a costly point.</summary>
        Open,

        /// <summary>A random site closes.</summary>
        Close,
    }

    private int PointCount => _subproblem.Points.Length;

    private int SlotCount => _state.Facilities.Length;

    /// <summary>
    /// A count of the pairs of point and site looked at: a clock that does not depend on the machine.
    /// </summary>
    private long Work => _workOutsideAllocator + _allocator.Work;

    /// <summary>
    /// Anneals, and then settles the best sites, at their exact best places if <paramref name="exactly"/>. With a
    /// schedule that has no work, the sites only settle.
    /// </summary>
    public SplitDemandResult Run(AnnealingSchedule schedule, bool exactly, SearchContext context)
    {
        if (schedule.Work > 0)
        {
            Settle(_parameters.FirstSettling, exactly, context);
            _state = Anneal(schedule, context);
            Settle(_parameters.LastSettling, exactly, context);
        }
        else
        {
            Settle(PolishRule(exactly), exactly, context);
        }

        SettledSite[] sites = Array.ConvertAll(_state.OpenSlots(), slot => new SettledSite(
            _state.Facilities[slot]!,
            _state.Duals[slot],
            _state.Loads[slot]
        ));
        return new SplitDemandResult(sites, _state.Score);
    }

    private SettlingRule PolishRule(bool exactly)
    {
        double tolerance = exactly ? _parameters.ExactPolishTolerance : _parameters.PolishTolerance;
        double affordableRounds = _parameters.PolishPairs / PointCount / SlotCount;
        int rounds = (int)Math.Clamp(affordableRounds, _parameters.MinPolishRounds, _parameters.MaxPolishRounds);
        return new SettlingRule(tolerance, rounds);
    }

    /// <summary>Anneals from the present state, and returns the best state seen.</summary>
    private SplitDemandState Anneal(AnnealingSchedule schedule, SearchContext context)
    {
        SplitDemandState best = _state;
        SplitDemandState accepted = _state;
        double[] acceptedPointCosts = [.. _allocator.PointCosts];
        long start = Work;
        while (Work - start < schedule.Work && !context.Stopped && PointCount > 0)
        {
            int openCount = accepted.Facilities.Count(facility => facility is not null);
            double temperature = schedule.At((Work - start) / schedule.Work) * CostScaleOf(accepted) / openCount;
            double threshold = accepted.Score + temperature * _rng.NextExponential();

            // Even a move that is not possible counts as work, so that the loop always ends.
            _workOutsideAllocator += PointCount;
            _state = accepted.Copy();
            if (!TryMove(openCount, acceptedPointCosts))
                continue;

            SettlingRule rule = _parameters.TrialSettling;
            Settle(rule with { Tolerance = rule.Tolerance / openCount }, exactly: false, context, threshold);
            if (_state.Score >= threshold)
                continue;

            accepted = _state;
            _allocator.PointCosts.CopyTo(acceptedPointCosts, 0);
            if (accepted.Score < best.Score)
                best = accepted;
        }

        return best;
    }

    private double CostScaleOf(SplitDemandState state) =>
        Math.Min(state.Score, state.Travel + _level.BigM / _parameters.BigMTemperatureDivisor);

    /// <summary>Draws a move and makes it. Returns false if the move is not possible.</summary>
    private bool TryMove(int openCount, double[] pointCosts)
    {
        int[] movable = _state.MovableSlots();
        SiteMove move = _moves[_rng.Next(_moves.Length)];
        if (move == SiteMove.Open || movable.Length == 0)
        {
            int closedSlot = Array.IndexOf(_state.Facilities, null);
            return closedSlot >= 0 && TryPlaceAt(closedSlot, DrawCostlyPoint(pointCosts), openCount);
        }

        if (move == SiteMove.Close && openCount == 1)
            return false;
        int slot = movable[_rng.Next(movable.Length)];
        if (move == SiteMove.Close)
        {
            _state.Facilities[slot] = null;
            return true;
        }

        int point = DrawCostlyPoint(pointCosts);
        if (move == SiteMove.RelocateNearby)
            point = NearestOfSample(slot, point, draws: openCount / 2);
        return TryPlaceAt(slot, point, openCount);
    }

    /// <summary>A point drawn in proportion to its cost; the first if no point costs anything.</summary>
    private int DrawCostlyPoint(double[] pointCosts) => Math.Max(0, _rng.Draw(pointCosts));

    /// <summary>Of one point and a number of random others, the nearest to a slot's site.</summary>
    private int NearestOfSample(int slot, int point, int draws)
    {
        double[] costs = _state.Costs[slot];
        int nearest = point;
        for (int draw = 0; draw < draws; draw++)
        {
            // A distance is a cost over a weight. They are compared crosswise, as a weight may be 0.
            int other = _rng.Next(PointCount);
            if (costs[other] * WeightOf(nearest) < costs[nearest] * WeightOf(other))
                nearest = other;
        }

        return nearest;
    }

    private double WeightOf(int point) => _level.Weights[_subproblem.Points[point]];

    /// <summary>Gives a slot a new site at or near a point. Returns false if none is available.</summary>
    private bool TryPlaceAt(int slot, int point, int openCount)
    {
        Facility? facility = _placer.Near(point, _state.Facilities, _rng);
        if (facility is null)
            return false;

        SetFacility(slot, facility);
        double meanLoad = _allocator.TotalLoad / openCount;
        _state.Loads[slot] = meanLoad * (_parameters.MinGuessedLoad + _parameters.GuessedLoadRange * _rng.NextDouble());
        return true;
    }

    private void SetFacility(int slot, Facility facility)
    {
        _state.Facilities[slot] = facility;
        _state.Costs[slot] = _placer.Costs(facility);
        _workOutsideAllocator += WorkPerCost * PointCount;
    }

    /// <summary>
    /// Alternates between allocating and recentring, and never ends worse than its first allocation. It gives up early
    /// if the score is unlikely to get below <paramref name="threshold"/>.
    /// </summary>
    private void Settle(
        SettlingRule rule,
        bool exactly,
        SearchContext context,
        double threshold = double.PositiveInfinity
    )
    {
        _allocator.Allocate(_state);
        for (int round = 0; round < rule.MaxRounds && !context.Stopped; round++)
        {
            SplitDemandState before = _state;
            _state = before.Copy();

            // The slopes of concave costs follow the loads, so the allocation may change even if no site moves.
            bool hasMoved = RecentreSites(exactly);
            if (hasMoved || _allocator.IsConcave)
                _allocator.Allocate(_state);

            double gain = before.Score - _state.Score;
            if (gain < -ScoreTolerance * before.Score)
                _state = before;

            bool hasConverged = gain <= rule.Tolerance * before.Score;
            bool isHopeless = round > 0 && _state.Score - threshold > _parameters.HopefulRounds * gain;
            if (hasConverged || isHopeless)
                return;
        }
    }

    /// <summary>Moves each new site to the best place for its shares of the points. Tells whether any moved.</summary>
    private bool RecentreSites(bool exactly)
    {
        bool hasMoved = false;
        for (int slot = 0; slot < SlotCount; slot++)
        {
            if (_state.Facilities[slot] is not { IsExisting: false } facility)
                continue;

            ReadOnlySpan<int> members = _allocator.MembersOf(slot);
            ReadOnlySpan<double> shares = _allocator.SharesOf(slot);
            Facility better = _placer.Best(facility, members, shares, _state.Loads[slot], _state.Facilities, exactly);
            _workOutsideAllocator += WorkPerMember * members.Length;
            if (!ReferenceEquals(better, facility))
            {
                SetFacility(slot, better);
                hasMoved = true;
            }
        }

        return hasMoved;
    }
}
