using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>The outcome of a <see cref="PeakSearch"/>.</summary>
/// <param name="Ceiling">No place gains more.</param>
/// <param name="Places">The best place found in each patch that rises above the floor.</param>
/// <param name="Gains">What each of them gains.</param>
/// <param name="RanOutOfWork">Whether boxes were left unsettled for that reason.</param>
internal sealed record Peaks(double Ceiling, double[] Places, double[] Gains, bool RanOutOfWork);

/// <summary>
/// Bounds the greatest gain of any place by halving boxes, until each one's ceiling is within a tolerance of a floor or
/// of the best place in its patch. Patches are searched apart, so the result does not depend on the threads.
/// </summary>
/// <param name="points">In one or two dimensions, or on the sphere.</param>
/// <param name="radii">One per point.</param>
/// <param name="floor">A gain that some place is known to reach.</param>
/// <param name="tolerance">How far the ceiling may stay above the greatest gain.</param>
/// <param name="mostWork">Discs looked at, per box of the first few hundred, after which boxes are left as they are.</param>
/// <param name="context">As its time runs out the tolerance widens: the ceiling is then looser, but valid.</param>
internal sealed class PeakSearch(
    PointSet points,
    double[] radii,
    double floor,
    double tolerance,
    double mostWork,
    SearchContext context
) : IMetricUser<Peaks>
{
    /// <summary>A patch is a box this much smaller than the radii around it.</summary>
    private const double PatchShare = 0.1;

    private readonly double _floor = floor,
        _tolerance = tolerance,
        _mostWork = mostWork;
    private readonly SearchContext _context = context,
        _halfTime = context.Within(0.5 * context.SecondsLeft),
        _lateTime = context.Within(0.8 * context.SecondsLeft);

    public Peaks Run() => Metrics.Dispatch(points.Geometry, this);

    public Peaks Use<TMetric>()
        where TMetric : struct, IMetric
    {
        // The boxes that most discs reach are halved first, until there are tasks for all threads.
        var all = Discs<TMetric>.Of(points, radii);
        var top = new Walk<TMetric>(this);
        var tasks = new PriorityQueue<Start<TMetric>, double>();
        void Add(Box box, Discs<TMetric> discs)
        {
            (Survey survey, byte[] marks) = top.Look(box, discs, 0);
            var own = new Discs<TMetric>();
            if (survey.Ceiling <= _floor + _tolerance)
                top.Leave(survey);
            else
                tasks.Enqueue(
                    new(survey, Walk<TMetric>.Narrowed(discs, marks, survey, own)),
                    IsPatch(survey) || !box.CanSplit ? 1 : -survey.Reaching
                );
        }

        foreach (Box root in Box.Around(points))
            Add(root, all);
        while (tasks.Count < 48 && tasks.TryPeek(out _, out double priority) && priority <= 0)
        {
            (Survey survey, Discs<TMetric> discs) = tasks.Dequeue();
            Add(survey.Box.Halves().First, discs);
            Add(survey.Box.Halves().Second, discs);
        }

        var starts = new Start<TMetric>[tasks.Count];
        for (int k = 0; k < starts.Length; k++)
            starts[k] = tasks.Dequeue();
        var walks = new Walk<TMetric>[starts.Length];
        _context.For(starts.Length, k =>
        {
            (walks[k] = new Walk<TMetric>(this)).Search(starts[k].Survey, starts[k].Discs, 0, inPatch: false);
            walks[k].Release();
            starts[k] = null!;
        });
        List<Peak> found = [.. walks.SelectMany(walk => walk.Found)];
        (double[] places, double[] gains, double ceiling) = (
            new double[found.Count * points.Dims],
            new double[found.Count],
            top.Ceiling
        );
        foreach (Walk<TMetric> walk in walks)
            ceiling = Math.Max(ceiling, walk.Ceiling);
        Span<double> centre = stackalloc double[3],
            offsets = stackalloc double[12];
        for (int k = 0; k < found.Count; k++)
        {
            gains[k] = found[k].Gain;
            found[k].Box.Describe(centre, offsets);
            centre[..points.Dims].CopyTo(places.AsSpan(k * points.Dims));
        }

        return new Peaks(ceiling, places, gains, walks.Any(walk => walk.RanOutOfWork));
    }

    /// <summary>A search that just stopped would leave boxes of any size, and so a ceiling of any height.</summary>
    private double Tolerance =>
        !_halfTime.Stopped
            ? _tolerance
            : Math.Max(
                _tolerance,
                _floor
                    * (
                        _context.Stopped ? 0.5
                        : _lateTime.Stopped ? 0.1
                        : 0.02
                    )
            );

    private static bool IsPatch(Survey survey) => survey.Size <= PatchShare * survey.MeanRadius;

    private sealed record Peak(Box Box, double Gain);

    private sealed record Start<TMetric>(Survey Survey, Discs<TMetric> Discs)
        where TMetric : struct, IMetric;

    /// <summary>One thread's depth-first search, with its scratch space by depth.</summary>
    private sealed class Walk<TMetric>(PeakSearch search)
        where TMetric : struct, IMetric
    {
        private readonly List<Discs<TMetric>> _discs = [];
        private readonly List<byte[]> _marks = [];
        private (Box Box, double Gain) _best;
        private double _work;

        public double Ceiling { get; private set; }

        public bool RanOutOfWork => _work > search._mostWork;

        public List<Peak> Found { get; } = [];

        /// <summary>Copying is worth it only when it drops a good part.</summary>
        public static Discs<TMetric> Narrowed(Discs<TMetric> discs, byte[] marks, Survey survey, Discs<TMetric> room)
        {
            if (survey.Reaching > 0.8 * discs.Count)
                return discs;
            room.Select(discs, marks, survey.Reaching);
            return room;
        }

        public (Survey Survey, byte[] Marks) Look(Box box, Discs<TMetric> discs, int slot)
        {
            while (_marks.Count <= slot)
                _marks.Add([]);
            if (_marks[slot].Length <= discs.Count / 4)
                _marks[slot] = new byte[discs.Count / 4 + 1];
            _work += discs.Count + 50;
            return (discs.Look(box, _marks[slot]), _marks[slot]);
        }

        public void Leave(Survey survey) => Ceiling = Math.Max(Ceiling, survey.Ceiling);

        public void Release()
        {
            _discs.Clear();
            _marks.Clear();
        }

        public void Search(Survey survey, Discs<TMetric> discs, int depth, bool inPatch)
        {
            bool opensPatch = !inPatch && (IsPatch(survey) || !survey.Box.CanSplit);
            if (opensPatch)
                _best = (survey.Box, survey.Centre);
            inPatch |= opensPatch;
            search._context.ThrowIfOverdue();
            if (
                IsSettled(survey, inPatch)
                || !survey.Box.CanSplit
                || RanOutOfWork
                || (search._context.Stopped && (inPatch || search._context.Cancelled))
            )
            {
                Leave(survey);
            }
            else
            {
                (Box first, Box second) = survey.Box.Halves();
                (Survey Survey, byte[] Marks) a = Look(first, discs, 2 * depth),
                    b = Look(second, discs, 2 * depth + 1);
                if (b.Survey.Centre > a.Survey.Centre)
                    (a, b) = (b, a);
                if (inPatch && a.Survey.Centre > _best.Gain)
                    _best = (a.Survey.Box, a.Survey.Centre);
                if (_discs.Count == depth)
                    _discs.Add(new());
                foreach ((Survey half, byte[] marks) in (ReadOnlySpan<(Survey, byte[])>)[a, b])
                {
                    if (IsSettled(half, inPatch))
                        Leave(half);
                    else
                        Search(half, Narrowed(discs, marks, half, _discs[depth]), depth + 1, inPatch);
                }
            }

            if (opensPatch && _best.Gain > search._floor)
                Found.Add(new(_best.Box, _best.Gain));
        }

        /// <summary>A patch far above the floor will be seen again with better radii, so it is not worth pinning down.</summary>
        private bool IsSettled(Survey survey, bool inPatch)
        {
            double best = inPatch ? Math.Max(search._floor, _best.Gain) : search._floor;
            return survey.Ceiling <= best + Math.Max(search.Tolerance, 0.15 * (best - search._floor));
        }
    }
}
