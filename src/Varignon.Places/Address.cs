namespace Varignon.Geocoding;

/// <summary>What a row says of where it is. A part that it does not give is empty.</summary>
internal sealed record Address(string Postcode, string Town, string Region, string Country)
{
    public string this[AddressPart part] =>
        part switch
        {
            AddressPart.Postcode => Postcode,
            AddressPart.Town => Town,
            AddressPart.Region => Region,
            AddressPart.Country => Country,
        };
}

/// <summary>The parts of an address, from the finest.</summary>
internal enum AddressPart
{
    Postcode,
    Town,
    Region,
    Country,
}

/// <summary>What came of looking an address up.</summary>
/// <param name="Part">The part that placed it, or that is at fault.</param>
internal abstract record Lookup(AddressPart Part);

/// <summary>The address has a place.</summary>
internal sealed record Found(AddressPart Part, Locality Locality, Doubt? Doubt = null) : Lookup(Part);

/// <summary>The address has no place.</summary>
/// <param name="Part">The part that is at fault.</param>
/// <param name="Reason">What is wrong with it.</param>
/// <param name="Matches">What it may mean, the likeliest first. It is worked out only when it is read.</param>
internal sealed record NotFound(AddressPart Part, Miss Reason, IEnumerable<string> Matches) : Lookup(Part);

/// <summary>Why an address has no place.</summary>
internal enum Miss
{
    Empty,
    Unknown,
    Ambiguous,

    /// <summary>A postcode means nothing without its country.</summary>
    NeedsCountry,

    /// <summary>The postcodes of its country are not built in.</summary>
    NeedsGazetteer,
}

/// <summary>Why a place may not be the one that was meant.</summary>
internal enum Doubt
{
    /// <summary>Its postcode is not known, so its town placed it.</summary>
    PostcodeUnknown,

    /// <summary>Its postcode placed it, but lies in another region than it names, or far from its town.</summary>
    PostcodeElsewhere,

    /// <summary>Nothing but the column's heading says that its postcode is a US one.</summary>
    CountryPresumed,

    /// <summary>Other towns have its name, but all are far smaller.</summary>
    LargestOfItsName,

    /// <summary>Its region is not known, but only one town has its name.</summary>
    RegionUnknown,
}
