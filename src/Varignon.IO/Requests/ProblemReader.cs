using NetTopologySuite.Geometries;
using Varignon.IO.Columns;
using Varignon.IO.Formats;
using Varignon.IO.Geography;
using Varignon.IO.Matrices;

namespace Varignon.IO.Requests;

/// <summary>Reads what the files of a request hold of its problem: demand, distances, sites and areas.</summary>
internal sealed class ProblemReader(RequestFiles files)
{
    /// <summary>The settings that only make sense for a table of demand points.</summary>
    private static readonly Setting[] DemandTableSettings =
    [
        Settings.X,
        Settings.Lat,
        Settings.Coordinates,
        Settings.Location,
        Settings.Weight,
        Settings.Load,
        Settings.Sheet,
        Settings.Layer,
        Settings.PolygonPoint,
        Settings.AxisOrder,
        Settings.Radians,
        Settings.Join,
        Settings.Spread,
    ];

    /// <summary>The settings that need a matrix.</summary>
    private static readonly Setting[] MatrixSettings =
    [
        Settings.MatrixColumns,
        Settings.MatrixRows,
        Settings.MatrixIds,
    ];

    /// <summary>The settings for what a benchmark file brings itself: its points and its distances.</summary>
    private static readonly Setting[] NotForBenchmarks =
    [
        .. DemandTableSettings,
        .. MatrixSettings,
        Settings.Id,
        Settings.Matrix,
        Settings.Network,
        Settings.Travel,
    ];

    private Request Request => files.Request;

    /// <summary>Reads the files of the problem. A plan file lists its inputs in this order.</summary>
    public Problem Read()
    {
        string? format = Request[Settings.Format]?.ToLowerInvariant();
        Problem problem = format is not null && OrLibrary.Names.Contains(format) ? ReadBenchmark(format) : ReadTables();
        problem = problem with
        {
            Forbidden = ReadArea(Settings.Forbidden, problem.Demand),
            Within = ReadArea(Settings.Within, problem.Demand),
        };
        WarnIfNothingIsPlaced();
        return problem;
    }

    /// <summary>Reads the sites that a setting names; null if it is not given.</summary>
    public SiteList? ReadSites(Setting setting, Problem problem) => ReadSites(setting, problem, KnownSites(problem));

    private static IdIndex[] KnownSites(Problem problem)
    {
        if (problem.Matrix is not null)
            return [problem.Matrix.Sites];
        return problem.Network is { Roads: null } ? [problem.Network.Nodes] : [];
    }

    /// <summary>The place in a box that is nearest to the first of some places.</summary>
    private static Places NearestCorner(Envelope box, Places places)
    {
        double[] first = places.Row(0);
        (double x, double y) = places.IsGeographic ? (first[1], first[0]) : (first[0], first[1]);
        (x, y) = (Math.Clamp(x, box.MinX, box.MaxX), Math.Clamp(y, box.MinY, box.MaxY));
        return places.IsGeographic && Degrees.ArePlace(lat: y, lon: x)
            ? Places.Geographic([y], [x])
            : Places.Cartesian([x], [y]);
    }

    /// <summary>Reads a benchmark file, which holds the demand, the distances and the sites in one.</summary>
    private Problem ReadBenchmark(string format)
    {
        Require.That(
            Request.Has(Settings.Demand),
            ErrorCode.MissingSetting,
            $"Name the file that {Settings.Format} {format} is for."
        );
        if ((Array.Find(NotForBenchmarks, Request.Has) ?? files.Options.FirstFor(Settings.Demand)) is { } conflict)
        {
            throw new InvalidInputException(
                ErrorCode.ConflictingSettings,
                $"{conflict} cannot go with {Settings.Format} {format}, "
                    + $"which brings its own points and distances; leave it out."
            );
        }

        Problem problem = files.Read(Settings.Demand, (file, context) => OrLibrary.Read(file, format, context));
        IReadOnlyList<double> capacities = problem.Candidates?.Capacities ?? [];
        Require.That(
            Request.Has(Settings.Capacity) || !capacities.Any(double.IsNaN),
            ErrorCode.MissingSetting,
            $"{Request[Settings.Demand]} leaves its capacities open; "
                + $"give {Settings.Capacity} N, or {Settings.Capacity} none."
        );
        return WithSites(problem, KnownSites(problem), demandAsSites: null);
    }

    private Problem ReadTables()
    {
        MatrixDraft? matrix = ReadMatrix();
        Network? network = ReadNetwork();
        (Demand? demand, SiteList? demandAsSites) = Request.Has(Settings.Demand)
            ? ReadDemand(matrix, network)
            : default;
        if (matrix is null)
        {
            var problem = new Problem(demand ?? ImpliedDemand(network?.NodeIds, network)) { Network = network };
            return WithSites(problem, KnownSites(problem), demandAsSites);
        }

        // The ids of the sites may show which way the matrix lies, so they are read before its points are known.
        IdIndex[] known = matrix.SiteIds(demand?.Ids);
        var unfinished = new Problem(demand ?? ImpliedDemand(new RowNumbers(count: 1), network)) { Network = network };
        SiteList? candidates = Request.CandidatesAreDemand ? null : ReadSites(Settings.Candidates, unfinished, known);
        SiteList? existing = ReadSites(Settings.Existing, unfinished, known);
        CostMatrix costs = RequestFiles.Blaming(Settings.Matrix, () =>
            matrix.Finish(demand?.Ids, (candidates ?? existing)?.Ids)
        );

        demand ??= ImpliedDemand(costs.PointIds, network);
        return new Problem(demand)
        {
            Matrix = costs,
            Network = network,
            Candidates = Request.CandidatesAreDemand ? demandAsSites ?? DemandAsSites(demand) : candidates,
            Existing = existing,
        };
    }

