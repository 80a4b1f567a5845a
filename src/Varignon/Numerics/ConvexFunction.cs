namespace Varignon;

/// <summary>Returns a convex function's value at a position, and writes a subgradient there.</summary>
internal delegate double ConvexFunction(ReadOnlySpan<double> position, Span<double> gradient);
