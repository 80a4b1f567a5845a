using System.Diagnostics;
using Varignon.Algorithms.Discrete;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Published;

/// <summary>
/// Vertex substitution for the p-median problem, in the three orders that Holder, Lim and Reese compare. Each evaluates
/// a candidate against all open sites in one pass over the points (Whitaker's fast interchange), and ends where no swap
/// improves the solution.
/// </summary>
internal sealed class Interchange
{
    /// <summary>Stands for no site, or for no slot.</summary>
    private const int None = -1;

    /// <summary>A relative saving below this may be rounding error, and is no reason for a move.</summary>
    private const double MinSaving = 1e-12;

    /// <summary>
    /// How far a predicted change may be off, as a share of the totals before and after. It is a plain sum, and a space
    /// may measure a column and a row of distances with different rounding.
    /// </summary>
    private const double PredictionTolerance = 1e-6;

    private readonly DiscreteSetup _setup;
    private readonly UncapacitatedModel _model;
    private readonly double[] _fixedCosts;
    private readonly SearchContext _context;

    /// <summary>The new sites that are open. An index into this list is a slot.</summary>
    private readonly List<int> _open;

    // These hold what each row pays at its nearest and its second nearest open site, and the slot of the nearest.
    private readonly double[] _firstCost;
    private readonly double[] _secondCost;
    private readonly int[] _nearestSlot;

    private double _total;

    private Interchange(DiscreteSetup setup, int[] start, SearchContext context)
    {
        _setup = setup;
        _model = setup.Uncapacitated;
        _fixedCosts = setup.Table.FixedCosts;
        _context = context;
        _open = [.. start];
        _firstCost = new double[_model.Rows];
        _secondCost = new double[_model.Rows];
        _nearestSlot = new int[_model.Rows];
        Reassign();
    }

    private IEnumerable<int> Candidates => Enumerable.Range(_setup.Table.Existing, _model.Candidates);

    private int[] Sites => [.. _open.Order()];

    /// <summary>
    /// Teitz and Bart: passes over the candidates, each of which at once replaces the site where it saves most. An
    /// iteration is a pass.
    /// </summary>
    public static (int[] Sites, int Iterations) TeitzBart(DiscreteSetup setup, int[] start, SearchContext context)
    {
        var search = new Interchange(setup, start, context);
        int passes = 1;
        while (search.MakeEverySwap())
            passes++;
        return (search.Sites, passes);
    }

    /// <summary>
    /// Whitaker: makes the first profitable swap, and looks again from the first candidate. An iteration is a search.
    /// </summary>
    public static (int[] Sites, int Iterations) Whitaker(DiscreteSetup setup, int[] start, SearchContext context)
    {
        var search = new Interchange(setup, start, context);
        int searches = 1;
        while (search.MakeFirstSwap())
            searches++;
        return (search.Sites, searches);
    }

    /// <summary>
    /// Hansen and Mladenović: tries every swap and makes the best; where the count is free, openings and closings too.
    /// An iteration is a search.
    /// </summary>
    public static (int[] Sites, int Iterations) Hansen(DiscreteSetup setup, int[] start, SearchContext context)
    {
        var search = new Interchange(setup, start, context);
        int searches = 1;
        while (search.MakeBestMove())
            searches++;
        return (search.Sites, searches);
    }

    private bool MakeEverySwap()
    {
        bool hasSwapped = false;
        foreach (int site in Candidates)
            hasSwapped |= TryApply(BestMoveOf(site, countIsFree: false));
        return hasSwapped;
    }

    private bool MakeFirstSwap()
    {
        foreach (int site in Candidates)
        {
            if (TryApply(BestMoveOf(site, countIsFree: false)))
                return true;
        }

        return false;
    }

    private bool MakeBestMove()
    {
        int[] sites = [.. Candidates];
        var moves = new Move[sites.Length];
        _context.For(sites.Length, k => moves[k] = BestMoveOf(sites[k], countIsFree: _model.Count is null));
        return moves.Length > 0 && TryApply(moves.MinBy(move => move.Change));
    }

