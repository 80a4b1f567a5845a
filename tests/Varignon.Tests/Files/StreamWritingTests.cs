using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using Varignon.IO;
using Varignon.IO.Formats;
using Varignon.Reports;

namespace Varignon.Tests.Files;

/// <summary>The overloads that take a stream, held against the files that the overloads with a path write.</summary>
public sealed class StreamWritingTests : IDisposable
{
    private const string Shops = """
        name,lat,lon,weight,zip
        Köln,50.9,6.9,4,007
        Bonn,50.7,7.1,2,123
        Trier,49.8,6.6,1,456
        Ulm,48.4,10.0,3,789
        Passau,48.6,13.4,1,012
        """;

    /// <summary>What a caller has put into a stream before it is Varignon's turn.</summary>
    private static readonly byte[] Prefix = [.. "earlier content"u8];

    private readonly Workspace _work = new Workspace().With("shops.csv", Shops);
    private readonly Problem _problem;
    private readonly Plan _plan;

    public StreamWritingTests()
    {
        _problem = new Problem(DemandFile.Read(_work.Path("shops.csv"))) { Count = 2 };
        _plan = Solver.Solve(_problem);
    }

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("json", "plan.json", "plan.json")]
    [InlineData(".JSON", "plan.json", "plan.json")]
    [InlineData("geojson", "plan.geojson", "plan.geojson")]
    [InlineData("csv", "plan.csv", "plan.csv")]
    [InlineData("sites.csv", "plan.csv", "plan.sites.csv")]
    [InlineData(".sites.csv", "plan.csv", "plan.sites.csv")]
    public void A_plan_in_a_stream_has_the_bytes_of_its_file(string format, string path, string file)
    {
        PlanFile.Write(_plan, _work.Path(path));

        foreach (byte[] written in WriteToEachKindOfStream(stream => PlanFile.Write(_plan, stream, format)))
            Assert.Equal(BytesOf(file), written);
    }

    [Fact]
    public void A_workbook_in_a_stream_has_the_parts_of_its_file()
    {
        PlanFile.Write(_plan, _work.Path("plan.xlsx"));
        byte[] saved = BytesOf("plan.xlsx");

        // A zip file holds the time of writing, so its bytes may differ.
        foreach (byte[] written in WriteToEachKindOfStream(stream => PlanFile.Write(_plan, stream, "xlsx")))
        {
            Assert.Equal(saved.Length, written.Length);
            Assert.Equal(PartsOf(saved), PartsOf(written));
        }
    }

    [Fact]
    public void A_GeoPackage_in_a_stream_has_the_tables_of_its_file()
    {
        PlanFile.Write(_plan, _work.Path("plan.gpkg"));
        using var saved = new Sqlite(BytesOf("plan.gpkg"));

        // The table of contents holds the time of writing, so it is left out.
        string[] queries =
        [
            "SELECT sql FROM sqlite_master",
            "SELECT * FROM sites",
            "SELECT * FROM assignments",
            "SELECT * FROM lines",
            "SELECT * FROM service_areas",
        ];
        foreach (byte[] written in WriteToEachKindOfStream(stream => PlanFile.Write(_plan, stream, "gpkg")))
        {
            using var database = new Sqlite(written);
            foreach (string query in queries)
                Assert.Equal(saved.Query(query).Rows, database.Query(query).Rows);
        }
    }

    [Theory]
    [InlineData("json", "sweep.json")]
    [InlineData(".Csv", "sweep.csv")]
    public void A_sweep_in_a_stream_has_the_bytes_of_its_file(string format, string file)
    {
        Scenario[] scenarios = [new(_problem with { Count = 1 }), new(_problem)];
        IReadOnlyList<ScenarioResult> results = Sweep.Run(scenarios, cancellation: CancellationToken.None);
        SweepFile.Write(results, _work.Path(file));

        foreach (byte[] written in WriteToEachKindOfStream(stream => SweepFile.Write(results, stream, format)))
            Assert.Equal(BytesOf(file), written);
    }

    [Fact]
    public void A_plan_is_verified_from_a_stream_that_cannot_seek()
    {
        PlanFile.Write(_plan, _work.Path("plan.json"));
        using var stream = new UnseekableStream(new MemoryStream(BytesOf("plan.json")));

        Verification verification = PlanFile.Verify(stream, "json", _problem);

        Assert.True(verification.Holds, verification.Fault);
        Assert.Equal(PlanFile.Verify(_work.Path("plan.json"), _problem).Findings, verification.Findings);
        Assert.True(stream.CanRead);
    }

    [Fact]
    public void A_plan_is_verified_from_the_current_position()
    {
        using var stream = new MemoryStream();
        stream.Write(Prefix);
        PlanFile.Write(_plan, stream, "json");
        stream.Position = Prefix.Length;

        Assert.True(PlanFile.Verify(stream, ".json", _problem).Holds);
    }

    [Fact]
    public void A_false_claim_in_a_stream_is_found()
    {
        PlanFile.Write(_plan, _work.Path("plan.json"));
        JsonNode json = JsonNode.Parse(_work.Read("plan.json"))!;
        json["objective"] = _plan.Objective / 2;
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes(json.ToJsonString()));

        Assert.False(PlanFile.Verify(stream, "json", _problem).Holds);
    }

    [Fact]
    public void Without_a_problem_a_stream_is_verified_against_the_files_that_it_records()
    {
        _work.Run("solve shops.csv -p 2 -o solved.json").Refused(0);
        using var stream = new MemoryStream(BytesOf("solved.json"));

        Verification verification = PlanFile.Verify(stream, "json");

        Assert.True(verification.Holds, verification.Fault);
        Assert.Equal(PlanFile.Verify(_work.Path("solved.json")).Findings, verification.Findings);
    }

    [Fact]
    public void A_stream_that_holds_no_plan_is_refused()
    {
        using var stream = new MemoryStream([.. "{}"u8]);

        var refusal = Assert.Throws<InvalidInputException>(() => PlanFile.Verify(stream, "json", _problem));

        Assert.Equal(ErrorCode.UnreadableInput, refusal.Code);
    }

    [Fact]
    public void An_unknown_format_is_refused_before_the_stream_is_used()
    {
        using var stream = new MemoryStream();
        Action[] calls =
        [
            () => PlanFile.Write(_plan, stream, "pdf"),
            () => PlanFile.Verify(stream, "csv", _problem),
            () => SweepFile.Write([], stream, "xlsx"),
        ];

        foreach (Action call in calls)
        {
            var refusal = Assert.Throws<InvalidInputException>(call);
            Assert.Equal(ErrorCode.InvalidValue, refusal.Code);
            Assert.Equal("format", refusal.Property);
        }

        Assert.Equal(0, stream.Length);
    }

    [Fact]
    public void A_map_of_points_in_three_dimensions_is_refused()
    {
        var demand = new Demand(Places.Cartesian([0, 1], [0, 1], [0, 1]));
        Plan plan = Solver.Solve(new Problem(demand) { Count = 1 });
        using var stream = new MemoryStream();

        var refusal = Assert.Throws<InvalidInputException>(() => PlanFile.Write(plan, stream, "geojson"));

        Assert.Equal(ErrorCode.UnwritableOutput, refusal.Code);
        Assert.Equal(0, stream.Length);
    }

    [Fact]
    public void A_stream_that_cannot_be_written_is_refused()
    {
        using var stream = new MemoryStream([], writable: false);

        Assert.Throws<ArgumentException>("stream", () => PlanFile.Write(_plan, stream, "json"));
        Assert.Throws<ArgumentException>("stream", () => Report.Write(_plan, stream, "html"));
    }

    [Theory]
    [InlineData("html", "plan.html")]
    [InlineData(".SVG", "plan.svg")]
    public void A_report_in_a_stream_has_the_bytes_of_its_file(string format, string file)
    {
        var today = SiteList.Of(_problem.Demand);
        Report.Write(_plan, _work.Path(file), today);

        Assert.Contains("Against today", _work.Read(file));
        foreach (byte[] written in WriteToEachKindOfStream(stream => Report.Write(_plan, stream, format, today)))
            Assert.Equal(BytesOf(file), written);
    }

    [Fact]
    public void The_report_of_a_sweep_in_a_stream_has_the_bytes_of_its_file()
    {
        IReadOnlyList<ScenarioResult> results = Sweep.Run([
            new Scenario(_problem),
            new Scenario(_problem with { Count = 3 }),
        ]);
        Report.Write(results, _work.Path("sweep.html"));

        foreach (byte[] written in WriteToEachKindOfStream(stream => Report.Write(results, stream, ".html")))
            Assert.Equal(BytesOf("sweep.html"), written);
    }

    [Fact]
    public void A_report_that_is_refused_leaves_the_stream_empty()
    {
        _work.With("costs.csv", "id,a,b\n1,1,5\n2,4,2\n");
        CostMatrix matrix = MatrixFile.Read(_work.Path("costs.csv"));
        Plan unplaced = Solver.Solve(
            new Problem(new Demand(null, ids: matrix.PointIds)) { Matrix = matrix, Count = 1 }
        );
        using var stream = new MemoryStream();

        void AssertRefused(ErrorCode code, string property, Action write)
        {
            InvalidInputException refusal = Assert.Throws<InvalidInputException>(write);
            Assert.Equal(code, refusal.Code);
            Assert.Equal(property, refusal.Property);
            Assert.Equal(0, stream.Length);
        }

        AssertRefused(ErrorCode.InvalidValue, "format", () => Report.Write(_plan, stream, "json"));
        AssertRefused(ErrorCode.UnwritableOutput, "format", () => Report.Write(unplaced, stream, "svg"));
        AssertRefused(ErrorCode.InvalidValue, "format", () => Report.Write([], stream, "svg"));
        AssertRefused(ErrorCode.InvalidValue, "results", () => Report.Write([], stream, "html"));
    }

    /// <summary>
    /// What is written to a buffered stream that cannot seek, and to a seekable one that has content already. Each
    /// must be left open and flushed.
    /// </summary>
    private static byte[][] WriteToEachKindOfStream(Action<Stream> write)
    {
        using var received = new MemoryStream();
        using var unseekable = new UnseekableStream(new BufferedStream(received));
        write(unseekable);
        Assert.True(unseekable.CanWrite);

        using var begun = new MemoryStream();
        begun.Write(Prefix);
        write(begun);
        Assert.True(begun.CanWrite);

        return [received.ToArray(), begun.ToArray()[Prefix.Length..]];
    }

    private static Dictionary<string, string> PartsOf(byte[] zip)
    {
        using var archive = new ZipArchive(new MemoryStream(zip));
        var parts = new Dictionary<string, string>();
        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            using var reader = new StreamReader(entry.Open());
            parts[entry.FullName] = reader.ReadToEnd();
        }

        return parts;
    }

    private byte[] BytesOf(string file) => File.ReadAllBytes(_work.Path(file));

    /// <summary>Like a network stream, it has no length and no position.</summary>
    private sealed class UnseekableStream(Stream inner) : Stream
    {
        public override bool CanRead => inner.CanRead;

        public override bool CanWrite => inner.CanWrite;

        public override bool CanSeek => false;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override int Read(byte[] buffer, int offset, int count) => inner.Read(buffer, offset, count);

        public override void Write(byte[] buffer, int offset, int count) => inner.Write(buffer, offset, count);

        public override void Flush() => inner.Flush();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
