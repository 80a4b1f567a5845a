using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// Which sets contain which rows, with the sets in blocks of eight, so that one vector operation serves a block. That
/// pays when neighbouring sets have neighbouring numbers. Rows can be added at any time.
/// </summary>
/// <remarks>
/// An <em>entry</em> joins a row and a block. Its low eight bits say which of the block's sets contain the row. The
/// bits above them hold the block in a row's entries, and the row in a block's.
/// </remarks>
internal sealed class CoverMatrix(int sets)
{
    /// <summary>The sets of a block, and the bits of an entry that stand for them.</summary>
    public const int Width = 8;

    private const int LaneBits = (1 << Width) - 1;

    private readonly List<int[]> _entriesOfRow = [];
    private readonly List<int>?[] _entriesOfBlock = new List<int>?[BlocksFor(sets)];

    /// <summary>For each block, the bits of the row that is being added. All 0 otherwise.</summary>
    private readonly byte[] _pendingBits = new byte[BlocksFor(sets)];
    private readonly List<int> _pendingBlocks = [];

    public int Sets => sets;

    public int Blocks => _entriesOfBlock.Length;

    public int Rows => _entriesOfRow.Count;

    public long Entries { get; private set; }

    /// <summary>The pairs of a row and a set that contains it.</summary>
    public long Pairs { get; private set; }

    /// <summary>The matrix of sets that are given by their members.</summary>
    public static CoverMatrix Of(int[][] members, int rows)
    {
        var matrix = new CoverMatrix(members.Length);
        foreach (int[] setsOfRow in Dominance.Transpose(members, rows))
            matrix.AddRow(setsOfRow);
        return matrix;
    }

    /// <summary>The block of a row's entry, or the row of a block's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IndexOf(int entry) => entry >>> Width;

    /// <summary>All ones in the lanes of the sets that contain the entry's row, and 0 in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> LanesOf(int entry)
    {
        Vector256<int> bits = Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128);
        return Vector256.Equals(Vector256.Create(entry) & bits, bits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int[] EntriesOf(int row) => _entriesOfRow[row];

    /// <summary>Adds a row that lies in these sets, which may come in any order.</summary>
    public void AddRow(ReadOnlySpan<int> setsOfRow)
    {
        foreach (int set in setsOfRow)
        {
            (int block, int lane) = Math.DivRem(set, Width);
            if (_pendingBits[block] == 0)
                _pendingBlocks.Add(block);
            _pendingBits[block] |= (byte)(1 << lane);
        }

        var entries = new int[_pendingBlocks.Count];
        for (int k = 0; k < entries.Length; k++)
        {
            int block = _pendingBlocks[k];
            entries[k] = block << Width | _pendingBits[block];
            List<int> ofBlock = _entriesOfBlock[block] ??= [];
            ofBlock.Add(Rows << Width | _pendingBits[block]);
            _pendingBits[block] = 0;
        }

        _pendingBlocks.Clear();
        _entriesOfRow.Add(entries);
        Entries += entries.Length;
        Pairs += setsOfRow.Length;
    }

    /// <summary>Writes a set's rows in ascending order, and returns the part of the buffer that holds them.</summary>
    /// <param name="set">The set.</param>
    /// <param name="buffer">Has room for all rows.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> Members(int set, int[] buffer)
    {
        (int block, int lane) = Math.DivRem(set, Width);
        int count = 0;
        foreach (int entry in CollectionsMarshal.AsSpan(_entriesOfBlock[block]))
        {
            buffer[count] = IndexOf(entry);
            count += entry >> lane & 1;
        }

        return buffer.AsSpan(0, count);
    }

    /// <summary>The number of sets that contain a row.</summary>
    public int SetCount(int row)
    {
        int count = 0;
        foreach (int entry in _entriesOfRow[row])
            count += int.PopCount(entry & LaneBits);
        return count;
    }

    private static int BlocksFor(int sets) => (sets + Width - 1) / Width;
}
