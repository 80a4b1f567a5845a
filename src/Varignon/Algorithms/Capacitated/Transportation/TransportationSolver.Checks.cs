using System.Diagnostics;

namespace Varignon.Algorithms.Capacitated;

// The self-checks of a Debug build. Flow conservation and complementary slackness together prove a flow optimal.
internal sealed partial class TransportationSolver
{
    /// <summary>
    /// The drift allowed in flows and duals over many paths, as a share of the largest terms in them.
    /// </summary>
    private const double CheckTolerance = 1e-9;

    /// <summary>The interval between checks grows by one solve for each this many arcs.</summary>
    private const int ArcsPerCheck = 128;

    /// <summary>At least one solve in this many is checked.</summary>
    private const int LongestCheckInterval = 4;

    private int _solvesUntilCheck;

    /// <summary>Checks the first solve and then a sample, as a check costs about as much as a warm start.</summary>
    [Conditional("DEBUG")]
    private void AssertOptimal(ReadOnlySpan<double> loads, ReadOnlySpan<double> duals)
    {
        _solvesUntilCheck--;
        if (_solvesUntilCheck > 0)
            return;
        _solvesUntilCheck = Math.Min(1 + _arcCount / ArcsPerCheck, LongestCheckInterval);
        AssertFlowIsConserved(loads);
        AssertComplementarySlackness(loads, duals);
    }

    /// <summary>Every point sends its load, and every sink receives what it is taken to hold.</summary>
    [Conditional("DEBUG")]
    private void AssertFlowIsConserved(ReadOnlySpan<double> loads)
    {
        var received = new double[_sinkCount];
        double scale = 0;
        for (int point = 0; point < _pointCount; point++)
        {
            bool hasLoad = loads[point] > 0;
            double sent = 0;
            for (int arc = _firstArc[point]; arc < _firstArc[point + 1]; arc++)
            {
                Debug.Assert(_flow[arc] >= 0, "A flow is negative.");
                sent += _flow[arc];
                if (hasLoad)
                    received[_sinkOf[arc]] += _flow[arc];
            }

            double due = hasLoad ? loads[point] : 1;
            Debug.Assert(Math.Abs(sent - due) <= CheckTolerance * due, "A point does not send its load.");
            scale += loads[point];
        }

        for (int sink = 0; sink < _sinkCount; sink++)
            scale += _nodes[sink].Limits.MinLoad;
        for (int sink = 0; sink < _sinkCount; sink++)
        {
            double imbalance = Math.Abs(received[sink] - _nodes[sink].Held);
            Debug.Assert(imbalance <= CheckTolerance * scale, "A sink does not receive what it holds.");
        }
    }

    /// <summary>
    /// Every dual suits its sink's load, and only the arcs that are cheapest at the duals carry load.
    /// </summary>
    [Conditional("DEBUG")]
    private void AssertComplementarySlackness(ReadOnlySpan<double> loads, ReadOnlySpan<double> duals)
    {
        double dualTolerance = CheckTolerance * (_penalty + Math.Abs(_nodes[SlackNode].Dual));
        for (int point = 0; point < _pointCount; point++)
        {
            if (loads[point] <= 0)
                continue;
            double cheapest = double.PositiveInfinity;
            double costliestUsed = double.NegativeInfinity;
            for (int arc = _firstArc[point]; arc < _firstArc[point + 1]; arc++)
            {
                double cost = _unitCost[arc] + duals[_sinkOf[arc]];
                cheapest = double.MinNative(cheapest, cost);
                if (_flow[arc] > 0)
                    costliestUsed = double.MaxNative(costliestUsed, cost);
            }

            double tolerance = dualTolerance + CheckTolerance * Math.Abs(cheapest);
            Debug.Assert(costliestUsed <= cheapest + tolerance, "A point uses an arc that is not its cheapest.");
        }

        for (int node = 0; node < _sinkCount; node++)
        {
            Sink sink = _nodes[node];
            Debug.Assert(duals[node] <= sink.SlopeUp(_penalty) + dualTolerance, "A sink should hold more.");
            Debug.Assert(duals[node] >= sink.SlopeDown(_penalty) - dualTolerance, "A sink should hold less.");
        }
    }
}
