using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Compilation;

/// <summary>Distances to numbered columns or nodes. A site's key is that number.</summary>
internal abstract class NumberedDistances : DistanceSource
{
    public sealed override double[] KeysOf(SiteList sites, Phrase role) =>
        sites.Count == 0 ? [] : Array.ConvertAll(NumbersOf(sites, role), number => (double)number);

    public sealed override Space SpaceTo(double[] keys, Ruler ruler, SearchContext context)
    {
        int[] numbers = Array.ConvertAll(keys, key => (int)key);
        int[] distinct = [.. numbers.Distinct()];
        Space space = SpaceToDistinct(distinct, ruler, context);
        if (distinct.Length == numbers.Length)
            return space;
        return new TwinSpace(space, Arrays.Pick(Arrays.IndexOfEach(distinct, distinct.Max() + 1), numbers));
    }

    protected abstract int[] NumbersOf(SiteList sites, Phrase role);

    protected abstract Space SpaceToDistinct(int[] numbers, Ruler ruler, SearchContext context);
}

/// <summary>Distances from a table, whose rows and columns are matched by id.</summary>
internal sealed class MatrixDistances(CostMatrix matrix, Demand demand) : NumberedDistances
{
    private readonly int[] _rows = matrix.Points.FindAll(demand.Ids, "the demand", $"the points of {Property.Matrix}");

    public override SiteList OwnSites => new(places: null, matrix.SiteIds);

    protected override int[] NumbersOf(SiteList sites, Phrase role) =>
        matrix.Sites.FindAll(sites.Ids, role, $"the sites of {Property.Matrix}");

    protected override Space SpaceToDistinct(int[] numbers, Ruler ruler, SearchContext context) =>
        MatrixSpace.Of(matrix, _rows, numbers, ruler, context);
}

/// <summary>Shortest paths between the nodes of a graph.</summary>
internal abstract class PathDistances : NumberedDistances
{
    protected abstract Routes Routes { get; }

    protected abstract int[] PointNodes { get; }

    public override int[] PointOfEachPart() =>
        [.. Arrays.Range(PointNodes.Length).DistinctBy(point => Routes.ComponentOf[PointNodes[point]])];

    protected override Space SpaceToDistinct(int[] numbers, Ruler ruler, SearchContext context) =>
        new NetworkSpace(Routes, PointNodes, numbers, ruler).TabulateIfSmall(context);
}

/// <summary>Shortest paths along a list of edges, whose nodes are matched by id.</summary>
internal sealed class NetworkDistances : PathDistances
{
    private readonly IdIndex _nodes;

    public NetworkDistances(Network network, Problem problem)
    {
        Network fine = problem.Spacing is { } spacing ? network.Subdivided(spacing) : network;
        _nodes = fine.Nodes;
        Routes = new Routes(_nodes.Count, fine.Edges, problem.Direction ?? Direction.ToSite);
        PointNodes = network.Nodes.FindAll(problem.Demand.Ids, "the demand", Among);
    }

    public override SiteList OwnSites => new(places: null, _nodes.Ids);

    protected override Routes Routes { get; }

    protected override int[] PointNodes { get; }

    private static Phrase Among => $"the nodes of {Property.Network}";

    protected override int[] NumbersOf(SiteList sites, Phrase role) => _nodes.FindAll(sites.Ids, role, Among);
}
