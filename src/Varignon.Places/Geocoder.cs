namespace Varignon.Geocoding;

/// <summary>Places an address by its finest part: its postcode, its town, its region or its country.</summary>
/// <param name="defaultCountry">The code of the country of addresses that name none.</param>
/// <param name="own">A user's own places.</param>
internal sealed class Geocoder(string? defaultCountry, OwnGazetteer? own)
{
    /// <summary>In kilometres. A postcode this near a town may well belong to it.</summary>
    private const double TownRadius = 60;

    private const double LeastWellKnownPopulation = 50_000;

    /// <summary>Whether postcodes are taken for US ones where nothing else tells their country.</summary>
    public bool PresumesZipCodes { get; init; }

    /// <summary>Whether the regions of addresses are counties, which matters where a state has the same name.</summary>
    public bool RegionsAreCounties { get; init; }

    private bool UsesBuiltIn => own is not { IsPlain: true };

    public Lookup Locate(Address address)
    {
        string? country = address.Country.Length == 0 ? defaultCountry : Countries.CodeOf(address.Country);
        if (address.Country.Length > 0 && country is null)
            return new NotFound(AddressPart.Country, Miss.Unknown, Countries.Resembling(address.Country));

        Lookup? byPostcode = address.Postcode.Length == 0 ? null : ByPostcode(address, country);
        if (byPostcode is Found || (byPostcode is not null && address.Town.Length == 0))
            return byPostcode;
        if (address.Town.Length == 0)
            return ByRegionOrCountry(address, country);

        Lookup byTown = ByTown(address, country);
        if (byPostcode is not null && byTown is Found { Doubt: null } found)
            return found with { Doubt = Doubt.PostcodeUnknown };
        return byTown;
    }

    /// <summary>The mean place of the towns, by their people.</summary>
    private static Lookup CentreOf(IEnumerable<Locality> towns, AddressPart part)
    {
        Locality[] all = [.. towns.OrderByDescending(town => town.Population)];
        return all.Length == 0
            ? new NotFound(part, Miss.Unknown, Matches: [])
            : new Found(part, Locality.CentreOf(all, town => 1 + town.Population));
    }

    /// <summary>
    /// MA is Morocco, and Massachusetts. A small place in such a country is as likely to be a namesake of one in the
    /// state that the gazetteer lacks.
    /// </summary>
    private static Lookup UnlessInState(Lookup inCountry, string code)
    {
        if (inCountry is not Found { Locality: { Population: < LeastWellKnownPopulation } small })
            return inCountry;
        return Regions.Of(Countries.UnitedStates).Find(code, prefersCounty: false) is [{ County: null } state]
            ? new NotFound(AddressPart.Town, Miss.Ambiguous, [small.ToString(), $"a place in {state}"])
            : inCountry;
    }

    private Lookup ByPostcode(Address address, string? country)
    {
        List<Locality> listed = own?.Postcodes.Find(address.Postcode, country) ?? [];
        if (listed.Count > 1 && listed.FindAll(place => Agrees(address, place) == true) is [var agreeing])
            listed = [agreeing];
        if (listed.Count > 1)
            return new NotFound(AddressPart.Postcode, Miss.Ambiguous, listed.Select(place => place.ToString()));

        if (listed is [var place])
            return Checked(address, place);

        bool mayBeBuiltIn = UsesBuiltIn && country is null or Countries.UnitedStates or Countries.Canada;
        if (mayBeBuiltIn && Postcodes.BuiltIn.Find(address.Postcode, country) is [var builtIn])
            return country is null ? WithoutCountry(address, builtIn) : Checked(address, builtIn);

        Postcodes? searched = own?.Postcodes ?? (mayBeBuiltIn ? Postcodes.BuiltIn : null);
        if (searched is null)
            return new NotFound(AddressPart.Postcode, Miss.NeedsGazetteer, Matches: []);
        if (own is null && country is null && !PresumesZipCodes)
            return new NotFound(AddressPart.Postcode, Miss.NeedsCountry, Matches: []);

        IEnumerable<Locality> near = searched.Resembling(address.Postcode, country);
        return new NotFound(AddressPart.Postcode, Miss.Unknown, near.Select(code => $"{code.Postcode} {code}"));
    }

    private Found Checked(Address address, Locality postcode) =>
        new(AddressPart.Postcode, postcode, Agrees(address, postcode) == false ? Doubt.PostcodeElsewhere : null);

