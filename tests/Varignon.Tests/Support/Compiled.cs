using Varignon.Algorithms.Discrete;
using Varignon.Compilation;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Tests.Support;

/// <summary>The numeric forms of a problem, for tests of the algorithms themselves.</summary>
internal static class Compiled
{
    public static LocationModel Model(Problem problem) =>
        new CompiledProblem(problem, null, SearchContext.Serial).Model;

    public static UncapacitatedModel Uncapacitated(Problem problem)
    {
        LocationModel model = Model(problem);
        return new DiscreteSetup(model, (DiscreteDomain)model.Sites, SearchContext.Serial).Uncapacitated;
    }
}
