using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// What four points offer to a site in one box. A point's <em>profit</em> is its multiplier less the cost of serving
/// it. At the corners, that cost is taken from the tangent plane below the distance.
/// </summary>
internal struct ProfitBlock
{
    public Doubles BottomLeft;
    public Doubles BottomRight;
    public Doubles TopLeft;
    public Doubles TopRight;

    /// <summary>The exact profits at the box's centre; minus infinity if no place in the box is in reach.</summary>
    public Doubles Centre;

    /// <summary>Profits that no place in the box exceeds; minus infinity likewise.</summary>
    public Doubles Greatest;

    /// <summary>The points' loads.</summary>
    public Doubles Load;

    /// <summary>Under a limit on distance, a mask of the points that count as within reach of the centre.</summary>
    public Doubles IsReachedByCentre;

    /// <summary>Under a limit on distance, a mask of the points that all of the box reaches.</summary>
    public Doubles IsReachedByAll;
}
