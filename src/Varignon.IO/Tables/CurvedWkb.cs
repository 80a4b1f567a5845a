using System.Buffers.Binary;
using NetTopologySuite.Geometries;

namespace Varignon.IO.Tables;

/// <summary>
/// Reads the types of well-known binary that may hold arcs, which the library lacks. Many layers have such a type, a
/// multisurface above all, and no arc in them.
/// </summary>
internal sealed class CurvedWkb(byte[] bytes)
{
    // The codes of the types. Adding 1000, 2000 or 3000 gives them a height, a measure or both.
    private const int LineStringType = 2;
    private const int PolygonType = 3;
    private const int CircularStringType = 8;
    private const int CompoundCurveType = 9;
    private const int CurvePolygonType = 10;
    private const int MultiCurveType = 11;
    private const int MultiSurfaceType = 12;
    private const int DimensionStep = 1000;

    private int _position;
    private bool _isLittleEndian;
    private int _axes;

    public static bool IsIn(byte[] bytes) =>
        new CurvedWkb(bytes).ReadType() is >= CircularStringType and <= MultiSurfaceType;

    /// <exception cref="UnsupportedShapeException">It has an arc.</exception>
    public Geometry Read()
    {
        int type = ReadType();
        return type switch
        {
            MultiSurfaceType => new MultiPolygon(Several(() => ReadSurface(ReadType()))),
            MultiCurveType => new MultiLineString(Several(() => new LineString(ReadCurve(ReadType())))),
            CurvePolygonType => ReadSurface(type),
            _ => new LineString(ReadCurve(type)),
        };
    }

    private Polygon ReadSurface(int type)
    {
        LinearRing[] rings = type switch
        {
            PolygonType => Several(() => new LinearRing(ReadCorners())),
            CurvePolygonType => Several(() => new LinearRing(ReadCurve(ReadType()))),
            _ => throw new InvalidDataException("A multisurface has a part that is no surface."),
        };
        return rings.Length == 0 ? Polygon.Empty : new Polygon(rings[0], rings[1..]);
    }

    private Coordinate[] ReadCurve(int type) =>
        type == CompoundCurveType
            ? [.. Several(() => ReadSegment(ReadType())).SelectMany(corners => corners)]
            : ReadSegment(type);

    private Coordinate[] ReadSegment(int type) =>
        type switch
        {
            LineStringType => ReadCorners(),
            CircularStringType => throw new UnsupportedShapeException("an arc"),
            _ => throw new InvalidDataException("A curve has a part that is no line."),
        };

    private Coordinate[] ReadCorners() =>
        Several(() =>
        {
            var corner = new Coordinate(ReadDouble(0), ReadDouble(1));
            _position += _axes * sizeof(double);
            return corner;
        });

    /// <summary>
    /// A count, and then so many items. A false count runs into the end of the bytes before it takes memory.
    /// </summary>
    private T[] Several<T>(Func<T> read)
    {
        List<T> items = [];
        for (int count = ReadInteger(); items.Count < count; )
            items.Add(read());
        return [.. items];
    }

    private int ReadType()
    {
        _isLittleEndian = bytes[_position] == 1;
        _position++;
        int code = ReadInteger();
        _axes = (code / DimensionStep) switch
        {
            0 => 2,
            1 or 2 => 3,
            _ => 4,
        };

        // PostGIS marks heights and systems by high bits, and the library reads its plain types.
        return code is >= 0 and < 4 * DimensionStep ? code % DimensionStep : 0;
    }

    private int ReadInteger()
    {
        ReadOnlySpan<byte> field = bytes.AsSpan(_position);
        _position += sizeof(int);
        return _isLittleEndian
            ? BinaryPrimitives.ReadInt32LittleEndian(field)
            : BinaryPrimitives.ReadInt32BigEndian(field);
    }

    private double ReadDouble(int axis)
    {
        ReadOnlySpan<byte> field = bytes.AsSpan(_position + axis * sizeof(double));
        return _isLittleEndian
            ? BinaryPrimitives.ReadDoubleLittleEndian(field)
            : BinaryPrimitives.ReadDoubleBigEndian(field);
    }
}
