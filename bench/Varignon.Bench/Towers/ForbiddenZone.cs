namespace Varignon.Bench.Towers;

/// <summary>A square with this centre that towers must stay out of. Its border is allowed.</summary>
internal sealed record ForbiddenZone(double X, double Y)
{
    private const double HalfSide = 9;

    /// <summary>
    /// The zone around a plan's first site, so that it binds. Its centre is rounded to whole numbers, which puts its
    /// borders on the finer grids of <see cref="GridSearch"/>.
    /// </summary>
    public static ForbiddenZone AroundFirstSite(Plan plan)
    {
        IReadOnlyList<double> site = plan.Sites[0].Coordinates!;
        return new ForbiddenZone(Math.Round(site[0]), Math.Round(site[1]));
    }

    public bool Allows(double x, double y) => Math.Max(Math.Abs(x - X), Math.Abs(y - Y)) >= HalfSide;

    public Area ToArea()
    {
        (double X, double Y)[] ring =
        [
            (X - HalfSide, Y - HalfSide),
            (X + HalfSide, Y - HalfSide),
            (X + HalfSide, Y + HalfSide),
            (X - HalfSide, Y + HalfSide),
        ];
        (double X, double Y)[][] polygon = [ring];
        return new Area([polygon]);
    }
}
