namespace Varignon.Algorithms.Lagrangian;

/// <summary>What is known of the gain over one box.</summary>
/// <param name="Box">The box.</param>
/// <param name="CentreGain">The gain at its centre.</param>
/// <param name="Ceiling">No place in the box gains more.</param>
/// <param name="Size">No corner is farther from the centre.</param>
/// <param name="Reaching">How many of the discs may reach the box.</param>
/// <param name="MeanRadius">Their weighted mean radius, as a straight line even if distances are squared.</param>
internal readonly record struct BoxSurvey(
    Box Box,
    double CentreGain,
    double Ceiling,
    double Size,
    int Reaching,
    double MeanRadius
);
