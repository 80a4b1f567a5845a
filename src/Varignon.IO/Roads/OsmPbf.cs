using System.Buffers.Binary;
using System.IO.Compression;
using Varignon.IO.Tables;

namespace Varignon.IO.Roads;

/// <summary>
/// OpenStreetMap's PBF format, after its wiki. It is read here because OsmSharp fails on extracts whose metadata has
/// been stripped, and takes a file that is cut short for a smaller map.
/// </summary>
/// <remarks>The nested classes hold the numbers of the fields of the format's messages, under the same names.</remarks>
internal static class OsmPbf
{
    /// <summary>In bytes, the format's own limit on an unpacked block.</summary>
    private const int LargestBlock = 32 << 20;

    /// <summary>
    /// Where the first block's type starts: after its header's length, the field's key and its length.
    /// </summary>
    private const int FirstTypeOffset = sizeof(int) + 2;

    /// <summary>In nanodegrees, the unit of a block's coordinates unless it names another.</summary>
    private const int DefaultGranularity = 100;

    private const double NanodegreesPerDegree = 1e9;

    private static readonly string[] SupportedFeatures = ["OsmSchema-V0.6", "DenseNodes"];

    public static bool IsIn(ReadOnlySpan<byte> bytes) =>
        bytes.Length > FirstTypeOffset && bytes[FirstTypeOffset..].StartsWith("OSMHeader"u8);

    /// <summary>
    /// The file is a row of blocks, each of which is the length of a header, that header, and a blob.
    /// </summary>
    public static void Read(InputFile file, IOsmVisitor visitor, ReadContext context)
    {
        ReadOnlyMemory<byte> rest = file.Content;
        while (!rest.IsEmpty)
        {
            context.ThrowIfCancelled();
            int headerLength = BinaryPrimitives.ReadInt32BigEndian(rest.Span);
            var header = new ProtobufMessage(rest.Slice(sizeof(int), headerLength));
            rest = rest[(sizeof(int) + headerLength)..];

            int blobLength = checked((int)header.Number(BlobHeader.DataSize));
            ProtobufMessage block = Unpack(new ProtobufMessage(rest[..blobLength]), file);
            rest = rest[blobLength..];

            if (header.Part(BlobHeader.Type).Text == "OSMData")
                new DataBlock(block, visitor).Read();
            else
                CheckFeatures(block, file);
        }
    }

    private static ProtobufMessage Unpack(ProtobufMessage blob, InputFile file)
    {
        if (blob.Has(Blob.Raw))
            return blob.Part(Blob.Raw);
        Require.That(
            !blob.Has(Blob.LzmaData) && !blob.Has(Blob.Lz4Data) && !blob.Has(Blob.ZstdData),
            ErrorCode.UnreadableInput,
            $"{file.Name} is packed with something other than zlib; write it again with osmium cat."
        );

        long length = blob.Number(Blob.RawSize);
        if (length is < 0 or > LargestBlock)
            throw new InvalidDataException("A block is larger than the format allows.");
        var bytes = new byte[length];
        var packed = new MemoryStream(blob.Part(Blob.ZlibData).Bytes.ToArray());
        using var stream = new ZLibStream(packed, CompressionMode.Decompress);
        stream.ReadExactly(bytes);

        // The checksum is checked only on reading to the end.
        if (stream.ReadByte() >= 0)
            throw new InvalidDataException("A block is longer than it states.");
        return new ProtobufMessage(bytes);
    }

    private static void CheckFeatures(ProtobufMessage header, InputFile file)
    {
        IEnumerable<string> required = header.Parts(HeaderBlock.RequiredFeatures).Select(feature => feature.Text);
        string? unknown = required.Except(SupportedFeatures).FirstOrDefault();
        if (unknown is not null)
        {
            throw file.Error(
                $"it needs the feature {Table.Quote(unknown)}, which is not supported. "
                    + $"Use a plain extract of today's map."
            );
        }
    }