    /// <summary>Many countries have codes of five digits, so something must show that one is a ZIP code.</summary>
    private Lookup WithoutCountry(Address address, Locality postcode)
    {
        if (Postcodes.IsCanadian(address.Postcode) || Agrees(address, postcode) == true)
            return new Found(AddressPart.Postcode, postcode);

        bool saysNoMore = address.Town.Length == 0 && address.Region.Length == 0;
        if (saysNoMore && PresumesZipCodes && own is null)
            return new Found(AddressPart.Postcode, postcode, Doubt.CountryPresumed);
        return new NotFound(AddressPart.Postcode, Miss.NeedsCountry, Matches: []);
    }

    /// <summary>Whether a postcode lies where the rest of the address says; null if that cannot be told.</summary>
    private bool? Agrees(Address address, Locality postcode)
    {
        if (address.Town.Length > 0 && NameKey.Of(address.Town) == NameKey.Of(postcode.Name))
            return true;
        if (postcode.Country is null || !UsesBuiltIn)
            return null;

        if (address.Region.Length > 0 && postcode.Region is { Length: > 0 })
        {
            IReadOnlyList<Region> regions = Regions.Of(postcode.Country).Find(address.Region, RegionsAreCounties);
            if (regions.Count > 0)
                return regions.Any(region => region.MayHold(postcode));
        }

        if (address.Town.Length == 0)
            return null;
        List<Locality> towns = Towns.BuiltIn(postcode.Country).Find(address.Town, isEligible: _ => true);
        return towns.Count == 0 ? null : towns.Exists(town => town.KilometresTo(postcode) <= TownRadius);
    }

    private Lookup ByTown(Address address, string? country)
    {
        // One cell may hold "Springfield IL", "Springfield, IL, USA" or "Springfield, IL 62701".
        if (CellParts.WithoutZipCode(address.Town) is { } shorter)
            return ByTown(address with { Town = shorter }, country);
        Lookup whole = ByTownsName(address, country);
        if (CellParts.Split(address.Town) is not var (town, last) || whole is NotFound { Part: AddressPart.Region })
            return whole;

        // Names are compared without their commas, so "Barre, MA" would pass for Barrême.
        if (whole is Found found && CellParts.Split(found.Locality.Name) is not null)
            return whole;
        if (whole is not NotFound { Reason: Miss.Unknown })
            whole = new NotFound(AddressPart.Town, Miss.Unknown, Matches: []);

        // The last part is tried as a region first, as CA after a town is far more often California than Canada.
        Address rest = address with { Town = town };
        Lookup? inRegion = address.Region.Length == 0 ? ByTownsName(rest with { Region = last }, country) : null;
        if (inRegion is Found { Doubt: not Doubt.RegionUnknown } or NotFound { Reason: Miss.Ambiguous })
            return inRegion;
        if (Countries.CodeOf(last) is { } named && (country is null || country == named))
            return country is null ? UnlessInState(ByTown(rest, named), last) : ByTown(rest, named);
        return inRegion is null or NotFound { Part: AddressPart.Region } ? whole : inRegion;
    }

    private Lookup ByTownsName(Address address, string? country)
    {
        Lookup? listed = own is null ? null : TownSearch.Among(own.Towns, address, country);
        if (!UsesBuiltIn || (listed is Found && !own!.ListsPostcodes))
            return listed!;

        Lookup builtIn = TownSearch.AmongBuiltIn(address, country, RegionsAreCounties);
        bool isListed = listed is Found or NotFound { Reason: Miss.Ambiguous };
        return isListed && builtIn is NotFound { Reason: Miss.Unknown } ? listed! : builtIn;
    }

    private Lookup ByRegionOrCountry(Address address, string? country)
    {
        if (!UsesBuiltIn || (address.Region.Length == 0 && address.Country.Length == 0))
            return new NotFound(AddressPart.Postcode, Miss.Empty, Matches: []);
        if (address.Region.Length == 0)
            return CentreOf(Towns.BuiltIn(country).All, AddressPart.Country);

        var regions = Regions.Of(country);
        IReadOnlyList<Region> found = regions.Find(address.Region, RegionsAreCounties);
        if (found.Count == 0 && CellParts.Split(address.Region) is var (county, state))
            found = regions.CountiesIn(state, county);
        if (found is not [var region])
        {
            IEnumerable<Region> matches = found.Count == 0 ? regions.Resembling(address.Region) : found;
            Miss reason = found.Count == 0 ? Miss.Unknown : Miss.Ambiguous;
            return new NotFound(AddressPart.Region, reason, matches.Select(match => match.ToString()));
        }

        bool IsInside(Locality town) => region.MayHold(town) && (region.County is null || town.County is not null);
        return CentreOf(Towns.BuiltIn(region.Country).All.Where(IsInside), AddressPart.Region);
    }
}
