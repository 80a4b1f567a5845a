namespace Varignon;

/// <summary>
/// An immutable list of coordinates: latitude and longitude in degrees, or plain numbers in any dimension.
/// </summary>
public sealed class Places
{
    /// <summary>The most coordinates that a place may have.</summary>
    internal const int MostDimensions = 1024;

    private static readonly Axis Latitude = new("latitude", "latitudes", Limit: 90);
    private static readonly Axis Longitude = new("longitude", "longitudes", Limit: 360);
    private static readonly Axis Plain = new("coordinate", "axes", Require.Largest);

    /// <summary>Takes ownership of the arrays. Geographic columns are latitude, then longitude.</summary>
    internal Places(double[][] columns, bool geographic)
    {
        if (columns.Length is < 1 or > MostDimensions)
        {
            throw Argument.Invalid(
                Plain.Parameter,
                $"There are {columns.Length} coordinates; give 1 to {MostDimensions}."
            );
        }

        Columns = columns;
        IsGeographic = geographic;
        for (int axis = 0; axis < columns.Length; axis++)
            Check(columns[axis], AxisAt(axis));
    }

    /// <summary>The number of places.</summary>
    public int Count => Columns[0].Length;

    /// <summary>The number of coordinates of each place.</summary>
    public int Dimensions => Columns.Length;

    /// <summary>Whether the coordinates are latitude and longitude.</summary>
    public bool IsGeographic { get; }

    /// <summary>For each axis, the coordinate of every place.</summary>
    internal double[][] Columns { get; }

    /// <summary>The kind of coordinates, for a message.</summary>
    internal string Kind
    {
        get
        {
            if (IsGeographic)
                return "latitude and longitude";
            return Dimensions == 2 ? "x and y" : $"{Dimensions} plain coordinates";
        }
    }

    /// <summary>The coordinates of one place; latitude comes before longitude.</summary>
    public IReadOnlyList<double> this[int index] => Row(index);

    /// <summary>Places on the Earth, in degrees. Longitudes may run from -180 to 180 or from 0 to 360.</summary>
    /// <exception cref="InvalidInputException">The lists differ in length, or a value is out of range.</exception>
    public static Places Geographic(IEnumerable<double> latitudes, IEnumerable<double> longitudes)
    {
        ArgumentNullException.ThrowIfNull(latitudes);
        ArgumentNullException.ThrowIfNull(longitudes);
        return new Places([latitudes.ToArray(), longitudes.ToArray()], geographic: true);
    }

    /// <summary>Places given by one list per axis: x and y, or any other number of axes.</summary>
    /// <exception cref="InvalidInputException">The lists differ in length, or a value is not finite.</exception>
    public static Places Cartesian(params IEnumerable<double>[] axes)
    {
        ArgumentNullException.ThrowIfNull(axes);
        return new Places(Array.ConvertAll(axes, axis => axis.ToArray()), geographic: false);
    }

    /// <summary>A copy of one place's coordinates.</summary>
    internal double[] Row(int index)
    {
        var row = new double[Dimensions];
        for (int axis = 0; axis < row.Length; axis++)
            row[axis] = Columns[axis][index];
        return row;
    }

    /// <summary>The places at these indices, in their order.</summary>
    internal Places Pick(int[] rows) =>
        new(Array.ConvertAll(Columns, column => Arrays.Pick(column, rows)), IsGeographic);

    /// <summary>Other places with the same kind of coordinates.</summary>
    internal Places Like(IReadOnlyList<IReadOnlyList<double>> rows)
    {
        double[] ColumnOf(int axis) => [.. rows.Select(row => row[axis])];
        return new Places([.. Enumerable.Range(0, Dimensions).Select(ColumnOf)], IsGeographic);
    }

    private Axis AxisAt(int index)
    {
        if (!IsGeographic)
            return Plain;
        return index == 0 ? Latitude : Longitude;
    }

    private void Check(double[] column, Axis axis)
    {
        if (column.Length != Count)
        {
            throw Argument.Invalid(
                axis.Parameter,
                "The coordinate lists differ in length; give one value per place in each."
            );
        }

        for (int place = 0; place < column.Length; place++)
        {
            // NaN fails this test too.
            if (Math.Abs(column[place]) <= axis.Limit)
                continue;
            string hint = axis == Latitude ? " Are latitude and longitude swapped?" : "";
            throw Argument.Invalid(
                axis.Parameter,
                $"Place {place + 1} has the {axis.Noun} {column[place]}, outside -{axis.Limit} to {axis.Limit}.{hint}"
            );
        }
    }

    /// <summary>A kind of coordinate.</summary>
    /// <param name="Noun">What messages call a value of it.</param>
    /// <param name="Parameter">The parameter of the public methods that brings it.</param>
    /// <param name="Limit">Its greatest magnitude.</param>
    private sealed record Axis(string Noun, string Parameter, double Limit);
}
