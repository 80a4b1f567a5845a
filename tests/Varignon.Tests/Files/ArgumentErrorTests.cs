namespace Varignon.Tests.Files;

/// <summary>What a C# caller is told of data and studies that come from no file.</summary>
public sealed class ArgumentErrorTests
{
    private static readonly Places Line = Places.Cartesian([0, 1, 5, 9], [0, 0, 0, 0]);

    private static readonly Network Path = new([("a", "b", 1, false), ("b", "c", 1, false), ("c", "d", 1, false)]);

    [Fact]
    public void A_constructor_names_its_parameter()
    {
        (double, double)[] twoCorners = [(0, 0), (1, 1)];
        (double, double)[][] polygon = [twoCorners];

        Refused("latitudes", () => Places.Geographic([91], [0]));
        Refused("longitudes", () => Places.Geographic([0], [double.NaN]));
        Refused("axes", () => Places.Cartesian([0, 1], [0]));
        Refused("weights", () => new Demand(Line, weights: [1]));
        Refused("loads", () => new Demand(Line, loads: [1, 1, -1, 1]));
        Refused("ids", () => new Demand(places: null, ids: []));
        Refused("edges", () => new Network([("a", "b", -1, false)]));
        Refused("edges", () => new Network([("a", null!, 1, false)]));
        Refused("entries", () => new CostMatrix([("a", "b", double.NaN)]));
        Refused("entries", () => new CostMatrix([(null!, "b", 1)]));
        Refused("entries", () => new CostMatrix([("a", "b", 1), ("a", "b", 2)]), ErrorCode.Ambiguous);
        Refused("polygons", () => new Area([polygon]));
        Refused("Problem.Weighting", () => Weighting.Power(double.NaN));
        Refused("Problem.Weighting", () => Weighting.Parse("cube"));
    }

    [Fact]
    public void A_study_names_what_to_change()
    {
        var inPlane = new Problem(new Demand(Line)) { Count = 2 };
        var onPath = new Problem(new Demand(places: null, ids: Path.NodeIds)) { Network = Path, Count = 2 };
        var quantizer = new Quantizer(Solver.Solve(inPlane));

        Refused("Problem.Network", () => new Silhouette(Solver.Solve(onPath)), ErrorCode.ConflictingSettings);
        Refused("plan", () => new Quantizer(Solver.Solve(onPath)), ErrorCode.ConflictingSettings);
        Refused("coordinates", () => quantizer.Encode(1));
        Refused("coordinates", () => quantizer.Encode(1, double.NaN));
        Refused("holdout", () => Sweep.Run([new Scenario(inPlane)], holdout: 1));
        Refused("holdout", () => Sweep.Run([new Scenario(inPlane)], holdout: 0.01));
    }

    [Fact]
    public void A_sweep_that_is_refused_whole_keeps_the_code_and_the_property()
    {
        var problem = new Problem(new Demand(places: null, ids: Path.NodeIds))
        {
            Network = Path,
            Count = 1,
            Spacing = 1e-9,
        };

        var alone = Assert.Throws<InvalidInputException>(() => Solver.Solve(problem));

        Assert.Equal(ErrorCode.TooLarge, alone.Code);
        Refused("Problem.Spacing", () => Sweep.Run([new Scenario(problem)]), ErrorCode.TooLarge);
    }

    private static void Refused(string property, Func<object> call, ErrorCode code = ErrorCode.InvalidValue)
    {
        var refusal = Assert.Throws<InvalidInputException>(call);

        Assert.Equal((code, property), (refusal.Code, refusal.Property));
        Assert.DoesNotContain("--", refusal.Message);
    }
}
