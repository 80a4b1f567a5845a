using System.Buffers.Binary;
using System.Text;

namespace Varignon.IO.Sheets;

/// <summary>
/// Takes a stream out of the container that .xls files are kept in, which Microsoft specifies as MS-CFB. The file is
/// cut into sectors, and a table gives the sector that follows each.
/// </summary>
internal static class CompoundFile
{
    // Offsets in the file's header.
    private const int SectorShiftOffset = 30;
    private const int FirstDirectorySectorOffset = 48;
    private const int FirstSmallTableSectorOffset = 60;
    private const int FirstListSectorOffset = 68;
    private const int ListOffset = 76;
    private const int HeaderLength = 512;

    // The layout of an entry of the directory.
    private const int EntryLength = 128;
    private const int NameLengthOffset = 64;
    private const int FirstSectorOffset = 116;
    private const int SizeOffset = 120;

    /// <summary>A shorter stream is kept in small sectors, within the stream of the directory's first entry.</summary>
    private const int ShortestLargeStream = 4096;

    private const int SmallSectorLength = 64;

    public static bool IsIn(ReadOnlySpan<byte> bytes) => bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The stream that has one of these names, perhaps with padding; null if there is none.</summary>
    public static byte[]? Stream(byte[] file, params string[] names)
    {
        int sectorLength = 1 << BinaryPrimitives.ReadUInt16LittleEndian(file.AsSpan(SectorShiftOffset));
        var sectors = new Sectors(file.AsMemory(sectorLength), sectorLength);
        int[] table = TableOf(file, sectors);
        byte[][] entries = [.. sectors.Chain(Number(file, FirstDirectorySectorOffset), table).Chunk(EntryLength)];

        bool IsWanted(byte[] entry) => names.Contains(NameOf(entry), StringComparer.OrdinalIgnoreCase);
        if (Array.Find(entries, IsWanted) is not { } found)
            return null;
        if (Number(found, SizeOffset) >= ShortestLargeStream)
            return sectors.Chain(Number(found, FirstSectorOffset), table);

        var smallSectors = new Sectors(sectors.Chain(Number(entries[0], FirstSectorOffset), table), SmallSectorLength);
        int[] smallTable = Numbers(sectors.Chain(Number(file, FirstSmallTableSectorOffset), table));
        return smallSectors.Chain(Number(found, FirstSectorOffset), smallTable);
    }

    private static string NameOf(byte[] entry)
    {
        int length = Math.Min(NameLengthOffset, (int)entry[NameLengthOffset]);
        return Encoding.Unicode.GetString(entry, 0, length).TrimEnd('\0');
    }

    /// <summary>The table's own sectors are listed in the header, and then in a chain of further lists.</summary>
    private static int[] TableOf(byte[] file, Sectors sectors)
    {
        List<int> listed = [.. Numbers(file.AsSpan(ListOffset..HeaderLength))];
        int next = Number(file, FirstListSectorOffset);
        while (next >= 0 && listed.Count < sectors.Count && Numbers(sectors[next]) is [.. var more, var following])
        {
            listed.AddRange(more);
            next = following;
        }

        return [.. listed.Where(sector => sector >= 0).Distinct().SelectMany(sector => Numbers(sectors[sector]))];
    }

    private static int Number(ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.ReadInt32LittleEndian(bytes[offset..]);

    private static int[] Numbers(ReadOnlySpan<byte> bytes)
    {
        var numbers = new int[bytes.Length / sizeof(int)];
        for (int index = 0; index < numbers.Length; index++)
            numbers[index] = Number(bytes, index * sizeof(int));
        return numbers;
    }

    private sealed class Sectors(ReadOnlyMemory<byte> bytes, int length)
    {
        public int Count => (bytes.Length + length - 1) / length;

        /// <summary>The last sector may be short, and one beyond the end is empty.</summary>
        public ReadOnlySpan<byte> this[int sector] =>
            sector < Count ? bytes.Span[(sector * length)..Math.Min(bytes.Length, (sector + 1) * length)] : [];

        /// <summary>
        /// The sectors from the first on. A chain that is longer than the file runs in a circle, and is cut off.
        /// </summary>
        public byte[] Chain(int first, int[] table)
        {
            using var stream = new MemoryStream();
            int sector = first;
            for (int taken = 0; taken < Count && sector >= 0 && sector < table.Length; taken++)
            {
                stream.Write(this[sector]);
                sector = table[sector];
            }

            return stream.ToArray();
        }
    }
}
