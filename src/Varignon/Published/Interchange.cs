using Varignon.Algorithms.Discrete;
using Varignon.Distances;
using Varignon.Runtime;
using Varignon.Solving;

namespace Varignon.Published;

/// <summary>
/// Vertex substitution in the three orders that Holder, Lim and Reese compare. Each prices a candidate against all open
/// sites in one pass over the points (Whitaker's fast interchange), and ends where no swap improves the plan.
/// </summary>
internal sealed class Interchange
{
    private readonly DiscreteSetup _setup;
    private readonly UncapacitatedModel _problem;
    private readonly SearchContext _context;
    private readonly List<int> _open;
    private readonly double[] _first,
        _second;
    private readonly int[] _served;
    private double _total;

    private Interchange(DiscreteSetup setup, int[] start, SearchContext context)
    {
        (_setup, _problem, _context, _open) = (setup, setup.Uncapacitated, context, [.. start]);
        (_first, _second, _served) = (new double[_problem.Rows], new double[_problem.Rows], new int[_problem.Rows]);
        Reassign();
    }

    private IEnumerable<int> Candidates => Enumerable.Range(_setup.Table.Existing, _problem.Candidates);

    private int[] Sites => [.. _open.Order()];

    /// <summary>Teitz and Bart: passes over the candidates, each of which at once takes the place where it saves most. An iteration is a pass.</summary>
    public static (int[] Sites, int Iterations) TeitzBart(DiscreteSetup setup, int[] start, SearchContext context)
    {
        var search = new Interchange(setup, start, context);
        int passes = 1;
        while (
            search.Candidates.Aggregate(false, (swapped, site) => search.Apply(search.Appraise(site, false)) || swapped)
        )
            passes++;
        return (search.Sites, passes);
    }

    /// <summary>Whitaker: makes the first profitable swap, and looks again from the first candidate. An iteration is a search.</summary>
    public static (int[] Sites, int Iterations) Whitaker(DiscreteSetup setup, int[] start, SearchContext context)
    {
        var search = new Interchange(setup, start, context);
        int searches = 1;
        while (search.Candidates.Any(site => search.Apply(search.Appraise(site, false))))
            searches++;
        return (search.Sites, searches);
    }

    /// <summary>Hansen and Mladenović: tries every swap and makes the best; where the count is free, openings and closings too. An iteration is a search.</summary>
    public static (int[] Sites, int Iterations) Hansen(DiscreteSetup setup, int[] start, SearchContext context)
    {
        var search = new Interchange(setup, start, context);
        var moves = new Move[setup.Uncapacitated.Candidates];
        for (int searches = 1; ; searches++)
        {
            context.For(moves.Length, k =>
                moves[k] = search.Appraise(setup.Table.Existing + k, setup.Uncapacitated.Count is null)
            );
            if (moves.Length == 0 || !search.Apply(moves.MinBy(move => move.Change)))
                return (search.Sites, searches);
        }
    }

    private Move Appraise(int site, bool countIsFree)
    {
        int place = _open.IndexOf(site);
        if (_context.Stopped || (place >= 0 && !countIsFree))
            return default;
        double[] distances = Arrays.Filled(_problem.Rows, double.PositiveInfinity),
            losses = [.. _open.Select(open => -_setup.Table.FixedCosts[open])];
        if (place < 0)
            _problem.Space.Column(site, _problem.Points, distances);
        double change = place < 0 ? _setup.Table.FixedCosts[site] : 0;
        for (int row = 0; row < distances.Length; row++)
        {
            double cost = _problem.CostAt(row, distances[row]);
            if (cost < _first[row])
                change += cost - _first[row];
            else if (_served[row] >= 0)
                losses[_served[row]] += Math.Min(cost, _second[row]) - _first[row];
        }

        if (place >= 0)
            return new Move(-1, place, losses[place]);
        int cheapest = losses.Length == 0 ? -1 : Array.IndexOf(losses, losses.Min());
        return countIsFree && (cheapest < 0 || losses[cheapest] >= 0) ? new Move(site, -1, change)
            : cheapest < 0 ? default
            : new Move(site, cheapest, change + losses[cheapest]);
    }

    private bool Apply(Move move)
    {
        if (!(move.Change < -1e-12 * _total))
            return false;
        if (move.ClosedPlace >= 0)
            _open.RemoveAt(move.ClosedPlace);
        if (move.Opened >= 0)
            _open.Add(move.Opened);
        _open.Sort();
        Reassign();
        return true;
    }

    private void Reassign()
    {
        NearRows near = _problem.Space.Near(_problem.Points, [.. _open], null, 2, 2, _context);
        for (int row = 0; row < _first.Length; row++)
        {
            (_first[row], _second[row]) = (
                _problem.CostAt(row, near.At(row, 0)),
                _problem.CostAt(row, near.At(row, 1))
            );
            _served[row] = near.Start[row] < near.Start[row + 1] ? near.Site[near.Start[row]] : -1;
        }

        _total = Sum.Of(_first) + _open.Sum(site => _setup.Table.FixedCosts[site]);
    }

    /// <summary>A site to open and the place of one to close, either of which may be -1.</summary>
    private readonly record struct Move(int Opened, int ClosedPlace, double Change);
}
