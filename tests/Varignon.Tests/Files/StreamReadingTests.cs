using System.IO.Compression;
using System.IO.Pipelines;
using System.Text;
using Varignon.IO;

namespace Varignon.Tests.Files;

/// <summary>The readers as a C# caller meets them: from streams, with cancellation, and with messages in C#.</summary>
public sealed class StreamReadingTests : IDisposable
{
    private const string Towns = "id,x,y,weight\nA,0,0,5\nB,3,4,2\n";
    private const string WideMatrix = "point,S,T\nA,1,7\nB,4,2\n";
    private const string LongMatrix = "customer,depot,minutes\nA,S,1\nA,T,7\nB,S,4\nB,T,2\n";
    private const string Edges = "from,to,length,oneway\nA,S,3,yes\nS,B,4,-1\nA,B,20,no\n";
    private const string Square = "wkt\n\"POLYGON((10 -1,12 -1,12 1,10 1,10 -1))\"\n";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void Demand_is_read_from_a_stream_that_cannot_seek_and_the_stream_stays_open()
    {
        using var stream = Trickle.Of(Towns);

        Demand demand = DemandFile.Read(stream, "towns.csv");

        Assert.Equal(["A", "B"], demand.Ids);
        Assert.Equal([5, 2], demand.Weights);
        Assert.Equal([3, 4], demand.Places![1]);
        Assert.True(stream.CanRead);
    }

    [Fact]
    public void A_seekable_stream_is_read_from_its_position()
    {
        const string Before = "id,x,y\nZ,9,9\n";
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes(Before + Towns)) { Position = Before.Length };

