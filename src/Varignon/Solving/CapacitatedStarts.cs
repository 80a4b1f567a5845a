using Varignon.Algorithms;
using Varignon.Algorithms.Capacitated;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>First sites for a <see cref="CapacitatedSolver"/>, and what it falls back on when they lead to no feasible plan.</summary>
internal sealed class CapacitatedStarts(DemandLevel ground, Rng rng)
{
    private readonly Instance _instance = ground.Instance;
    private readonly DiscreteLevel? _listed = ground as DiscreteLevel;
    private readonly ContinuousLevel? _anywhere = ground as ContinuousLevel;
    private int? _most;

    public Impossibility Impossibility => field ??= new(_instance, _listed?.Table, Count);

    private Facility[] Existing => field ??= ground.Existing;

    private int? Count =>
        _instance.Problem.Count is { } asked
            ? Math.Min(asked, _most ??= _listed?.Table.Count ?? SiteTables.MostSites(_instance, SearchContext.Serial))
            : null;

    /// <summary>The plan without the limits, the user's start, and sites with equal loads; each with the right count, and room for the load if there is any.</summary>
    public Facility[][] All(Solution relaxed, SiteList? start, SearchContext context)
    {
        int[] fresh = relaxed.Open[Existing.Length..];
        Facility[] first = Fit(
            _listed is not null
                ? Array.ConvertAll(fresh, _listed.At)
                : At(
                    PointSet.Gather(
                        ((CoordinateSpace)relaxed.Table.Space).SitePositions,
                        _instance.Geometry.Dims,
                        fresh
                    )
                ),
            relaxed.Open.Length
        );
        List<Facility[]> starts = [first];
        if (start is not null)
            starts.Add(
                Fit(
                    _listed is not null
                        ? Array.ConvertAll(
                            SiteTables.Locate(_instance, _listed.Table, start, "--start", false, context),
                            _listed.At
                        )
                        : At(_instance.Embed(start, "--start")),
                    1
                )
            );
        if (_instance.Problem.HasLoadLimits && _instance.HasGeometry && first.Length > Existing.Length)
            starts.Add(Fit(At(EqualLoads(first.Length - Existing.Length)), first.Length));
        return [.. starts];
    }

    /// <summary>A layout whose loads are within their limits, if trying all ways finds one. Throws if that, or the points' distances, prove that there is none.</summary>
    public Layout? Exhaust(SearchContext context)
    {
        if (_anywhere is not null && _instance.Ruler.IsLimited)
        {
            Facility[] covering = Reachability.Cover(ground, Count - Existing.Length ?? int.MaxValue, context);
            if (ground.Allocate(Fit(covering, 1), null, null, context) is { IsFeasible: true } reached)
                return reached;
        }

        if (Impossibility.Exhaust(context) is not var (open, sites))
            return null;
        Facility[] facilities = Array.ConvertAll(open, site =>
            site < Existing.Length
                ? Existing[site]
                : _listed?.At(site)
                    ?? _anywhere!.At(
                        _anywhere.Positions.AsSpan(
                            Math.Max(0, Array.IndexOf(sites!, site)) * _instance.Geometry.Dims,
                            _instance.Geometry.Dims
                        )
                    )
        );
        return sites is null
            ? ground.Allocate(facilities, null, null, context)
            : CapacitatedSearch.SingleSource(
                ground,
                facilities,
                Arrays.Pick(MatrixSpace.PlacesOf(open, open[^1] + 1), sites),
                new double[facilities.Length],
                context
            );
    }

    /// <summary>What would let the best layout found pass.</summary>
    public string Advice(Layout best, SearchContext context)
    {
        Allocation served = best.Flow.Allocation;
        double[] loads = ground.LoadsOf(best);
        List<string> changes = [];
        if (best.Flow.Distances.Any(double.IsInfinity))
        {
            (Space space, int[] sites) = ground.SpaceTo(best.Facilities);
            changes.Add(
                space is CoordinateSpace limited
                    ? $"--max-distance {Impossibility.RoundedUp(Evaluator.Distances(new CoordinateSpace(limited.Geometry, limited.PointPositions, limited.SitePositions, limited.Ruler.Unlimited), sites, served, context).Max())}"
                    : "more sites within reach"
            );
        }

        if (loads.Where((load, s) => load > best.Facilities[s].Data.Capacity).Any())
            changes.Add($"a capacity of {Impossibility.RoundedUp(loads.Max())}");
        if (loads.Where((load, s) => load < best.Facilities[s].Data.MinLoad).Any())
            changes.Add($"a least load of {Math.Floor(loads.Min())}");
        return $"The nearest miss needs {string.Join(" and ", changes)}{(NothingToSplit ? "." : "; --split may help.")}";
    }

    private bool NothingToSplit => _instance.Problem.Split || !_instance.Problem.HasLoadLimits;