    /// <summary>The best move that opens this site, or if it is open, the move that closes it.</summary>
    private Move BestMoveOf(int site, bool countIsFree)
    {
        if (_context.Stopped)
            return Move.Nothing;

        int slot = _open.IndexOf(site);
        if (slot < 0)
            return BestOpening(site, countIsFree);
        return countIsFree ? Closing(slot) : Move.Nothing;
    }

    private Move BestOpening(int site, bool countIsFree)
    {
        double[] distances = Arrays.Filled(_model.Rows, double.PositiveInfinity);
        _model.Space.Column(site, _model.Points, distances);
        (double change, double[] losses) = Evaluate(distances, _fixedCosts[site]);
        var opening = new Move(site, None, change);
        if (losses.Length == 0)
            return countIsFree ? opening : Move.Nothing;

        int cheapest = Array.IndexOf(losses, losses.Min());
        if (countIsFree && losses[cheapest] >= 0)
            return opening;
        return new Move(site, cheapest, change + losses[cheapest]);
    }

    /// <summary>Closing a site is swapping it for a free one that no point reaches.</summary>
    private Move Closing(int slot)
    {
        double[] unreachable = Arrays.Filled(_model.Rows, double.PositiveInfinity);
        double[] losses = Evaluate(unreachable, fixedCost: 0).Losses;
        return new Move(None, slot, losses[slot]);
    }

    /// <summary>
    /// The change in cost from opening a site at these distances, and for each slot what closing it would then add.
    /// </summary>
    private (double Change, double[] Losses) Evaluate(double[] distances, double fixedCost)
    {
        double change = fixedCost;
        double[] losses = [.. _open.Select(site => -_fixedCosts[site])];
        for (int row = 0; row < distances.Length; row++)
        {
            double cost = _model.CostAt(row, distances[row]);
            if (cost < _firstCost[row])
                change += cost - _firstCost[row];
            else if (_nearestSlot[row] != None)
                losses[_nearestSlot[row]] += Math.Min(cost, _secondCost[row]) - _firstCost[row];
        }

        return (change, losses);
    }

    /// <summary>Makes a move if it lowers the cost, and says whether it did.</summary>
    private bool TryApply(Move move)
    {
        bool saves = move.Change < -MinSaving * _total;
        if (!saves)
            return false;

        if (move.ClosedSlot != None)
            _open.RemoveAt(move.ClosedSlot);
        if (move.OpenedSite != None)
            _open.Add(move.OpenedSite);
        _open.Sort();

        double before = _total;
        Reassign();
        AssertChange(move, before);
        return true;
    }

    /// <summary>Finds each row's two nearest open sites, and the total cost, from scratch.</summary>
    private void Reassign()
    {
        NearRows near = _model.Space.Near(_model.Points, [.. _open], radii: null, least: 2, most: 2, _context);
        for (int row = 0; row < _model.Rows; row++)
        {
            _firstCost[row] = _model.CostAt(row, near.At(row, 0));
            _secondCost[row] = _model.CostAt(row, near.At(row, 1));
            bool reachesSite = near.Start[row] < near.Start[row + 1];
            _nearestSlot[row] = reachesSite ? near.Site[near.Start[row]] : None;
        }

        _total = Sum.Of(_firstCost) + _open.Sum(site => _fixedCosts[site]);
    }

    /// <summary>Compares a move's predicted change with the total that has been recounted after it.</summary>
    [Conditional("DEBUG")]
    private void AssertChange(Move move, double before)
    {
        double actual = _total - before;
        Debug.Assert(
            Math.Abs(actual - move.Change) <= PredictionTolerance * (before + _total),
            $"A move was predicted to change the cost by {move.Change}, but changed it by {actual}."
        );
    }

    /// <summary>A site to open and a slot to close, either of which may be none, and the change in cost.</summary>
    private readonly record struct Move(int OpenedSite, int ClosedSlot, double Change)
    {
        public static Move Nothing => new(None, None, Change: 0);
    }
}