        Assert.Equal(["A", "B"], DemandFile.Read(stream, "towns.csv").Ids);
        Assert.Equal(stream.Length, stream.Position);
    }

    [Theory]
    [InlineData("plots.geojson")]
    [InlineData("plots-feet.zip")]
    [InlineData("plots.gpkg")]
    [InlineData("plots.xlsx")]
    [InlineData("plots.xls")]
    public void Other_formats_are_read_from_a_stream(string name)
    {
        Demand demand = DemandFile.Read(Trickle.OfForm(name), name);

        Assert.Equal([1200, 7, 2.5], demand.Weights);
        Assert.Equal("Café", demand.Ids[0]);
        Assert.Equal([42.3, -71.1], demand.Places![0], (a, b) => Math.Abs(a - b) < 1e-7);
    }

    [Fact]
    public void The_extension_picks_the_format_even_under_gzip()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionMode.Compress))
            gzip.Write("DIMENSION: 2\nNODE_COORD_SECTION\n1 1.500 25\n2 7500 4\nEOF\n"u8);

        Demand demand = DemandFile.Read(new Trickle(packed.ToArray()), "cities.tsp.gz");

        Assert.Equal([1.5, 25], demand.Places![0]);
    }

    [Fact]
    public void The_options_pick_the_sheet()
    {
        string message = Refusal(() =>
            DemandFile.Read(Trickle.OfForm("plots.xlsx"), "upload.xlsx", new() { Layer = "Notes" })
        ).Message;

        Assert.StartsWith("upload.xlsx, sheet 'Notes': no columns of coordinates", message);
    }

    [Fact]
    public void A_bare_shapefile_is_refused_with_the_remedy()
    {
        InvalidInputException refusal = Refusal(() => AreaFile.Read(Trickle.OfForm("plots-feet.shp"), "plots.shp"));

        Assert.Equal(ErrorCode.UnreadableInput, refusal.Code);
        Assert.Contains("in one .zip", refusal.Message);
    }

    [Fact]
    public void Sites_are_read_with_their_costs()
    {
        SiteList sites = SiteFile.Read(Trickle.Of("id,x,y,cost\nS,0,0,100\nT,3,4,1\n"), "depots.csv");

        Plan plan = Solver.Solve(new Problem(ReadTowns()) { Candidates = sites, Count = 1 });

        Assert.Equal("T", Assert.Single(plan.Sites).Id);
        Assert.Equal(1 + 5 * 5, plan.Objective);
    }

    [Fact]
    public void Both_forms_of_a_matrix_are_read()
    {
        CostMatrix wide = MatrixFile.Read(Trickle.Of(WideMatrix), "wide.csv");
        CostMatrix pairs = MatrixFile.ReadPairs(Trickle.Of(LongMatrix), "long.csv", "customer", "depot", "minutes");

        Assert.Equal([1, 4], DistancesTo("S", new Problem(ReadTowns()) { Matrix = wide }));
        Assert.Equal([7, 2], DistancesTo("T", new Problem(ReadTowns()) { Matrix = pairs }));
    }

    [Fact]
    public void An_edge_list_is_read_with_its_directions()
    {
        Network network = NetworkFile.Read(Trickle.Of(Edges), "edges.csv");
        var problem = new Problem(new Demand(places: null, ids: ["A", "B"])) { Network = network };

        Assert.Equal([3, 4], DistancesTo("S", problem));
        Assert.Equal([20, 0], DistancesTo("B", problem));
    }

    [Fact]
    public void Roads_are_read_for_a_way_of_travel()
    {
        Network roads = NetworkFile.ReadRoads(Trickle.OfForm("town.osm.pbf"), "town.osm.pbf", Travel.Distance);
        var problem = new Problem(new Demand(Places.Geographic([50], [0]))) { Network = roads };

        Plan plan = Solver.Evaluate(problem, new SiteList(Places.Geographic([50], [0.02])));

        // The road runs for 0.02 degrees along the 50th parallel, where a degree is 71.5 km.
        Assert.Equal(1.43, plan.Objective, tolerance: 0.01);
    }

    [Fact]
    public void An_area_is_read()
    {
        Area square = AreaFile.Read(Trickle.Of(Square), "square.csv", new() { Crs = "none" });
        var problem = new Problem(new Demand(Places.Cartesian([0], [0]))) { Within = square, Count = 1 };

        Assert.Equal(10, Solver.Solve(problem).Objective, tolerance: 1e-5);
    }

    [Fact]
    public void A_failing_stream_is_an_unreadable_input()
    {
        using var stream = Trickle.Of(Towns, beforeRead: () => throw new IOException("The line is down."));

        InvalidInputException refusal = Refusal(() => DemandFile.Read(stream, "towns.csv"));

        Assert.Equal("towns.csv cannot be read: The line is down.", refusal.Message);
        Assert.Equal(ErrorCode.UnreadableInput, refusal.Code);
    }

    [Fact]
    public void Messages_name_the_stream_and_the_properties()
    {
        InvalidInputException refusal = Refusal(() =>
            DemandFile.Read(Trickle.Of("x,y\n1,2\n"), "upload.csv", new() { Weight = "tons" })
        );

        Assert.Equal(
            "upload.csv has no column 'tons' for ReadOptions.Weight. Its columns are: 'x', 'y'.",
            refusal.Message
        );
        Assert.Equal(ErrorCode.NotFound, refusal.Code);
        Assert.Equal("ReadOptions.Weight", refusal.Property);
    }

    [Fact]
    public void Each_front_end_words_a_warning_in_its_own_way()
    {
        const string Headless = "1,2\n3,4\n";
        List<string> warnings = [];

        DemandFile.Read(Trickle.Of(Headless), "d.csv", new() { OnWarning = warnings.Add });

        Assert.Contains("give ReadOptions.Lat = \"1\" and ReadOptions.Lon = \"2\",", Assert.Single(warnings));
        Assert.Contains("give --lat 1 --lon 2,", _work.With("d.csv", Headless).Run("solve d.csv -p 1").Error);
    }

    [Fact]
    public void Only_text_in_a_wide_matrix_suggests_the_long_form()
    {
        string MessageFor(string text) => Refusal(() => MatrixFile.Read(Trickle.Of(text), "m.csv")).Message;

        Assert.EndsWith("name its columns with MatrixFile.ReadPairs.", MessageFor(LongMatrix));
        Assert.DoesNotContain("ReadPairs", MessageFor("point,is not a number\nA,-1\n"));
    }

    [Fact]
    public void Every_reader_obeys_a_cancelled_token()
    {
        var options = new ReadOptions { CancellationToken = new CancellationToken(canceled: true) };
        string path = _work.With("d.csv", Towns).Path("d.csv");
        Action[] readers =
        [
            () => DemandFile.Read(path, options),
            () => SiteFile.Read(path, options),
            () => AreaFile.Read(path, options),
            () => MatrixFile.Read(path, options),
            () => MatrixFile.ReadPairs(path, "id", "x", "y", options),
            () => NetworkFile.Read(path, options),
            () => NetworkFile.ReadRoads(path, options: options),
            () => DemandFile.Read(Trickle.Of(Towns), "d.csv", options),
            () => SiteFile.Read(Trickle.Of(Towns), "d.csv", options),
            () => AreaFile.Read(Trickle.Of(Square), "d.csv", options),
            () => MatrixFile.Read(Trickle.Of(WideMatrix), "d.csv", options),
            () => MatrixFile.ReadPairs(Trickle.Of(Towns), "d.csv", "id", "x", "y", options),
            () => NetworkFile.Read(Trickle.Of(Edges), "d.csv", options),
            () => NetworkFile.ReadRoads(Trickle.OfForm("town.osm"), "town.osm", options: options),
        ];

        Assert.All(readers, read => Assert.Throws<OperationCanceledException>(read));
    }

    [Fact]
    public void Cancelling_leaves_the_rest_of_a_stream_unread()
    {
        using var source = new CancellationTokenSource();
        using var stream = Trickle.Of(Towns, beforeRead: source.Cancel);

        Assert.ThrowsAny<OperationCanceledException>(() =>
            DemandFile.Read(stream, "d.csv", new() { CancellationToken = source.Token })
        );
        Assert.Equal(Trickle.BytesPerRead, stream.BytesRead);
    }

    [Fact]
    public async Task Cancelling_ends_the_wait_for_a_stalled_stream()
    {
        using var source = new CancellationTokenSource(TimeSpan.FromMilliseconds(200));
        using Stream stalled = new Pipe().Reader.AsStream();
        var options = new ReadOptions { CancellationToken = source.Token };

        Task<Demand> reading = Task.Run(() => DemandFile.Read(stalled, "d.csv", options));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reading.WaitAsync(Patience));
    }

    [Fact]
    public void Cancelling_stops_the_parsing_of_a_file_that_is_already_in_memory()
    {
        // The two weights cause a warning once the header is read. The bad last row shows if parsing went on.
        string rows = string.Concat(Enumerable.Repeat("1,2,3,4\n", 100_000));
        string path = _work.With("d.csv", $"x,y,demand,pop\n{rows}bad,2,3,4\n").Path("d.csv");
        using var source = new CancellationTokenSource();
        var options = new ReadOptions { CancellationToken = source.Token, OnWarning = _ => source.Cancel() };

        var cancelled = Assert.Throws<OperationCanceledException>(() => DemandFile.Read(path, options));

        Assert.Equal(source.Token, cancelled.CancellationToken);
    }

    [Fact]
    public void Cancelling_afterwards_does_not_disturb_writing_the_rows_that_were_read()
    {
        using var source = new CancellationTokenSource();
        Demand demand = DemandFile.Read(Trickle.Of(Towns), "d.csv", new() { CancellationToken = source.Token });
        source.Cancel();

        PlanFile.Write(Solver.Solve(new Problem(demand) { Count = 1 }), _work.Path("plan.geojson"));

        Assert.Contains("\"B\"", _work.Read("plan.geojson"));
    }

    private static Demand ReadTowns() => DemandFile.Read(Trickle.Of(Towns), "towns.csv");

    private static InvalidInputException Refusal(Action read) => Assert.Throws<InvalidInputException>(read);

    private static double?[] DistancesTo(string site, Problem problem)
    {
        Plan plan = Solver.Evaluate(problem, new SiteList(places: null, ids: [site]));
        return [.. plan.Assignments.Select(assignment => assignment.Distance)];
    }

    /// <summary>A stream like one from a network: it cannot seek, has no length, and gives few bytes at once.</summary>
    private sealed class Trickle(byte[] bytes, Action? beforeRead = null) : Stream
    {
        public const int BytesPerRead = 7;

        private bool _isClosed;

        public int BytesRead { get; private set; }

        public override bool CanRead => !_isClosed;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public static Trickle Of(string text, Action? beforeRead = null) =>
            new(Encoding.UTF8.GetBytes(text), beforeRead);

        public static Trickle OfForm(string name) => new(File.ReadAllBytes(Workspace.Fixture($"forms/{name}")));

        public override int Read(byte[] buffer, int offset, int count)
        {
            beforeRead?.Invoke();
            int length = Math.Min(Math.Min(count, BytesPerRead), bytes.Length - BytesRead);
            Array.Copy(bytes, BytesRead, buffer, offset, length);
            BytesRead += length;
            return length;
        }

        public override void Flush() { }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            _isClosed = true;
            base.Dispose(disposing);
        }
    }
}
