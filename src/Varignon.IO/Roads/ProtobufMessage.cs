using System.Text;

namespace Varignon.IO.Roads;

/// <summary>
/// A message in the wire format of Protocol Buffers, whose fields are looked up by number. Damage, and a missing field
/// that is required, cause exceptions of various kinds.
/// </summary>
internal readonly struct ProtobufMessage(ReadOnlyMemory<byte> bytes)
{
    /// <summary>A field's key has its wire type in this many low bits, and its number above them.</summary>
    private const int WireTypeBits = 3;

    /// <summary>Each byte of a varint holds this many bits. Its top bit says that another byte follows.</summary>
    private const int VarintBitsPerByte = 7;

    private const int VarintContinues = 1 << VarintBitsPerByte;

    private enum WireType
    {
        Varint = 0,
        Fixed64 = 1,
        LengthDelimited = 2,
        Fixed32 = 5,
    }

    /// <summary>The content, for a field that holds bytes and not a message.</summary>
    public ReadOnlyMemory<byte> Bytes => bytes;

    /// <summary>The content, for a field that holds a string and not a message.</summary>
    public string Text => Encoding.UTF8.GetString(bytes.Span);

    /// <summary>An integer field that may be absent. If it repeats, the last value counts.</summary>
    public long? OptionalNumber(int field) => Occurrences(field).Select(value => (long?)value.Number).LastOrDefault();

    /// <summary>A required integer field.</summary>
    public long Number(int field) => OptionalNumber(field) ?? throw new InvalidDataException("A field is missing.");

    /// <summary>A required field of the type sint64.</summary>
    public long SignedNumber(int field) => FromZigZag(Number(field));

    /// <summary>A required field that holds a message, bytes or a string.</summary>
    public ProtobufMessage Part(int field) => Parts(field).First();

    /// <summary>A repeated field that holds messages, bytes or strings.</summary>
    public IEnumerable<ProtobufMessage> Parts(int field) => Occurrences(field).Select(value => value.Part);

    public bool Has(int field) => Occurrences(field).Any();

    /// <summary>A packed field of integers; empty if it is absent.</summary>
    public long[] Packed(int field)
    {
        var values = new List<long>();
        foreach (ProtobufMessage part in Parts(field))
        {
            int position = 0;
            while (position < part.Bytes.Length)
                values.Add(part.ReadVarint(ref position));
        }

        return [.. values];
    }

    /// <summary>A packed field of sint64 in which each value is stored as its difference from the one before.</summary>
    public long[] DeltaCoded(int field)
    {
        long[] values = Packed(field);
        long sum = 0;
        for (int index = 0; index < values.Length; index++)
        {
            sum += FromZigZag(values[index]);
            values[index] = sum;
        }

        return values;
    }

    /// <summary>Signed numbers are stored in the order 0, -1, 1, -2, so that small ones are short.</summary>
    private static long FromZigZag(long stored) => (stored >>> 1) ^ -(stored & 1);

    /// <summary>Each value of a field. An integer has a number, and a field of any other type has a part.</summary>
    private IEnumerable<(long Number, ProtobufMessage Part)> Occurrences(int field)
    {
        int position = 0;
        while (position < bytes.Length)
        {
            long key = ReadVarint(ref position);
            var type = (WireType)(key & ((1 << WireTypeBits) - 1));
            long number = type is WireType.Varint or WireType.LengthDelimited ? ReadVarint(ref position) : 0;
            int length = type switch
            {
                WireType.Varint => 0,
                WireType.Fixed64 => sizeof(long),
                WireType.LengthDelimited => checked((int)number),
                WireType.Fixed32 => sizeof(int),
                _ => throw new InvalidDataException("A field has an unknown wire type."),
            };
            var part = new ProtobufMessage(bytes.Slice(position, length));
            position += length;
            if (key >>> WireTypeBits == field)
                yield return (number, part);
        }
    }

    private long ReadVarint(ref int position)
    {
        ReadOnlySpan<byte> span = bytes.Span;
        long value = 0;
        for (int shift = 0; ; shift += VarintBitsPerByte)
        {
            byte next = span[position];
            position++;
            value |= (long)(next & ~VarintContinues) << shift;
            if (next < VarintContinues)
                return value;
        }
    }
}
