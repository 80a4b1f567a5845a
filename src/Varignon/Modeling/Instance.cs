using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Modeling;

/// <summary>A problem that has been checked, with its defaults filled in.</summary>
internal sealed class Instance
{
    private readonly Geometry? _geometry;
    private readonly Routes? _routes;
    private readonly RoadLayout? _roads;

    // The sites that a matrix or an edge list knows.
    private readonly IdIndex? _knownSites;

    // With a matrix or a network, each point's row or node in it.
    private readonly int[] _pointKeys = [];

    /// <summary>On roads, sites that are to be priced beside the problem's own must be <paramref name="given"/> here.</summary>
    public Instance(Problem problem, SiteList? given = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        HasLoadLimits =
            problem.HasLoadLimits
            || (problem is { Candidates: null, Objective: not Objective.AntiCentrum } && given?.HasLoadLimits == true);
        ProblemRules.Check(problem);
        Require.That(
            !problem.Split || HasLoadLimits,
            "--split has no effect without a capacity or a least load; leave it out."
        );
        Problem = problem;
        Weights = EffectiveWeights(problem);
        UnavoidableCost =
            (
                ExistingCount == 0
                    ? 0
                    : Enumerable.Range(0, ExistingCount).Sum(site => problem.Existing!.DataOf(site, problem).FixedCost)
            ) + LoadCost(Sum.Of(Demand.LoadArray));
        Area? within = problem.Within ?? (KeepsToHull(problem) ? Area.HullOf(Demand.Places!) : null);
        Region = problem.Forbidden is null && within is null ? null : new Region(within, problem.Forbidden);
        double scale = 1;
        if (problem.Matrix is { } matrix)
        {
            (_pointKeys, _knownSites) = (
                matrix.Points.FindAll(Demand.Ids, "the demand", "the points of --matrix"),
                matrix.Sites
            );
        }
        else if (problem.Network?.Roads is RoadMap map)
        {
            (scale, Unit) = map.IsTime ? (1, "min") : PerKilometre(problem.Units);
            _roads = new RoadLayout(map, problem, problem.Spacing / scale, given, Warnings);
            (_routes, _pointKeys) = (
                new Routes(_roads.Nodes, _roads.Edges, problem.Direction ?? Direction.ToSite),
                _roads.PointNodes
            );
        }
        else if (problem.Network is { } network)
        {
            Network fine = problem.Spacing is { } spacing ? network.Subdivided(spacing) : network;
            (_routes, _knownSites) = (
                new Routes(fine.Nodes.Count, fine.Edges, problem.Direction ?? Direction.ToSite),
                fine.Nodes
            );
            _pointKeys = network.Nodes.FindAll(Demand.Ids, "the demand", "the nodes of --network");
        }
        else
        {
            Places places = Demand.Places!;
            _geometry = Geometry.For(problem.Distance, places);
            Positions = _geometry.Embed(places);
            if (_geometry.IsSphere)
                (scale, Unit) = (
                    Geometry.EarthRadiusKm * PerKilometre(problem.Units).Scale,
                    PerKilometre(problem.Units).Name
                );
            if (places.IsGeographic && !_geometry.IsSphere)
                Warnings.Add(
                    $"--distance {_geometry.Kind.ToString().ToLowerInvariant()} treats degrees as a flat grid, which stretches east and west. Leave it out for true distances."
                );
        }

        Ruler = new Ruler(
            problem.Circuity * scale,
            problem.Round,
            problem.MaxDistance * (1 + Tolerances.Reach) ?? double.PositiveInfinity
        );
    }

    public Problem Problem { get; }

    /// <summary>Whether any site has a load limit, be it one of the problem or one that is given to be priced.</summary>
    public bool HasLoadLimits { get; }

    public Demand Demand => Problem.Demand;

    /// <summary>The weights after the weighting and the least weight: what distance is multiplied by.</summary>
    public double[] Weights { get; }

    /// <summary>Whether distances come from coordinates, and not from a matrix or a network.</summary>
    public bool HasGeometry => _geometry is not null;

    public Geometry Geometry => _geometry!;

    /// <summary>The demand's positions, if it has a geometry.</summary>
    public double[] Positions { get; } = [];

    public Ruler Ruler { get; }

    /// <summary>For the objectives that may leave points unserved, how far a site serves.</summary>
    public double? CoverRadius => Problem.Radius * (1 + Tolerances.Reach);

    /// <summary>The weight that the fewest sites must cover, less an allowance for rounding.</summary>
    public double WeightToCover => (Problem.Share ?? 1) * Sum.Of(Weights) * (1 - 1e-11);

    /// <summary>Where new sites may stand; null if everywhere.</summary>
    public Region? Region { get; }

    public string? Unit { get; }

    public List<string> Warnings { get; } = [];

    public int ExistingCount => Problem.Existing?.Count ?? 0;

    /// <summary>Whether the sites' coordinates are latitude and longitude.</summary>
    public bool IsGeographic => (Problem.Candidates?.Places ?? Demand.Places)?.IsGeographic == true;

