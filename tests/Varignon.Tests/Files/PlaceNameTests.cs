using Varignon.Geocoding;
using Varignon.IO;

namespace Varignon.Tests.Files;

public sealed class PlaceNameTests : IDisposable
{
    private readonly Workspace _work = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("Zip Code", "02134-1001", "US", 42.35, -71.13)]
    [InlineData("ZIP", "21341001", "US", 42.35, -71.13)]
    [InlineData("zip", "2134.0", null, 42.35, -71.13)]
    [InlineData("zip", "00901", "US", 18.47, -66.10)]
    [InlineData("Postal code", "m5v 3l9", null, 43.64, -79.40)]
    [InlineData("postcode;state", "60601;Illinois", null, 41.89, -87.62)]
    [InlineData("zip;city", "10115;Berlin", null, 52.52, 13.41)]
    [InlineData("PLZ;Ort;Land", "80331;Muenchen;Deutschland", null, 48.14, 11.58)]
    [InlineData("town", "KOELN", "Germany", 50.93, 6.95)]
    [InlineData("town", "Lodz", "POL", 51.77, 19.47)]
    [InlineData("city", "Москва", "RU", 55.75, 37.62)]
    [InlineData("city", "New York", "US", 40.71, -74.01)]
    [InlineData("city;state", "Saint Louis;Mo.", "US", 38.63, -90.20)]
    [InlineData("city;state", "Portland;Ore", "US", 45.52, -122.68)]
    [InlineData("city;county", "Springfield;Hampden County", "US", 42.10, -72.59)]
    [InlineData("city;province", "London;ON", null, 42.98, -81.23)]
    [InlineData("Ort;Bundesland", "Frankfurt;Hessen", "DE", 50.12, 8.68)]
    [InlineData("Ship To City", "Paris, TX", null, 33.66, -95.56)]
    [InlineData("Location", "Springfield, IL, USA", null, 39.80, -89.64)]
    [InlineData("Location", "Barre MA", null, 42.42, -72.11)]
    [InlineData("city", "Barre, MA 01005", null, 42.42, -72.11)]
    [InlineData("city", "Washington, D.C.", null, 38.90, -77.04)]
    [InlineData("city", "Berlin, DE", null, 52.52, 13.41)]
    [InlineData("city;state", "E. Hartford;CT", null, 41.78, -72.61)]
    [InlineData("county;state", "Suffolk County;MA", null, 42.35, -71.07)]
    [InlineData("county", "Orleans Parish, Louisiana", null, 29.97, -90.07)]
    [InlineData("city", "Valencia, Spain", null, 39.47, -0.38)]
    [InlineData("city;country", "Windhoek;NA", null, -22.56, 17.08)]
    [InlineData("state", "Rhode Island", "US", 41.77, -71.42)]
    [InlineData("country", "Luxembourg", null, 49.61, 6.10)]
    public void An_address_is_placed_within_ten_kilometres(
        string header,
        string row,
        string? country,
        double lat,
        double lon
    )
    {
        Demand demand = Read($"{header};demand\n{row};1\n", new() { Country = country });

        Assert.InRange(
            new Locality("", lat, lon).KilometresTo(new("", demand.Places![0][0], demand.Places[0][1])),
            0,
            10
        );
    }

    [Theory]
    [InlineData("city\n\"Asilah, MA\"\n", "", "line 2", "'a place in Massachusetts, US'")]
    [InlineData("city,state\nSunderland,MA\n", "", "line 2", "could be")]
    [InlineData("city\nPortland\n", "--country US", "line 2", "could be 'Portland, Oregon, US'; 'Portland, Maine, US'")]
    [InlineData(
        "city,state\nChicago,IL\nSprinfield,IL\n",
        "",
        "line 3, column 'city'",
        "nearest matches: 'Springfield, Illinois"
    )]
    [InlineData("city,state\nSeattle,MA\n", "--country US", "not a known town in 'MA'", "Seattle, Washington")]
    [InlineData("city,state\nBoston,Masachusetts\n", "--country US", "column 'state'", "'Massachusetts, US'")]
    [InlineData("city,country\nBerlin,Germny\n", "", "column 'country'", "Germany (DE)")]
    [InlineData("zip\n10001\n00002\n", "--country US", "line 3", "not a known postcode")]
    [InlineData("postcode\n10115\n", "", "--country")]
    [InlineData("postcode\n10115\n", "--country DE", "--gazetteer")]
    [InlineData("zip\n10001\n", "--country Atlantis", "--country is 'Atlantis'")]
    [InlineData("name,address\nA,1 Main Street\n", "", "Street addresses are not geocoded")]
    [InlineData("city\n221 Baker Street\n", "--country GB", "Street addresses are not geocoded")]
    [InlineData("zip,Origin Town,Destination Town\n,A,B\n", "", "could each be the town", "--column town=COL")]
    public void An_address_that_cannot_be_placed_is_refused(string text, string options, params string[] says) =>
        _work.With("d.csv", text).Run($"solve d.csv -p 1 {options}").Refused(2, says);

    [Theory]
    [InlineData("zip\n10115\n", "taken to have US ZIP codes")]
    [InlineData("zip,state,country\n10001,TX,US\n", "not in the town or region beside it")]
    [InlineData("city\nLondon\n", "by far the largest")]
    [InlineData("city,region,country\nHamburg,Nord,DE\n", "the region is not known")]
    [InlineData("address,city,state\n1 Main St,Boston,MA\n", "street addresses are not geocoded")]
    [InlineData("country\nMalta\n", "a whole country")]
    [InlineData("country,a,b\nMalta,35.899,14.514\n", "'a' and 'b' look like degrees")]
    public void A_place_in_doubt_is_warned_of(string text, string says) =>
        _work.With("d.csv", text).Run("solve d.csv -p 1").Refused(0, says);

    [Fact]
    public void The_summary_counts_how_the_rows_were_placed()
    {
        _work.With("d.csv", "zip,city,state\n02134,,\n,Salem,MA\n99999,Lowell,MA\n,,VT\n");

        string summary = _work.Run("solve d.csv -p 1 --country US").Output;

        Assert.Contains(
            "placed 1 by postcode from 'zip' and 2 by town from 'city' and 1 by region from 'state'",
            summary
        );
    }

    [Theory]
    [InlineData(
        "DE\t01067\tDresden\tSachsen\tSN\t\t00\t\t\t51\t13\t4\n"
            + "DE\t01067\tAltstadt\tSachsen\tSN\t\t00\t\t\t52\t14\t4\nFR\t01067\tAutre\t\t\t\t\t\t\t45\t5\t\n",
        "plz,country\nD-1067,DE"
    )]
    [InlineData(
        "7\tOberhof\tOberhof\tHof am Berg\t51.5\t13.5\tP\tPPL\tDE\t\t13\t\t\t\t40\t\t100\tEurope/Berlin\t2026-01-01\n",
        "town\nhof am berg"
    )]
    [InlineData("postcode,latitude,longitude\nSW1A,51.5,13.5\n", "postcode\nsw1a 1aa")]
    [InlineData("Depot area,lat,lon\nNorth 1,51.5,13.5\nNorth,0,0\n", "name,Depot area\nA,north 1")]
    public void A_gazetteer_adds_places(string gazetteer, string table)
    {
        Demand demand = Read(table, new() { Gazetteer = _work.With("g.txt", gazetteer).Path("g.txt") });

        Assert.Equal([51.5, 13.5], demand.Places![0]);
    }

    [Fact]
    public void A_table_of_ids_is_still_read_by_the_library_if_its_towns_are_unknown()
    {
        Demand demand = Read("id,city\n1,Chicago\n2,Nowhere Much\n", new());

        Assert.Null(demand.Places);
        Assert.Contains("known only by their ids", Assert.Single(_warnings));
    }

    [Fact]
    public void The_gazetteer_is_under_five_megabytes() =>
        Assert.InRange(new FileInfo(typeof(Geocoder).Assembly.Location).Length, 1, 5_000_000);

    private Demand Read(string text, ReadOptions options) =>
        DemandFile.Read(_work.With("d.csv", text).Path("d.csv"), options with { OnWarning = _warnings.Add });
}
