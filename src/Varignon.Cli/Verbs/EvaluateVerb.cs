using Varignon.IO.Requests;

namespace Varignon.Cli.Verbs;

internal sealed class EvaluateVerb()
    : PlanVerb("evaluate", "Price and check given sites", [("Required", [Settings.Sites]), .. Settings.ProblemGroups])
{
    public override string[] Examples =>
        [
            "varignon evaluate towns.csv --sites depots.csv",
            "varignon evaluate next-year.csv --sites plan.json -o next-year-plan.csv",
        ];

    protected override Plan MakePlan(LoadedRequest loaded, ProgressLine progress, Terminal terminal) =>
        loaded.Evaluate();
}
