using Varignon.Algorithms.Discrete;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The Lagrangian relaxation for models on which the quick rounds of <see cref="DiscreteLagrangianBound"/> stall: those
/// with sparse pairs, a reach or huge costs, whose multipliers must rise far above what their rows pay. It sees every
/// candidate, lengthens the rows as the multipliers need, and takes its temperature from the gap, so that it assumes
/// nothing about the scale of the costs.
/// </summary>
/// <param name="model">What is bounded.</param>
/// <param name="start">The multipliers to start from.</param>
internal sealed class ThoroughAscent(UncapacitatedModel model, double[] start)
{
    private static readonly ThoroughAscentParameters Parameters = ThoroughAscentParameters.Default;

    private double[] _multipliers = start;
    private SparseCostMatrix? _matrix;
    private double _level = double.NaN;

    /// <summary>The costs of all candidates, each in the column of its own number. It exists after a run.</summary>
    public SparseCostMatrix Matrix => _matrix!;

    /// <summary>The best lower bound seen, which is valid but for rounding errors.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>The multipliers that gave it.</summary>
    public double[] BestMultipliers { get; private set; } = start;

    /// <summary>Each candidate's openness at the end of the last run.</summary>
    public double[] Openness { get; } = new double[model.Candidates];

    /// <summary>What opening each candidate would add to the bound then. It is negative if closing it would.</summary>
    public double[] ReducedCosts { get; } = new double[model.Candidates];

    /// <summary>Cools in stages until the temperature is small beside the gap.</summary>
    /// <param name="cost">The cost of the best solution.</param>
    /// <param name="sites">Its number of sites.</param>
    /// <param name="enough">A lower bound at which to stop.</param>
    /// <param name="intensity">Multiplies the work; 1 is the default effort.</param>
    /// <param name="context">The threads and the stop rule.</param>
    public void Run(double cost, int sites, double enough, double intensity, SearchContext context)
    {
        double GapPerSite() => (cost - Math.Max(0, Bound)) / sites;

        SparseCostMatrix matrix = _matrix ??= Lengthened(previous: null, context);
        DualAscent scored = Score(matrix);
        double temperature = Parameters.HotTemperature * GapPerSite();
        int[] working = Arrays.Range(matrix.Columns);
        for (int stage = 0; stage < Parameters.MaxStages && Bound < enough && !context.Stopped; stage++)
        {
            double before = scored.BestBound;
            Ascend(matrix.Part(rows: null, working, matrix.Opening), temperature, intensity, context);
            bool wasHeldBack = IsHeldBack(matrix);
            if (wasHeldBack)
                matrix = _matrix = Lengthened(matrix, context);

            scored = Score(matrix);
            bool isClimbing = scored.BestBound - before > Parameters.ClimbingGain * temperature * sites;
            if (!isClimbing && temperature < Parameters.ColdTemperature * GapPerSite())
                break;

            double maxReducedCost = Parameters.WorkingTemperatures * temperature;
            working = Arrays.Where(matrix.Columns, column => ReducedCosts[column] < maxReducedCost);
            if (!isClimbing)
                temperature *= Parameters.Cooling;
        }
    }

    /// <summary>One stage, on the working set.</summary>
    private void Ascend(SparseCostMatrix working, double temperature, double intensity, SearchContext context)
    {
        var ascent = new DualAscent(working, _multipliers, onceEach: true) { MaxMomentum = Parameters.MaxMomentum };
        double affordable = Parameters.StageWork / ascent.Work;
        double steps = Math.Clamp(affordable, Parameters.MinSteps, Parameters.MaxSteps) * Math.Max(1, intensity);
        ascent.Run(temperature, temperature, (int)steps, enough: double.PositiveInfinity, context);

        _multipliers = ascent.Multipliers;
        _level = ascent.Level;
        Array.Clear(Openness);
        for (int column = 0; column < working.Columns; column++)
            Openness[working.Candidate[column]] = ascent.FractionalOpen[column];
    }

    /// <summary>Scores every candidate, and keeps the multipliers if they are the best so far.</summary>
    private DualAscent Score(SparseCostMatrix matrix)
    {
        var scored = new DualAscent(matrix, _multipliers, onceEach: true);
        if (scored.BestBound > Bound)
            (Bound, BestMultipliers) = (scored.BestBound, scored.BestMultipliers);

        double level = double.IsNaN(_level) ? matrix.Opening.Margins(scored.Scores).LastIn : _level;
        for (int column = 0; column < matrix.Columns; column++)
            ReducedCosts[column] = level - scored.Scores[column];
        return scored;
    }

    /// <summary>Whether a multiplier has reached the end of a row that could be longer.</summary>
    private bool IsHeldBack(SparseCostMatrix matrix)
    {
        int most = MaxRowEntries();
        for (int row = 0; row < matrix.Rows; row++)
        {
            bool canGrow = matrix.Beyond[row] < model.Caps[row] && matrix.Start[row + 1] - matrix.Start[row] < most;
            if (canGrow && _multipliers[row] >= matrix.Beyond[row])
                return true;
        }

        return false;
    }

    /// <summary>
    /// The matrix in which every row reaches well beyond its multiplier, and no less far than before.
    /// </summary>
    private SparseCostMatrix Lengthened(SparseCostMatrix? previous, SearchContext context)
    {
        var radii = new double[model.Rows];
        for (int row = 0; row < radii.Length; row++)
        {
            double reach = Math.Max(Parameters.Reach * _multipliers[row], previous?.Beyond[row] ?? 0);
            radii[row] = model.RadiusFor(row, reach + double.Epsilon);
        }

        int most = MaxRowEntries();
        int least = (int)Math.Min(most, Parameters.MinRowEntries + Parameters.MinEntries / model.Rows);
        return model.ToMatrix(Arrays.Range(model.Candidates), radii, least, most, context);
    }

    private int MaxRowEntries() =>
        (int)Math.Min(model.Candidates, Parameters.MinRowEntries + Parameters.MaxEntries / model.Rows);
}
