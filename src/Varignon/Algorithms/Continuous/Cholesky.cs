namespace Varignon.Algorithms.Continuous;

/// <summary>Solves small symmetric positive definite systems by Cholesky decomposition.</summary>
internal static class Cholesky
{
    /// <summary>A pivot below this share of the trace is mostly rounding error.</summary>
    private const double MinRelativePivot = 1e-13;

    /// <summary>Solves matrix * x = right, or returns null unless the matrix is clearly positive definite.</summary>
    /// <param name="matrix">A square matrix, row by row. Only its lower triangle is read.</param>
    /// <param name="right">The right-hand side.</param>
    public static double[]? Solve(double[] matrix, double[] right)
    {
        int size = right.Length;
        if (LowerFactor(matrix, size) is not { } lower)
            return null;

        // Substitute forward with the factor, and then backward with its transpose.
        double[] x = [.. right];
        for (int row = 0; row < size; row++)
        {
            for (int k = 0; k < row; k++)
                x[row] -= lower[row * size + k] * x[k];
            x[row] /= lower[row * size + row];
        }

        for (int row = size - 1; row >= 0; row--)
        {
            for (int k = row + 1; k < size; k++)
                x[row] -= lower[k * size + row] * x[k];
            x[row] /= lower[row * size + row];
        }

        return x;
    }

    private static double[]? LowerFactor(double[] matrix, int size)
    {
        double trace = 0;
        for (int row = 0; row < size; row++)
            trace += Math.Abs(matrix[row * size + row]);

        double[] lower = [.. matrix];
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double rest = lower[row * size + column];
                for (int k = 0; k < column; k++)
                    rest -= lower[row * size + k] * lower[column * size + k];

                if (column < row)
                    lower[row * size + column] = rest / lower[column * size + column];
                else if (rest > MinRelativePivot * trace)
                    lower[row * size + column] = Math.Sqrt(rest);
                else
                    return null;
            }
        }

        return lower;
    }
}
