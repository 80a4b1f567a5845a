using System.Runtime.CompilerServices;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// Bounds the greatest gain of any place by geometric branch and bound. Boxes are halved until each one's ceiling is
/// within a tolerance of the floor, or of the best place in its patch. A <em>patch</em> is a box that is small beside
/// the radii around it. Patches are searched independently, so the result does not depend on the threads.
/// </summary>
internal sealed class PeakSearch : IMetricUser<Peaks>
{
    /// <summary>The priority of a task that is not to be halved. All others have a priority of at most 0.</summary>
    private const double Undivided = 1;

    private static readonly PeakSearchParameters Parameters = PeakSearchParameters.Default;

    private readonly PointSet _points;
    private readonly double[] _radii;
    private readonly double _floor;
    private readonly double _tolerance;
    private readonly double _workPerTask;
    private readonly SearchContext _context;
    private readonly SearchContext _untilHurried;
    private readonly SearchContext _untilLate;

    private PeakSearch(PointSet points, double[] radii, double floor, double tolerance, SearchContext context)
    {
        _points = points;
        _radii = radii;
        _floor = floor;
        _tolerance = tolerance;
        _workPerTask = Parameters.BaseWork + Parameters.WorkPerPoint * points.Count;
        _context = context;
        _untilHurried = context.Within(Parameters.HurriedTime * context.SecondsLeft);
        _untilLate = context.Within(Parameters.LateTime * context.SecondsLeft);
    }

    /// <summary>Finds a ceiling on the gain, and the places that rise above the floor.</summary>
    /// <param name="points">In one or two dimensions, or on the sphere.</param>
    /// <param name="radii">One per point.</param>
    /// <param name="floor">A gain that some place is known to reach.</param>
    /// <param name="tolerance">How far the ceiling may stay above the greatest gain.</param>
    /// <param name="context">As its time runs out the tolerance widens. The ceiling is then looser, but valid.</param>
    public static Peaks Run(PointSet points, double[] radii, double floor, double tolerance, SearchContext context)
    {
        Peaks peaks = Metrics.Dispatch(points.Geometry, new PeakSearch(points, radii, floor, tolerance, context));

        // On a wide plateau the work runs out in one corner. A looser search that ends is then the better one.
        for (int retry = 0; retry < Parameters.Retries && peaks.RanOutOfWork; retry++)
        {
            tolerance *= Parameters.RetryWidening;
            peaks = Metrics.Dispatch(points.Geometry, new PeakSearch(points, radii, floor, tolerance, context));
        }

        return peaks;
    }

    public Peaks Use<TMetric>()
        where TMetric : struct, IMetric
    {
        var firstWalk = new Walk<TMetric>(this);
        Subtree<TMetric>?[] subtrees = Divide(firstWalk);
        var outcomes = new Outcome[subtrees.Length];
        _context.For(subtrees.Length, k =>
        {
            outcomes[k] = new Walk<TMetric>(this).Finish(subtrees[k]!);

            // Each subtree may hold a large copy of the discs, which can now be collected.
            subtrees[k] = null;
        });
        return Combine(firstWalk.Ceiling, outcomes);
    }

    /// <summary>Halves the boxes that most discs reach, until there are tasks for all threads.</summary>
    private Subtree<TMetric>[] Divide<TMetric>(Walk<TMetric> walk)
        where TMetric : struct, IMetric
    {
        var queue = new PriorityQueue<Subtree<TMetric>, double>();
        var allDiscs = Discs<TMetric>.Of(_points, _radii);
        foreach (Box root in Box.Around(_points))
            Enqueue(root, allDiscs);

        while (queue.Count < Parameters.Tasks && queue.TryPeek(out _, out double priority) && priority < Undivided)
        {
            Subtree<TMetric> largest = queue.Dequeue();
            (Box first, Box second) = largest.Survey.Box.Halves();
            Enqueue(first, largest.Discs);
            Enqueue(second, largest.Discs);
        }

        var subtrees = new Subtree<TMetric>[queue.Count];
        for (int k = 0; k < subtrees.Length; k++)
            subtrees[k] = queue.Dequeue();
        return subtrees;

        void Enqueue(Box box, Discs<TMetric> discs)
        {
            MarkedSurvey marked = walk.Look(box, discs, slot: 0);
            BoxSurvey survey = marked.Survey;
            if (survey.Ceiling <= _floor + _tolerance)
            {
                walk.Leave(survey);
                return;
            }

            Discs<TMetric> reaching = Narrowed(discs, marked, new Discs<TMetric>());
            queue.Enqueue(new Subtree<TMetric>(survey, reaching), IsPatch(survey) ? Undivided : -survey.Reaching);
        }
    }

