using Varignon.IO;
using Varignon.IO.Columns;
using Varignon.IO.Requests;
using Varignon.Reports.Views;
using Varignon.Web.Jobs;

namespace Varignon.Web.Routes;

/// <summary>How an order's files are read, which the page shows before anything is solved.</summary>
/// <param name="Columns">The names of the demand's columns.</param>
/// <param name="Chosen">The index of each column that is used, by the option that would select it.</param>
/// <param name="Load">The load of all points together.</param>
/// <param name="Notes">How the files were read.</param>
/// <param name="Warnings">What looks wrong in them.</param>
/// <param name="Map">Null if nothing has coordinates.</param>
internal sealed record Preview(
    string[] Columns,
    Dictionary<string, int> Chosen,
    double Load,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Warnings,
    MapView? Map
)
{
    /// <summary>Reads an order's files.</summary>
    /// <exception cref="Refusal">They cannot be read. It lists the demand's columns, to be chosen from.</exception>
    public static Preview Of(Order order)
    {
        try
        {
            var loaded = new LoadedRequest(order.Request, order.Open);
            Problem problem = loaded.Problem;
            var origin = Origin.Of(problem.Demand);
            return new Preview(
                origin?.Header ?? [],
                origin is null ? [] : ChosenIn(origin, problem.Demand),
                Sum.Of(problem.Demand.LoadArray),
                loaded.Notes,
                loaded.Warnings,
                Extent.Fits(problem) ? new MapView(problem) : null
            );
        }
        catch (InvalidInputException failure)
        {
            var refusal = Refusal.Of(failure);
            refusal.Extensions["columns"] = Json.ArrayOf(DemandColumns(order));
            throw refusal;
        }
    }

    /// <summary>The page has controls for two coordinates at most.</summary>
    private static Dictionary<string, int> ChosenIn(Origin origin, Demand demand)
    {
        bool HasControl(UsedColumn used) =>
            used.Role is not (ColumnRole.X or ColumnRole.Y) || demand.Places?.Dimensions == 2;

        return origin.Used.Where(HasControl).ToDictionary(used => RoleHeadings.NameOf(used.Role), used => used.Column);
    }

    /// <summary>The header of the demand's table; empty if not even that can be read.</summary>
    private static string[] DemandColumns(Order order)
    {
        Request request = order.Request;
        if (request[Settings.Demand] is not { } name)
            return [];

        try
        {
            var options = new ReadOptions
            {
                Encoding = request[Settings.Encoding],
                Format = request[Settings.Format],
                Layer = request[Settings.Sheet] ?? request[Settings.Layer],
            };
            return DemandReader.Open(order.Open(Settings.Demand, name), new ReadContext(options)).Header;
        }
        catch (InvalidInputException)
        {
            return [];
        }
    }
}
