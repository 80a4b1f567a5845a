using Varignon.Geocoding;
using Varignon.IO.Cells;
using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>Looks up the address of each row, and keeps count of how the rows were placed.</summary>
internal sealed class AddressField : Field
{
    /// <summary>The column of each <see cref="AddressPart"/>, if the table has one.</summary>
    private readonly int?[] _columns;

    private readonly Table _table;
    private readonly ReadContext _context;
    private readonly Geocoder _geocoder;
    private readonly Dictionary<Address, Lookup> _lookups = [];
    private readonly int[] _rowsByPart;
    private readonly List<DoubtfulRows> _doubts = [];
    private Address _address = new("", "", "", "");
    private Found? _found;
    private Fault? _firstFault;

    public AddressField(int?[] columns, ColumnRoles roles)
        : base(columns.First(column => column is not null)!.Value)
    {
        _columns = columns;
        _table = roles.Table;
        _context = roles.Context;
        _rowsByPart = new int[columns.Length];

        OwnGazetteer? own = GazetteerFile.Of(_context);
        IsPlain = own is { IsPlain: true };
        _geocoder = new Geocoder(DefaultCountry(_context.Options.Country), own)
        {
            PresumesZipCodes = HeadingHas(AddressPart.Postcode, "zip") || HeadingHas(AddressPart.Postcode, "zcta"),
            RegionsAreCounties = HeadingHas(AddressPart.Region, "county"),
        };
    }

    /// <summary>Whether a row that cannot be placed leaves all without places, and is no fault.</summary>
    public bool MayFail { get; init; }

    /// <summary>If the regions are counties, the column of the states that they are in.</summary>
    public int? StateColumn { get; init; }

    /// <summary>Whether the places are the plain x and y of a user's gazetteer, and not degrees.</summary>
    public bool IsPlain { get; }

    public GrowingArray<double> X { get; } = new();

    public GrowingArray<double> Y { get; } = new();

    public override int[] Columns => [.. _columns.Append(StateColumn).OfType<int>()];

    public override Fault? Read(RowCursor row)
    {
        _address = new Address(
            PartOf(row, AddressPart.Postcode),
            PartOf(row, AddressPart.Town),
            PartOf(row, AddressPart.Region),
            PartOf(row, AddressPart.Country)
        );
        if (!_lookups.TryGetValue(_address, out Lookup? lookup))
            _lookups[_address] = lookup = _geocoder.Locate(_address);

        _found = lookup as Found;
        if (lookup is not NotFound failure)
            return null;

        // Looking for the nearest matches takes a while, and of many skipped rows only the first is shown.
        bool isShown = _firstFault is null || !(MayFail || _context.Options.SkipInvalid);
        Fault fault = AddressWords.FaultOf(isShown ? failure : failure with { Matches = [] }, _address, _context);
        fault = fault with { Column = _columns[(int)failure.Part] };
        _firstFault ??= fault.At(_table.Place(row.Line, fault.Column ?? Column));
        return MayFail ? null : fault;
    }

    public override void Keep(RowCursor row)
    {
        if (_found is null)
            return;

        X.Add(_found.Locality.Lon);
        Y.Add(_found.Locality.Lat);
        _rowsByPart[(int)_found.Part]++;
        if (_found.Doubt is null && _found.Part <= AddressPart.Town)
            return;

        int kind = _doubts.FindIndex(rows => rows.First.Doubt == _found.Doubt && rows.First.Part == _found.Part);
        if (kind < 0)
            _doubts.Add(new DoubtfulRows(_found, _address, row.Line, Count: 1));
        else
            _doubts[kind] = _doubts[kind] with { Count = _doubts[kind].Count + 1 };
    }

    /// <summary>
    /// After the last row, warns of the places that are in doubt. Returns whether the rows have places.
    /// </summary>
    public bool Report()
    {
        if (MayFail && _firstFault is not null)
        {
            _context.Warn($"{_firstFault.Text}. Until then the rows are known only by their ids.");
            return false;
        }

        foreach (DoubtfulRows rows in _doubts)
        {
            string subject = rows.Count == 1 ? "1 row was" : FormattableString.Invariant($"{rows.Count:N0} rows were");
            Phrase doubt = AddressWords.Explain(rows.First, rows.Address, $"{_table.LineWord} {rows.Line}", _context);
            _context.Warn($"{_table.Name}: {subject} {doubt}");
        }

        return true;
    }

    /// <summary>For the summary, how many rows were placed by which column.</summary>
    public string Describe()
    {
        List<string> counts = [];
        List<string> helping = [];
        foreach (AddressPart part in Enum.GetValues<AddressPart>())
        {
            int rows = _rowsByPart[(int)part];
            int? column = _columns[(int)part];
            string heading = _table.QuotedHeader(column ?? Column);
            if (rows > 0)
                counts.Add(FormattableString.Invariant($"{rows:N0} by {AddressWords.NounFor(part)} from {heading}"));
            else if (column is not null)
                helping.Add(heading);
        }

        if (StateColumn is { } states)
            helping.Add(_table.QuotedHeader(states));
        string with = helping.Count == 0 ? "" : $", with {string.Join(" and ", helping)}";
        return $"placed {string.Join(" and ", counts)}{with}";
    }

    private static string? DefaultCountry(string? name)
    {
        string? code = name is null ? null : Countries.CodeOf(name);
        Require.That(
            name is null || code is not null,
            ErrorCode.InvalidValue,
            $"{ReadProperty.Country} is {Table.Quote(name!)}, which is not a known country; give its code, such as DE."
        );
        return code;
    }

    /// <summary>NA is Namibia in a column of countries, and None and Nan are towns.</summary>
    private static bool IsMissing(string text, AddressPart part)
    {
        if (part == AddressPart.Country && text == "NA")
            return false;
        bool mayBeName = part != AddressPart.Postcode && text.Any(char.IsLower);
        return CellWords.IsDash(text) || (CellWords.IsMissing(text) && !mayBeName);
    }

    private bool HeadingHas(AddressPart part, string word) =>
        _columns[(int)part] is { } column && _table.Header[column].Contains(word, StringComparison.OrdinalIgnoreCase);

    private string PartOf(RowCursor row, AddressPart part)
    {
        string text = _columns[(int)part] is { } column ? row.Text(column) : "";
        if (IsMissing(text, part))
            text = "";
        if (part != AddressPart.Region || StateColumn is not { } states)
            return text;
        return text.Length == 0 ? row.Text(states) : $"{text}, {row.Text(states)}";
    }

    /// <summary>The rows whose places are in doubt for one reason, and the first of them.</summary>
    private sealed record DoubtfulRows(Found First, Address Address, int Line, int Count);
}
