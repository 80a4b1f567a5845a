namespace Varignon;

/// <summary>Order statistics in expected linear time. Both methods reorder their spans together.</summary>
internal static class Selection
{
    /// <summary>Puts the key of this rank in its sorted place, with none larger before it and none smaller after it.</summary>
    public static void Partition<T>(Span<double> keys, Span<T> items, int rank)
    {
        for (int low = 0, high = keys.Length - 1; low < high;)
        {
            double a = keys[low], b = keys[(low + high) / 2], c = keys[high];
            double pivot = double.MaxNative(double.MinNative(a, b), double.MinNative(double.MaxNative(a, b), c));
            int i = low, j = high;
            while (i <= j)
            {
                while (keys[i] < pivot) i++;
                while (keys[j] > pivot) j--;
                if (i > j) break;
                (keys[i], keys[j]) = (keys[j], keys[i]);
                (items[i], items[j]) = (items[j], items[i]);
                i++;
                j--;
            }

            if (rank <= j) high = j;
            else if (rank >= i) low = i;
            else return;
        }
    }

    /// <summary>A value with at most half of the weight on either side of it.</summary>
    public static double WeightedMedian(Span<double> values, Span<double> weights)
    {
        double half = 0;
        foreach (double weight in weights) half += weight / 2;
        while (values.Length > 1)
        {
            int middle = values.Length / 2;
            Partition(values, weights, middle);
            double below = 0;
            foreach (double weight in weights[..middle]) below += weight;
            Range kept = below >= half ? ..middle : middle..;
            if (below < half) half -= below;
            values = values[kept];
            weights = weights[kept];
        }

        return values[0];
    }
}
