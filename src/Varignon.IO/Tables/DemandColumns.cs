namespace Varignon.IO.Tables;

/// <summary>The columns of a table of demand: its coordinates, ids, weights and loads.</summary>
internal sealed class DemandColumns
{
    /// <summary>The most columns that a message suggests as the weight.</summary>
    private const int MostSuggestions = 6;

    private readonly Table _table;
    private readonly ReadContext _context;
    private readonly IdColumn? _id;
    private readonly NumberField? _weight;
    private readonly NumberField? _load;

    /// <summary>Finds the columns. Unless it <paramref name="needsPlaces"/>, ids can do without coordinates.</summary>
    public DemandColumns(Table table, ReadContext context, bool needsPlaces)
    {
        _table = table;
        _context = context;
        Coordinates = CoordinateColumns.Find(table, context);
        _id = IdColumn.Find(table, Options.Id, required: Coordinates is null);
        if (Coordinates is null && (needsPlaces || _id is null))
            throw CoordinateColumns.Missing(table);

        _weight = Options.Weight is null ? DetectWeight() : GivenAmounts(Options.Weight, ReadProperty.Weight);
        _load = Options.Load is null ? null : GivenAmounts(Options.Load, ReadProperty.Load);
    }

    public PlaceSource? Coordinates { get; }

    /// <summary>The fields to scan, with null for each column that the table lacks.</summary>
    public Field?[] Fields => [.. Coordinates?.Fields ?? [], _id, _weight, _load];

    private ReadOptions Options => _context.Options;

    /// <summary>The weights, or null if every point weighs 1.</summary>
    public double[]? Weights(TableScan scan) => _weight is null ? null : scan.Numbers(_weight);

    /// <summary>The loads, or null if they are the weights.</summary>
    public double[]? Loads(TableScan scan)
    {
        if (_load is not null)
            return scan.Numbers(_load);
        bool countsPoints = Options.Load is not null;
        return countsPoints ? Arrays.Filled(scan.Rows, 1.0) : null;
    }

    public IReadOnlyList<string>? Ids(TableScan scan) => IdColumn.IdsOf(_id, scan, _context);

    /// <summary>The options that would name these columns.</summary>
    public (string Option, int Column)[] Choice()
    {
        List<(string, int)> choice = [.. Coordinates?.Choice ?? []];
        if (_id is not null)
            choice.Add(("id", _id.Column));
        if (_weight is not null)
            choice.Add(("weight", _weight.Column));
        return [.. choice];
    }

    /// <summary>What was read from which columns, for the summary. The places must have been finished.</summary>
    public Phrase Describe()
    {
        List<Phrase> parts = [];
        string places = Coordinates?.Description + _context.Frame?.Description;
        if (places.Length > 0)
            parts.Add(places);
        parts.Add(DescribeWeights());
        if (_id is not null)
            parts.Add(Describe("ids", _id));
        if (_load is not null)
            parts.Add(Describe("loads", _load));
        return Phrase.Join("; ", parts);
    }

    private string Describe(string meaning, Field field) => $"{meaning} from {_table.QuotedHeader(field.Column)}";

    private Phrase DescribeWeights()
    {
        string used = _weight is null ? "every point weighs 1" : Describe("weights", _weight);
        string[] others = Options.Weight is null ? LikelyWeights(except: _weight?.Column) : [];
        if (others.Length == 0)
            return used;
        return $"{used} (to weigh by {string.Join(" or ", others)}, give {ReadProperty.Weight})";
    }

    /// <summary>The column that a setting names. The word none means no column, unless one is headed so.</summary>
    private NumberField? GivenAmounts(string name, Property setting)
    {
        bool isNone = name.Equals(ReadOptions.None, StringComparison.OrdinalIgnoreCase);
        if (isNone && !_table.Header.Contains(name))
            return null;
        return new NumberField(_table.Column(name, setting), Quantity.Amount);
    }

    /// <summary>The only column with a usual name for weights. Between several it does not guess.</summary>
    private NumberField? DetectWeight()
    {
        int[] named = ColumnNames.Exact(_table.Header, ColumnNames.Weight);
        if (named.Length > 1)
        {
            _context.Warn(
                $"{_table.Name}: {string.Join(" and ", LikelyWeights(except: null))} could each be the weight, "
                    + $"so none is used. Choose one with {ReadProperty.Weight}."
            );
        }

        return named is [var column] ? new NumberField(column, Quantity.Amount) : null;
    }

    /// <summary>The quoted headers that suggest a weight.</summary>
    private string[] LikelyWeights(int? except)
    {
        bool IsLikely(string header, int column) =>
            column != except && ColumnNames.WeightHints.Any(ColumnNames.Plain(header).Contains);

        return [.. _table.Header.Where(IsLikely).Take(MostSuggestions).Select(Table.Quote)];
    }
}