    public bool IsListed => !HasGeometry || Problem.Candidates is not null;

    /// <summary>Whether a site's cost per unit falls with its load, so that the nearest site need not be the cheapest.</summary>
    public bool IsConcave => Problem.UnitCostExponent < 1;

    /// <summary>What every plan pays: the existing sites, and the load as if one site had it all, which is exact unless costs are concave.</summary>
    public double UnavoidableCost { get; }

    /// <summary>The most that rounding distances can take off the objective.</summary>
    public double RoundingLoss =>
        Problem.Round is null
            ? 0
            : (Problem.Round == Rounding.Floor ? 1 : 0.5) * Problem.DistanceCost * Sum.Of(Weights);

    /// <summary>The sites that a matrix or a network knows.</summary>
    public SiteList KnownSites => _roads?.Candidates ?? new SiteList(null, _knownSites!.Ids);

    public bool IsOnRoads => _roads is not null;

    /// <summary>Whether new sites, without an area of their own, stay in the demand's convex hull.</summary>
    public static bool KeepsToHull(Problem problem) =>
        problem is { Objective: Objective.AntiCentrum, IsAnywhere: true, Demand.Places.Dimensions: 2 };

    /// <summary>What a site pays for its load.</summary>
    public double LoadCost(double load) =>
        Problem.UnitCost * (IsConcave ? Math.Pow(Math.Max(0, load), Problem.UnitCostExponent) : load);

    /// <summary>A distance with its unit, for a message.</summary>
    public string Say(double distance) => Unit is null ? $"{distance:G7}" : $"{distance:G7} {Unit}";

    /// <summary>The positions of sites that the user gave under this option.</summary>
    public double[] Embed(SiteList? sites, string option)
    {
        if (sites is null || sites.Count == 0)
            return [];
        Places demand = Demand.Places!;
        Require.That(
            sites.Places is not null,
            $"The sites of {option} have no coordinates; give them {demand.Kind}, like the demand."
        );
        Require.That(
            sites.Places.IsGeographic == demand.IsGeographic && sites.Places.Dimensions == demand.Dimensions,
            $"The sites of {option} have {sites.Places.Kind}, but the demand has {demand.Kind}; give both the same kind of coordinates."
        );
        return Geometry.Embed(sites.Places);
    }

    /// <summary>The columns or nodes of sites that the user gave under this option.</summary>
    public int[] Identify(SiteList? sites, string option) =>
        sites is null
            ? []
            : _roads?.NodesOf(sites, option)
                ?? _knownSites!.FindAll(
                    sites.Ids,
                    option,
                    Problem.Matrix is null ? "the nodes of --network" : "the sites of --matrix"
                );

    /// <summary>The distances to distinct columns or nodes.</summary>
    public Space SpaceTo(int[] sites, Ruler ruler, SearchContext context) =>
        Problem.Matrix is { } matrix
            ? MatrixSpace.Of(matrix, _pointKeys, sites, ruler, context)
            : new NetworkSpace(_routes!, _pointKeys, sites, ruler).Quickest(context);

    /// <summary>For a message on what cannot be reached: how a network falls apart, if it does.</summary>
    public string DisconnectedParts()
    {
        int[] firsts = _routes is null
            ? []
            : [.. Arrays.Range(Demand.Count).DistinctBy(point => _routes.PartOf[_pointKeys[point]])];
        return firsts.Length < 2
            ? ""
            : $" The demand lies in {firsts.Length:N0} parts of the network that do not all reach each other, such as those of '{Demand.Ids[firsts[0]]}' and '{Demand.Ids[firsts[1]]}'.";
    }

    private static (double Scale, string Name) PerKilometre(LengthUnit? unit) =>
        unit switch
        {
            LengthUnit.Miles => (1 / 1.609344, "mi"),
            LengthUnit.Metres => (1000, "m"),
            _ => (1, "km"),
        };

    private static double[] EffectiveWeights(Problem problem)
    {
        double[] weights = problem.Demand.WeightArray;
        if (problem.Weighting != Weighting.Linear || problem.MinWeight > 0)
            weights = Array.ConvertAll(weights, weight =>
                weight < problem.MinWeight ? 0 : problem.Weighting.Apply(weight)
            );
        double most = weights.Max();
        Require.That(
            most <= Require.Largest,
            $"--weighting {problem.Weighting} makes a weight of {most}, above the limit of 1e30; use a milder weighting or smaller weights."
        );
        if (most > 0)
            return weights;
        double heaviest = problem.Demand.WeightArray.Max();
        throw new InvalidInputException(
            heaviest == 0
                ? "Every weight is 0, so every plan is as good as any other; choose another --weight column, or --weight none."
            : heaviest < problem.MinWeight
                ? $"--min-weight {problem.MinWeight} leaves no point: the heaviest weighs {heaviest}."
            : $"--weighting {problem.Weighting} makes every weight 0 (the heaviest is {heaviest}); use another weighting."
        );
    }
}
