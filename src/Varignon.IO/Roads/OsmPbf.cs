using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace Varignon.IO.Roads;

/// <summary>
/// The PBF format, after the OpenStreetMap wiki; the numbers below are its fields. It is read here because OsmSharp fails on
/// extracts whose metadata has been stripped, and takes a file that is cut short for a smaller map.
/// </summary>
internal static class OsmPbf
{
    /// <summary>The format's own limit on a block.</summary>
    private const int LargestBlock = 32 << 20;

    public static void Read(InputFile file, OsmFile.NodeVisitor node, OsmFile.WayVisitor way)
    {
        for (ReadOnlyMemory<byte> rest = file.Content; !rest.IsEmpty; )
        {
            var header = new Message(rest.Slice(4, BinaryPrimitives.ReadInt32BigEndian(rest.Span)));
            int start = 4 + header.Bytes.Length,
                size = checked((int)header.Number(3)!.Value);
            Message block = Unpack(new Message(rest.Slice(start, size)), file);
            rest = rest[(start + size)..];
            if (header.Part(1).Text == "OSMData")
                ReadBlock(block, node, way);
            else if (
                block
                    .Parts(4)
                    .Select(feature => feature.Text)
                    .FirstOrDefault(feature => feature is not ("OsmSchema-V0.6" or "DenseNodes")) is
                { } unknown
            )
                throw file.Error(
                    $"it needs the feature {Tables.Table.Quote(unknown)}, which is not supported. Use a plain extract of today's map."
                );
        }
    }

    private static Message Unpack(Message blob, InputFile file)
    {
        if (blob.Parts(1).ToArray() is [var raw])
            return raw;
        Require.That(
            !((int[])[4, 6, 7]).Any(field => blob.Parts(field).Any()),
            $"{file.Name} is packed with something other than zlib; write it again with osmium cat."
        );
        ArgumentOutOfRangeException.ThrowIfGreaterThan((ulong)blob.Number(2)!.Value, (ulong)LargestBlock);
        var bytes = new byte[blob.Number(2)!.Value];
        using var stream = new ZLibStream(new MemoryStream(blob.Part(3).Bytes.ToArray()), CompressionMode.Decompress);
        stream.ReadExactly(bytes);

        // Reading on to the end is what checks the checksum.
        return stream.ReadByte() < 0 ? new Message(bytes) : throw new InvalidDataException();
    }

    private static void ReadBlock(Message block, OsmFile.NodeVisitor node, OsmFile.WayVisitor way)
    {
        (long step, long north, long east) = (block.Number(17) ?? 100, block.Number(19) ?? 0, block.Number(20) ?? 0);
        void Node(long id, long lat, long lon) => node(id, (north + step * lat) / 1e9, (east + step * lon) / 1e9);
        void Nodes(long[] ids, long[] lats, long[] lons)
        {
            for (int k = 0; k < ids.Length; k++)
                Node(ids[k], lats[k], lons[k]);
        }

        string[] texts = [.. block.Part(1).Parts(1).Select(text => text.Text)];
        foreach (Message group in block.Parts(2))
        {
            foreach (Message single in group.Parts(1))
                Node(Signed(single.Number(1)!.Value), Signed(single.Number(8)!.Value), Signed(single.Number(9)!.Value));
            foreach (Message dense in group.Parts(2))
                Nodes(Deltas(dense, 1), Deltas(dense, 8), Deltas(dense, 9));
            foreach (Message line in group.Parts(3))
            {
                long[] keys = line.Packed(2);
                if (!Array.Exists(keys, key => texts[key] == "highway"))
                    continue;
                long[] ids = Deltas(line, 8);
                if (Deltas(line, 9) is { Length: > 0 } lats)
                    Nodes(ids, lats, Deltas(line, 10));
                way(
                    ids,
                    keys.Zip(line.Packed(3))
                        .DistinctBy(tag => texts[tag.First])
                        .ToDictionary(tag => texts[tag.First], tag => texts[tag.Second])
                );
            }
        }
    }

    private static long Signed(long zigzag) => (zigzag >>> 1) ^ -(zigzag & 1);

    private static long[] Deltas(Message message, int field)
    {
        long[] values = message.Packed(field);
        for (int k = 0; k < values.Length; k++)
            values[k] = Signed(values[k]) + (k == 0 ? 0 : values[k - 1]);
        return values;
    }

    /// <summary>A protocol buffer's fields. Anything out of range throws.</summary>
    private readonly record struct Message(ReadOnlyMemory<byte> Bytes)
    {
        public string Text => Encoding.UTF8.GetString(Bytes.Span);

        public long? Number(int field) => Fields(field).Select(entry => (long?)entry.Number).LastOrDefault();

        public Message Part(int field) => Parts(field).First();

        public IEnumerable<Message> Parts(int field) => Fields(field).Select(entry => entry.Part);

        public long[] Packed(int field)
        {
            var values = new List<long>();
            foreach (Message part in Parts(field))
            {
                for (int at = 0; at < part.Bytes.Length; )
                    values.Add(part.Varint(ref at));
            }

            return [.. values];
        }

        private IEnumerable<(long Number, Message Part)> Fields(int field)
        {
            for (int at = 0; at < Bytes.Length; )
            {
                long key = Varint(ref at),
                    number = (key & 7) is 0 or 2 ? Varint(ref at) : 0;
                int length = (key & 7) switch
                {
                    0 => 0,
                    1 => 8,
                    2 => checked((int)number),
                    5 => 4,
                    _ => throw new InvalidDataException(),
                };
                var part = new Message(Bytes.Slice(at, length));
                at += length;
                if (key >>> 3 == field)
                    yield return (number, part);
            }
        }

        private long Varint(ref int at)
        {
            ReadOnlySpan<byte> bytes = Bytes.Span;
            long value = 0;
            for (int shift = 0; ; shift += 7)
            {
                value |= (long)(bytes[at] & 0x7F) << shift;
                if (bytes[at++] < 0x80)
                    return value;
            }
        }
    }
}
