namespace Varignon;

/// <summary>An immutable list of coordinates: latitude and longitude in degrees, or plain numbers in any dimension.</summary>
public sealed class Places
{
    internal const int MostDimensions = 1024;

    /// <summary>Takes ownership of the arrays. Geographic columns are latitude, then longitude.</summary>
    internal Places(double[][] columns, bool geographic)
    {
        Require.That(
            columns.Length is >= 1 and <= MostDimensions,
            $"There are {columns.Length} coordinates; give 1 to {MostDimensions}."
        );
        for (int axis = 0; axis < columns.Length; axis++)
        {
            double[] column = columns[axis];
            Require.That(
                column.Length == columns[0].Length,
                "The coordinate lists differ in length; give one value per place in each."
            );
            double limit =
                !geographic ? Require.Largest
                : axis == 0 ? 90
                : 360;
            for (int i = 0; i < column.Length; i++)
            {
                if (Math.Abs(column[i]) <= limit)
                    continue;
                string name =
                    !geographic ? "coordinate"
                    : axis == 0 ? "latitude"
                    : "longitude";
                string hint = geographic && axis == 0 ? " Are latitude and longitude swapped?" : "";
                throw new InvalidInputException(
                    $"Place {i + 1} has the {name} {column[i]}, outside -{limit} to {limit}.{hint}"
                );
            }
        }

        Columns = columns;
        IsGeographic = geographic;
    }

    /// <summary>The number of places.</summary>
    public int Count => Columns[0].Length;

    /// <summary>The number of coordinates of each place.</summary>
    public int Dimensions => Columns.Length;

    /// <summary>Whether the coordinates are latitude and longitude.</summary>
    public bool IsGeographic { get; }

    internal double[][] Columns { get; }

    /// <summary>The coordinates of one place; latitude comes before longitude.</summary>
    public IReadOnlyList<double> this[int index] => Row(index);

    /// <summary>Places on the Earth, in degrees. Longitudes may run from -180 to 180 or from 0 to 360.</summary>
    public static Places Geographic(IEnumerable<double> latitudes, IEnumerable<double> longitudes) =>
        new(
            [
                [.. latitudes],
                [.. longitudes],
            ],
            geographic: true
        );

    /// <summary>Places given by one list per axis: x and y, or any other number of axes.</summary>
    public static Places Cartesian(params IEnumerable<double>[] axes) =>
        new(Array.ConvertAll(axes, axis => axis.ToArray()), geographic: false);

    internal double[] Row(int index)
    {
        var row = new double[Dimensions];
        for (int axis = 0; axis < row.Length; axis++)
            row[axis] = Columns[axis][index];
        return row;
    }

    internal Places Pick(int[] rows) =>
        new(Array.ConvertAll(Columns, column => Arrays.Pick(column, rows)), IsGeographic);

    /// <summary>Other places with the same kind of coordinates.</summary>
    internal Places Like(IReadOnlyList<IReadOnlyList<double>> rows) =>
        new([.. Enumerable.Range(0, Dimensions).Select(axis => rows.Select(row => row[axis]).ToArray())], IsGeographic);

    internal string Kind =>
        IsGeographic ? "latitude and longitude"
        : Dimensions == 2 ? "x and y"
        : $"{Dimensions} plain coordinates";
}