    private Problem WithSites(Problem problem, IdIndex[] known, SiteList? demandAsSites)
    {
        if (problem.Demand.Places is { IsGeographic: true })
            files.Context.Shared.Frame ??= MapFrame.Wgs84;

        SiteList? candidates = Request.CandidatesAreDemand
            ? demandAsSites ?? DemandAsSites(problem.Demand)
            : ReadSites(Settings.Candidates, problem, known) ?? problem.Candidates;
        return problem with { Candidates = candidates, Existing = ReadSites(Settings.Existing, problem, known) };
    }

    /// <summary>Demand that has no table of its own, as the candidates.</summary>
    private SiteList DemandAsSites(Demand demand)
    {
        Require.That(
            files.Options.FirstFor(Settings.Candidates) is null,
            ErrorCode.ConflictingSettings,
            $"{files.Options.FirstFor(Settings.Candidates)} is for the candidates, but the demand that they are has no "
                + $"table."
        );
        return SiteList.Of(demand);
    }

    private (Demand Demand, SiteList? Sites) ReadDemand(MatrixDraft? matrix, Network? network)
    {
        bool idsWillDo = matrix is not null || network is { Roads: null };
        PlaceNeed need = idsWillDo ? PlaceNeed.IdsWillDo : PlaceNeed.Required;
        return files.Read(Settings.Demand, (file, context) =>
        {
            var reader = new DemandReader(context, need)
            {
                KnownIds = matrix?.PointIds ?? (idsWillDo ? [network!.Nodes] : []),
                AsSites = Request.CandidatesAreDemand,
                SiteFilters = Request.CandidatesAreDemand ? files.Options.For(Settings.Candidates).Where : null,
            };
            return reader.Read(file);
        });
    }

    /// <summary>Without a file of demand, each point of the matrix or node of the network is one.</summary>
    private Demand ImpliedDemand(IReadOnlyList<string>? ids, Network? network)
    {
        Require.That(
            ids is not null,
            ErrorCode.MissingSetting,
            "Name the file of demand points, as in: varignon solve towns.csv -p 10"
        );
        Setting? unused = Array.Find([.. DemandTableSettings, Settings.Format], Request.Has)
            ?? files.Options.FirstFor(Settings.Demand);
        Require.That(
            unused is null,
            ErrorCode.ConflictingSettings,
            $"{unused} describes the file of demand points, but none is named."
        );
        return new Demand(Request.Has(Settings.Matrix) ? null : network?.Roads?.Junctions.Places, ids: ids);
    }

    private MatrixDraft? ReadMatrix()
    {
        if (Request.Has(Settings.Matrix))
        {
            return files.Read(Settings.Matrix, (file, context) =>
                MatrixFile.Read(file, Request.List(Settings.MatrixColumns), context)
            );
        }

        Setting? idle = Array.Find(MatrixSettings, Request.Has);
        Require.That(idle is null, ErrorCode.MissingSetting, $"{idle} needs a {Settings.Matrix}.");
        return null;
    }

    private Network? ReadNetwork()
    {
        Travel? travel = RequestParser.TravelOf(Request);
        if (Request.Has(Settings.Network))
            return files.Read(Settings.Network, (file, context) => NetworkFile.Read(file, travel, context));

        Require.That(
            travel is null,
            ErrorCode.MissingSetting,
            $"{Settings.Travel} needs OpenStreetMap roads as {Settings.Network}."
        );
        return null;
    }

    private SiteList? ReadSites(Setting setting, Problem problem, IdIndex[] known)
    {
        if (!Request.Has(setting))
            return null;

        // A matrix, an edge list or a list of candidates can tell where a site is from its id.
        bool distancesNeedPlaces =
            !Request.Has(Settings.Matrix) && problem is { Matrix: null, Network: null or { Roads: not null } };
        PlaceNeed need = distancesNeedPlaces && problem.Candidates is null ? PlaceNeed.Required : PlaceNeed.IdsWillDo;
        return files.Read(setting, (file, context) =>
        {
            SiteList sites = SiteFile.Read(file, context, problem.Demand, need, known);
            if (distancesNeedPlaces && sites.Places is not null && problem.Demand.Places is not null)
                PlaceWarnings.WarnIfAway(file.Name, sites.Places, problem.Demand.Places, context);
            return sites;
        });
    }

    private Area? ReadArea(Setting setting, Demand demand)
    {
        if (!Request.Has(setting))
            return null;
        return files.Read(setting, (file, context) =>
        {
            Area area = AreaFile.Read(file, format: null, context);
            if (demand.Places is { Dimensions: 2 } places && !area.Shape.IsEmpty)
            {
                Places nearest = NearestCorner(area.Shape.EnvelopeInternal, places);
                PlaceWarnings.WarnIfAway(file.Name, nearest, places, context);
            }

            return area;
        });
    }

    /// <summary>The files that are read later may still need these options, so they are only warned of.</summary>
    private void WarnIfNothingIsPlaced()
    {
        bool mayBeUsedLater = Array.Exists([Settings.Sites, Settings.Start, Settings.Baseline], Request.Has);
        if (files.Context.Shared.HasPlacedByName || mayBeUsedLater)
            return;
        foreach (Setting idle in Array.FindAll([Settings.Country, Settings.Gazetteer], Request.Has))
            files.Context.Warn($"{idle} has no effect, as no table was placed by its postcodes or towns.");
    }
}
