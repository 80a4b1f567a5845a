namespace Varignon;

internal static class Combinations
{
    /// <summary>Every choice of this many of the items, each in the items' order.</summary>
    public static IEnumerable<int[]> Of(int[] items, int count)
    {
        int[] chosen = Arrays.Range(count);
        while (count <= items.Length)
        {
            yield return Arrays.Pick(items, chosen);

            // The last index that can still move goes up by one, and those after it follow closely.
            int moving = count - 1;
            while (moving >= 0 && chosen[moving] == items.Length - count + moving)
                moving--;
            if (moving < 0)
                yield break;
            chosen[moving]++;
            for (int next = moving + 1; next < count; next++)
                chosen[next] = chosen[next - 1] + 1;
        }
    }
}
