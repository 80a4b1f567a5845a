using System.Diagnostics;

namespace Varignon.Algorithms.Covering;

internal sealed partial class RowWeightingSearch
{
    /// <summary>Recounts the gain of a swap that is about to be made. Weights are integers, so it is exact.</summary>
    [Conditional("DEBUG")]
    private void AssertGain(Swap swap)
    {
        Span<int> entering = MembersOf(swap.Set, _entering);
        int gain = 0;
        foreach (int row in entering)
        {
            if (_rows[row].Covers == 0)
                gain += _rows[row].Weight;
        }

        foreach (int row in MembersOf(_setOf[swap.Slot], _leaving))
        {
            if (_rows[row].Covers == 1 && entering.BinarySearch(row) < 0)
                gain -= _rows[row].Weight;
        }

        Debug.Assert(gain == swap.Gain, $"A swap was predicted to gain {swap.Gain}, but gains {gain}.");
    }
}