    private Peaks Combine(double ceiling, Outcome[] outcomes)
    {
        List<Peak> found = [];
        bool ranOutOfWork = false;
        foreach (Outcome outcome in outcomes)
        {
            ceiling = Math.Max(ceiling, outcome.Ceiling);
            found.AddRange(outcome.Found);
            ranOutOfWork |= outcome.RanOutOfWork;
        }

        int dims = _points.Dims;
        var places = new double[found.Count * dims];
        var gains = new double[found.Count];
        Span<double> centre = stackalloc double[Box.Axes];
        Span<double> offsets = stackalloc double[Box.Corners * Box.Axes];
        for (int k = 0; k < found.Count; k++)
        {
            found[k].Box.Describe(centre, offsets);
            centre[..dims].CopyTo(places.AsSpan(k * dims));
            gains[k] = found[k].Gain;
        }

        return new Peaks(ceiling, places, gains, ranOutOfWork);
    }

    /// <summary>
    /// The tolerance widens as time runs out. A search that simply stopped would leave boxes of any size, and so a
    /// ceiling of any height.
    /// </summary>
    private double CurrentTolerance()
    {
        if (!_untilHurried.Stopped)
            return _tolerance;

        double shareOfFloor = Parameters.HurriedTolerance;
        if (_context.Stopped)
            shareOfFloor = Parameters.OvertimeTolerance;
        else if (_untilLate.Stopped)
            shareOfFloor = Parameters.LateTolerance;
        return Math.Max(_tolerance, _floor * shareOfFloor);
    }

    /// <summary>Whether a box is small beside the radii around it, or cannot become any smaller.</summary>
    private static bool IsPatch(in BoxSurvey survey) =>
        survey.Size <= Parameters.PatchShare * survey.MeanRadius || !survey.Box.CanSplit;

    /// <summary>
    /// Discs that include all that reach a box: a copy in <paramref name="storage"/> if that drops enough of them.
    /// </summary>
    private static Discs<TMetric> Narrowed<TMetric>(Discs<TMetric> discs, in MarkedSurvey box, Discs<TMetric> storage)
        where TMetric : struct, IMetric
    {
        if (box.Survey.Reaching > Parameters.CopyShare * discs.Count)
            return discs;
        storage.Select(discs, box.Marks, box.Survey.Reaching);
        return storage;
    }

    /// <summary>A box, and the gain at its centre.</summary>
    private readonly record struct Peak(Box Box, double Gain);

    /// <summary>A box's survey, and the marks of the discs that may reach it.</summary>
    private readonly record struct MarkedSurvey(BoxSurvey Survey, byte[] Marks);

    /// <summary>A box that one task searches, with discs that include all that reach it.</summary>
    private sealed record Subtree<TMetric>(BoxSurvey Survey, Discs<TMetric> Discs)
        where TMetric : struct, IMetric;

    /// <summary>What one task found.</summary>
    private sealed record Outcome(double Ceiling, List<Peak> Found, bool RanOutOfWork);

