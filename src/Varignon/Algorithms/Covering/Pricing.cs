using Varignon.Modeling;

namespace Varignon.Algorithms.Covering;

/// <summary>The places that are worth most under some multipliers.</summary>
/// <param name="Places">Places that are worth more than 1, spread over all regions that have any.</param>
/// <param name="Peak">A worth that no place exceeds.</param>
/// <param name="Pairs">The effort, in pairs of a point and a place that could have been measured for it.</param>
internal sealed record Pricing(Facility[] Places, double Peak, double Pairs);