    /// <summary>New sites at these positions, or at the candidates nearest to them.</summary>
    private Facility[] At(double[] positions)
    {
        if (_anywhere is not null)
            return
            [
                .. positions
                    .Chunk(_instance.Geometry.Dims)
                    .Where(position =>
                        !Existing.Any(facility => DistinctPositions.Equal(facility.Place!.Position, position))
                    )
                    .Select(position => _anywhere.At(position)),
            ];
        int[] nearest = new KdTree(_instance.Geometry, ((CoordinateSpace)_listed!.Space).SitePositions)
            .Assign(positions, SearchContext.Serial)
            .Nearest;
        return [.. nearest.Distinct().Where(site => site >= Existing.Length).Select(_listed.At)];
    }

    /// <summary>Adds sites near points drawn by load up to the count, or to <paramref name="guess"/> and enough room if it is free; then trades small sites for large.</summary>
    private Facility[] Fit(Facility[] given, int guess)
    {
        List<Facility> facilities = [.. Existing, .. given];
        HashSet<int> taken = [.. facilities.Select(facility => facility.Site)];
        Func<NearFinder>? finders = _listed?.Space.Finders(Arrays.Range(_listed.Table.Count));
        (NearFinder? finder, NearList near) = (finders?.Invoke(), new());
        bool IsShort() => facilities.Sum(facility => facility.Data.Capacity) < ground.TotalLoad;
        bool IsOver() => facilities.Sum(facility => facility.Data.MinLoad) > ground.TotalLoad;
        double[] cumulative = [.. ground.Loads];
        for (int i = 1; i < cumulative.Length; i++)
            cumulative[i] += cumulative[i - 1];
        while (
            Count is { } count
                ? facilities.Count < count
                : (facilities.Count < guess || IsShort()) && facilities.Count < (_listed?.Table.Count ?? int.MaxValue)
        )
        {
            int found = Array.BinarySearch(cumulative, rng.NextDouble() * cumulative[^1]),
                point = Math.Min(found < 0 ? ~found : found, ground.Points - 1);
            finder?.Nearest(point, 8, near);
            int site = _listed is null
                ? -1
                : near.Sites.ToArray().Concat(Enumerable.Range(0, _listed.Table.Count)).First(taken.Add);
            facilities.Add(
                _listed?.At(site)
                    ?? _anywhere!.At(
                        _anywhere.Positions.AsSpan(point * _instance.Geometry.Dims, _instance.Geometry.Dims)
                    )
            );
        }

        while (
            facilities.Count > Math.Max(1, Existing.Length)
            && (Count is { } count ? facilities.Count > count : IsOver())
        )
            facilities.RemoveAt(Existing.Length + rng.Next(facilities.Count - Existing.Length));
        if (_listed is null || !IsShort())
            return [.. facilities];
        foreach (
            Facility large in Enumerable
                .Range(0, _listed.Table.Count)
                .Where(site => !taken.Contains(site))
                .Select(_listed.At)
                .OrderBy(facility => -facility.Data.Capacity)
        )
        {
            int smallest = Enumerable
                .Range(Existing.Length, facilities.Count - Existing.Length)
                .DefaultIfEmpty(-1)
                .MinBy(s => s < 0 ? 0 : facilities[s].Data.Capacity);
            if (smallest < 0 || !IsShort() || facilities[smallest].Data.Capacity >= large.Data.Capacity)
                break;
            facilities[smallest] = large;
        }

        return [.. facilities];
    }

    /// <summary>The centres of so many boxes of equal load: the right density of sites when all are equally full.</summary>
    private double[] EqualLoads(int count)
    {
        var all = new PointSet(
            _instance.Geometry,
            _instance.Positions,
            Array.ConvertAll(ground.Loads, load => load + 1e-9 * ground.TotalLoad / ground.Points + 1e-100)
        );
        PointSet cells = all.Count > 100 * count ? new Coarsening(all, []).Cells(50 * count) : all;
        var centres = new List<double>();
        void Halve(PointSet points, int parts)
        {
            if (parts == 1 || points.Count == 1)
            {
                double[] centre = points.Mean();
                points.Geometry.Project(centre);
                centres.AddRange(centre);
                return;
            }

            (double[] low, double[] high) = points.Box();
            int axis = Arrays.Range(points.Dims).MaxBy(a => high[a] - low[a]),
                cut = 1;
            int[] order = [.. Arrays.Range(points.Count).OrderBy(i => points[i][axis])];
            for (
                double left = Sum.Of(points.Weights) * (parts / 2) / parts - points.Weights[order[0]];
                cut < order.Length - 1 && left > points.Weights[order[cut]] / 2;

            )
                left -= points.Weights[order[cut++]];
            Halve(points.Subset(order.AsSpan(0, cut)), parts / 2);
            Halve(points.Subset(order.AsSpan(cut)), parts - parts / 2);
        }

        Halve(cells, count);
        return [.. centres];
    }
}
