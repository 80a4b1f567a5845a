using Varignon.Modeling;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// The solution that <see cref="SplitDemandSearch"/> works on: sites in numbered slots, with the totals of their last
/// allocation. It holds no flows, so it is cheap to copy.
/// </summary>
internal sealed class SplitDemandState
{
    /// <summary>A state in which all slots are closed.</summary>
    public SplitDemandState(int slots)
    {
        Facilities = new Facility?[slots];
        Costs = new double[slots][];
        Duals = new double[slots];
        Loads = new double[slots];
    }

    private SplitDemandState(SplitDemandState original)
    {
        Facilities = [.. original.Facilities];
        Costs = [.. original.Costs];
        Duals = [.. original.Duals];
        Loads = [.. original.Loads];
        Score = original.Score;
        Travel = original.Travel;
    }

    /// <summary>Each slot's site; null if the slot is closed.</summary>
    public Facility?[] Facilities { get; }

    /// <summary>
    /// By open slot, then by point: the cost of serving the whole point there. Copies share the rows.
    /// </summary>
    public double[][] Costs { get; }

    /// <summary>Each slot's dual, from which the next allocation starts.</summary>
    public double[] Duals { get; }

    /// <summary>Each slot's load, at which the next allocation takes the slope of a concave cost.</summary>
    public double[] Loads { get; }

    /// <summary>The cost, with big M for the points out of reach and for broken limits.</summary>
    public double Score { get; set; }

    /// <summary>The part of the score that is the cost of serving the points within reach.</summary>
    public double Travel { get; set; }

    public SplitDemandState Copy() => new(this);

    public int[] OpenSlots() => Arrays.Where(Facilities.Length, slot => Facilities[slot] is not null);

    /// <summary>The slots of the new sites, which may move or close.</summary>
    public int[] MovableSlots() => Arrays.Where(Facilities.Length, slot => Facilities[slot] is { IsExisting: false });
}