    /// <summary>A block of nodes and ways, which share a table of strings and a grid for their coordinates.</summary>
    private sealed class DataBlock(ProtobufMessage block, IOsmVisitor visitor)
    {
        private readonly long _granularity = block.OptionalNumber(PrimitiveBlock.Granularity) ?? DefaultGranularity;
        private readonly long _latOffset = block.OptionalNumber(PrimitiveBlock.LatOffset) ?? 0;
        private readonly long _lonOffset = block.OptionalNumber(PrimitiveBlock.LonOffset) ?? 0;
        private readonly string[] _strings = StringsOf(block.Part(PrimitiveBlock.StringTable));

        public void Read()
        {
            foreach (ProtobufMessage group in block.Parts(PrimitiveBlock.Groups))
            {
                foreach (ProtobufMessage node in group.Parts(PrimitiveGroup.Nodes))
                    ShowNode(node.SignedNumber(Node.Id), node.SignedNumber(Node.Lat), node.SignedNumber(Node.Lon));
                foreach (ProtobufMessage dense in group.Parts(PrimitiveGroup.Dense))
                    ShowNodes(dense.DeltaCoded(Node.Id), dense.DeltaCoded(Node.Lat), dense.DeltaCoded(Node.Lon));
                foreach (ProtobufMessage way in group.Parts(PrimitiveGroup.Ways))
                    ReadWay(way);
            }
        }

        private static string[] StringsOf(ProtobufMessage table) =>
            [.. table.Parts(StringTable.Strings).Select(entry => entry.Text)];

        private void ReadWay(ProtobufMessage way)
        {
            long[] keys = way.Packed(Way.Keys);
            if (!Array.Exists(keys, key => _strings[key] == "highway"))
                return;

            // Some extracts give the places of a way's nodes within the way.
            long[] nodes = way.DeltaCoded(Way.Refs);
            long[] lats = way.DeltaCoded(Way.Lat);
            if (lats.Length > 0)
                ShowNodes(nodes, lats, way.DeltaCoded(Way.Lon));

            var tags = new Dictionary<string, string>();
            foreach ((long key, long value) in keys.Zip(way.Packed(Way.Values)))
                tags.TryAdd(_strings[key], _strings[value]);
            visitor.Highway(nodes, tags);
        }

        private void ShowNodes(long[] ids, long[] lats, long[] lons)
        {
            for (int index = 0; index < ids.Length; index++)
                ShowNode(ids[index], lats[index], lons[index]);
        }

        private void ShowNode(long id, long lat, long lon) =>
            visitor.Node(id, InDegrees(lat, _latOffset), InDegrees(lon, _lonOffset));

        private double InDegrees(long steps, long offset) => (offset + _granularity * steps) / NanodegreesPerDegree;
    }

    private static class BlobHeader
    {
        public const int Type = 1;
        public const int DataSize = 3;
    }

    private static class Blob
    {
        public const int Raw = 1;
        public const int RawSize = 2;
        public const int ZlibData = 3;
        public const int LzmaData = 4;
        public const int Lz4Data = 6;
        public const int ZstdData = 7;
    }

    private static class HeaderBlock
    {
        public const int RequiredFeatures = 4;
    }

    private static class PrimitiveBlock
    {
        public const int StringTable = 1;
        public const int Groups = 2;
        public const int Granularity = 17;
        public const int LatOffset = 19;
        public const int LonOffset = 20;
    }

    private static class StringTable
    {
        public const int Strings = 1;
    }

    private static class PrimitiveGroup
    {
        public const int Nodes = 1;
        public const int Dense = 2;
        public const int Ways = 3;
    }

    /// <summary>The message DenseNodes has the same numbers.</summary>
    private static class Node
    {
        public const int Id = 1;
        public const int Lat = 8;
        public const int Lon = 9;
    }

    private static class Way
    {
        public const int Keys = 2;
        public const int Values = 3;
        public const int Refs = 8;
        public const int Lat = 9;
        public const int Lon = 10;
    }
}
