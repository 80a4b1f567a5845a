namespace Varignon.Algorithms.Lagrangian;

/// <summary>Returns a concave function's value, and writes a subgradient: its gradient, where it is smooth.</summary>
internal delegate double ConcaveFunction(double[] multipliers, double[] subgradient);
