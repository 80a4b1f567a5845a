using System.Globalization;
using System.IO.Compression;
using System.Text;
using Varignon.IO;

namespace Varignon.Tests.Files;

public sealed class CoordinateTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void A_table_in_any_form_reads_back_the_same() => Seeded.Check(400, chance =>
        {
            // Whole seconds of arc can be written in every form.
            (string Id, int Lat, int Lon, double Weight)[] rows = Chance.Many(chance.Int(1, 6), () =>
                (
                    chance.OneOf("Köln", "007", "a b", "x;y,z", "5\" pipe", "#1") + chance.Int(0, 99),
                    chance.Int(-300_000, 300_000),
                    chance.Int(-600_000, 600_000),
                    chance.Int(0, 900_000) + 0.25
                )
            );
            (char separator, bool comma, int form) = (
                chance.OneOf(',', ';', '\t', '|', ' '),
                chance.Maybe(),
                chance.Int(0, 6)
            );
            var numbers = new NumberFormatInfo
            {
                NumberDecimalSeparator = comma ? "," : ".",
                NumberGroupSeparator = chance.OneOf("", " ", "'", comma ? "." : ","),
            };
            string Degrees(int seconds, NumberFormatInfo? format = null) =>
                (seconds / 3600.0).ToString("F10", format ?? numbers);
            static string Sexagesimal(int seconds, string sides) =>
                $"{Math.Abs(seconds) / 3600}° {Math.Abs(seconds) / 60 % 60}' {Math.Abs(seconds) % 60}\" "
                + $"{sides[seconds < 0 ? 1 : 0]}";
            string[] Place(int lat, int lon) =>
                form switch
                {
                    0 => [Degrees(lat), Degrees(lon)],
                    1 => [Degrees(lat), Degrees((lon + 1_296_000) % 1_296_000)],
                    2 => [Sexagesimal(lat, "NS"), Sexagesimal(lon, "EW")],
                    3 => [$"{Degrees(lat)}, {Degrees(lon)}"],
                    4 => [$"{Sexagesimal(lon, "EW")} {Sexagesimal(lat, "NS")}"],
                    5 => [$"({Degrees(lon)};{Degrees(lat)})"],
                    _ =>
                    [
                        $"POINT ({Degrees(lon, NumberFormatInfo.InvariantInfo)} "
                            + $"{Degrees(lat, NumberFormatInfo.InvariantInfo)})",
                    ],
                };
            string Line(string[] cells) =>
                string.Join(
                    separator,
                    cells.Select(cell =>
                        cell.Contains(separator) || cell.Contains('"') ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell
                    )
                );
            string[] axes = form switch
            {
                < 3 => chance.OneOf<string[]>(["lat", "lon"], ["LATITUDE", "Longitude(°)"]),
                3 or 4 => ["Coordinates"],
                5 => ["lon_lat"],
                _ => ["WKT"],
            };
            string[] lines =
            [
                .. chance.OneOf<string[]>([], [$"sep={separator}"], ["Customers", ""], ["# exported"]),
                Line(["Name", .. axes, "Demand"]),
                .. rows.Select(row => Line([row.Id, .. Place(row.Lat, row.Lon), row.Weight.ToString("N2", numbers)])),
                .. chance.OneOf<string[]>([], [""], ["", ""]),
            ];
            Encoding encoding = chance.OneOf(
                new UTF8Encoding(false),
                Encoding.UTF8,
                Encoding.Unicode,
                Encoding.BigEndianUnicode,
                Encoding.GetEncoding(1252)
            );
            using var bytes = new MemoryStream();
            using (Stream stream = chance.Maybe(0.2) ? new GZipStream(bytes, CompressionMode.Compress) : bytes)
                stream.Write([
                    .. encoding.GetPreamble(),
                    .. encoding.GetBytes(string.Join(chance.OneOf("\n", "\r\n", "\r"), lines)),
                ]);

            Demand demand = DemandFile.Read(_work.With("d.csv", bytes.ToArray()).Path("d.csv"));

            Assert.Equal(
                rows,
                Enumerable
                    .Range(0, demand.Count)
                    .Select(k =>
                        (
                            demand.Ids[k],
                            (int)Math.Round(3600 * demand.Places![k][0]),
                            (int)Math.Round(3600 * Math.IEEERemainder(demand.Places[k][1], 360)),
                            demand.Weights[k]
                        )
                    )
            );
        });

    [Theory]
    [InlineData("lat,lon\n0.335,1.273\n0.396,1.548\n0.386,1.545\n", "--radians")]
    [InlineData("x,y\n-71.15,42.37\n-71.25,42.33\n-70.92,42.41\n", "--lat 'y' --lon 'x'")]
    [InlineData("lat,lon\n48.1,11.5\n0,0\n", "at 0,0, the first at line 3")]
    [InlineData("id,x,y\na,1,1\nb,2,2\na,3,3\n", "repeat an id")]
    [InlineData("location\n\"48.1, 11.5\"\n", "--axis-order")]
    [InlineData("wkt\nPOINT(500000 4649776)\n", "--crs")]
    public void Doubtful_coordinates_are_warned_of(string text, string says) =>
        _work.With("d.csv", text).Run("solve d.csv -p 1").Refused(0, says);

    [Theory]
    [InlineData("lat,lon\n1°E,2°N\n", "is a longitude")]
    [InlineData("lat,lon\n1°75',2\n", "is not a number")]
    [InlineData("lat,lon\n-1°S,2\n", "is not a number")]
    [InlineData("coords\n\"139.7, 35.7\"\n", "--axis-order")]
    public void Impossible_angles_are_refused(string text, string says) =>
        _work.With("d.csv", text).Run("solve d.csv -p 1").Refused(2, "line 2", says);

    [Fact]
    public void Radians_become_degrees() =>
        Oracle.Close(
            6371.0088 * 0.5,
            _work.With("d.csv", "lat,lon\n0,0.25\n0,0.75\n").Run("solve d.csv -p 1 --radians --json").Objective,
            1e-9
        );
}
