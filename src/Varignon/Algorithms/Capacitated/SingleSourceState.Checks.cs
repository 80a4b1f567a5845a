using System.Diagnostics;
using Varignon.Modeling;

namespace Varignon.Algorithms.Capacitated;

// The self-checks of a Debug build, which compare a sample of the trials with a recount.
internal sealed partial class SingleSourceState
{
    /// <summary>The drift allowed in a running sum, as a share of the largest value that it can have had.</summary>
    private const double DriftTolerance = 1e-10;

    /// <summary>The interval between checks grows by one trial for each this many points and slots.</summary>
    private const int ItemsPerCheck = 12;

    private int _trialsUntilCheck;

    /// <summary>The solution before the present trial; null if this trial is not checked.</summary>
    private Snapshot? _snapshot;

    /// <summary>Big M may have been added to a travel cost for every point, and taken away again.</summary>
    private double TravelScale => Level.BigM * (PointCount + 1);

    /// <summary>Checks a trial's change in score, as found from the touched slots, against all slots.</summary>
    [Conditional("DEBUG")]
    public void AssertChangeInScore(double predicted)
    {
        if (_snapshot is null)
            return;
        AssertSumsAreCurrent();
        double score = TotalScore();
        double tolerance = DriftTolerance * (score + _snapshot.Score + TravelScale);
        double error = Math.Abs(score - _snapshot.Score - predicted);

        // The penalties of extreme inputs can overflow, and then there is nothing to compare.
        Debug.Assert(error <= tolerance || !double.IsFinite(tolerance), "A trial's change in score is mispredicted.");
    }

    [Conditional("DEBUG")]
    private void TakeSnapshot()
    {
        _snapshot = null;
        _trialsUntilCheck--;
        if (_trialsUntilCheck > 0)
            return;
        _trialsUntilCheck = 1 + (PointCount + SlotCount) / ItemsPerCheck;
        _snapshot = new Snapshot([.. SlotOf], [.. Facilities], [.. Loads], [.. _travel], TotalScore());
    }

    [Conditional("DEBUG")]
    private void AssertRestored()
    {
        if (_snapshot is null)
            return;
        Debug.Assert(SlotOf.AsSpan().SequenceEqual(_snapshot.SlotOf), "Undo has not restored the assignment.");
        for (int slot = 0; slot < SlotCount; slot++)
        {
            Debug.Assert(ReferenceEquals(Facilities[slot], _snapshot.Facilities[slot]), "Undo has moved a site.");
            Debug.Assert(Loads[slot] == _snapshot.Loads[slot], "Undo has not restored a load.");
            Debug.Assert(_travel[slot] == _snapshot.Travel[slot], "Undo has not restored a travel cost.");
        }

        AssertSumsAreCurrent();
    }

    /// <summary>Every point is a member of its slot, and the loads and travel costs are the members' sums.</summary>
    [Conditional("DEBUG")]
    private void AssertSumsAreCurrent()
    {
        double totalLoad = 0;
        foreach (double load in Loads)
            totalLoad += load;

        int memberCount = 0;
        for (int slot = 0; slot < SlotCount; slot++)
        {
            List<int> members = Members[slot];
            Debug.Assert(IsOpen(slot) || members.Count == 0, "A closed slot has members.");
            double load = _heldLoads?[slot] ?? 0;
            double travel = 0;
            for (int index = 0; index < members.Count; index++)
            {
                int point = members[index];
                Debug.Assert(SlotOf[point] == slot && _memberIndex[point] == index, "A member is misfiled.");
                load += PointLoads[point];
                travel += Costs[slot][point];
            }

            double travelTolerance = DriftTolerance * (travel + TravelScale);
            Debug.Assert(Math.Abs(Loads[slot] - load) <= DriftTolerance * totalLoad, "A load has drifted.");
            Debug.Assert(Math.Abs(_travel[slot] - travel) <= travelTolerance, "A travel cost has drifted.");
            memberCount += members.Count;
        }

        Debug.Assert(memberCount == PointCount, "A point has been lost.");
    }

    private double TotalScore()
    {
        double score = 0;
        for (int slot = 0; slot < SlotCount; slot++)
            score += Score(slot);
        return score;
    }

    private sealed record Snapshot(int[] SlotOf, Facility?[] Facilities, double[] Loads, double[] Travel, double Score);
}