    /// <summary>One task's depth-first search, with its scratch space by depth.</summary>
    private sealed class Walk<TMetric>(PeakSearch search)
        where TMetric : struct, IMetric
    {
        private readonly List<Discs<TMetric>> _discsByDepth = [];
        private readonly List<byte[]> _marksBySlot = [];
        private readonly List<Peak> _found = [];
        private Peak _bestInPatch;
        private double _work;

        /// <summary>The highest ceiling of the boxes left so far.</summary>
        public double Ceiling { get; private set; }

        private bool RanOutOfWork => _work > search._workPerTask;

        public Outcome Finish(Subtree<TMetric> subtree)
        {
            Search(subtree.Survey, subtree.Discs, depth: 0, inPatch: false);
            return new Outcome(Ceiling, _found, RanOutOfWork);
        }

        /// <summary>Surveys a box. The marks stay valid until the same slot is used again.</summary>
        public MarkedSurvey Look(Box box, Discs<TMetric> discs, int slot)
        {
            while (_marksBySlot.Count <= slot)
                _marksBySlot.Add([]);
            int blocks = DiscBlock.BlocksFor(discs.Count);
            if (_marksBySlot[slot].Length < blocks)
                _marksBySlot[slot] = new byte[blocks];

            _work += discs.Count + Parameters.WorkPerBox;
            byte[] marks = _marksBySlot[slot];
            return new MarkedSurvey(discs.Look(box, marks), marks);
        }

        /// <summary>Every box that is not halved must be left this way, or the ceiling would be false.</summary>
        public void Leave(in BoxSurvey survey) => Ceiling = Math.Max(Ceiling, survey.Ceiling);

        private void Search(in BoxSurvey survey, Discs<TMetric> discs, int depth, bool inPatch)
        {
            bool opensPatch = !inPatch && IsPatch(survey);
            if (opensPatch)
            {
                _bestInPatch = new Peak(survey.Box, survey.CentreGain);
                inPatch = true;
            }

            search._context.ThrowIfOverdue();
            if (IsSettled(survey, inPatch) || !survey.Box.CanSplit || MustStop(inPatch))
                Leave(survey);
            else
                SearchHalves(survey.Box, discs, depth, inPatch);

            if (opensPatch && _bestInPatch.Gain > search._floor)
                _found.Add(_bestInPatch);
        }

        /// <summary>The half with the better centre goes first, since what it finds may settle the other.</summary>
        private void SearchHalves(Box box, Discs<TMetric> discs, int depth, bool inPatch)
        {
            (Box first, Box second) = box.Halves();
            MarkedSurvey better = Look(first, discs, slot: 2 * depth);
            MarkedSurvey worse = Look(second, discs, slot: 2 * depth + 1);
            if (worse.Survey.CentreGain > better.Survey.CentreGain)
                (better, worse) = (worse, better);
            if (inPatch && better.Survey.CentreGain > _bestInPatch.Gain)
                _bestInPatch = new Peak(better.Survey.Box, better.Survey.CentreGain);

            if (_discsByDepth.Count == depth)
                _discsByDepth.Add(new Discs<TMetric>());
            SearchHalf(better, discs, depth, inPatch);
            SearchHalf(worse, discs, depth, inPatch);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void SearchHalf(in MarkedSurvey half, Discs<TMetric> discs, int depth, bool inPatch)
        {
            if (IsSettled(half.Survey, inPatch))
                Leave(half.Survey);
            else
                Search(half.Survey, Narrowed(discs, half, _discsByDepth[depth]), depth + 1, inPatch);
        }

        private bool IsSettled(in BoxSurvey survey, bool inPatch)
        {
            double best = inPatch ? Math.Max(search._floor, _bestInPatch.Gain) : search._floor;
            double rise = best - search._floor;
            return survey.Ceiling <= best + Math.Max(search.CurrentTolerance(), Parameters.RiseTolerance * rise);
        }

        /// <summary>When time is up, large boxes are still halved, unless the search was cancelled.</summary>
        private bool MustStop(bool inPatch)
        {
            if (RanOutOfWork)
                return true;
            return search._context.Stopped && (inPatch || search._context.Cancelled);
        }
    }
}
