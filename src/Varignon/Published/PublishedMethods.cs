using Varignon.Modeling;
using Varignon.Runtime;
using Varignon.Solving;

namespace Varignon.Published;

/// <summary>The names of the published methods.</summary>
internal static class PublishedMethods
{
    private static readonly string[] Anywhere =
    [
        "compass",
        "lloyd",
        "flow-median",
        "swarm",
        "swarm-filter",
        "k-centra",
    ];
    private static readonly string[] Listed =
    [
        "maranzana",
        "discrete-lloyd",
        "teitz-bart",
        "whitaker",
        "hansen",
        "bi-partial",
        "bi-partial-lloyd",
    ];

    public static IEnumerable<string> Names => Anywhere.Concat(Listed);

    /// <summary>Null for the default method.</summary>
    public static MethodResult? Run(Instance instance, Campaigns forms, SolveOptions options, SearchContext context)
    {
        string[] chain = Parse(options.Method, instance.IsListed);
        if (chain.Length == 0)
            return null;
        if (chain.Contains("k-centra"))
            return KCentra.Run(instance, chain, options, context);
        Require.That(
            instance.Problem.Objective == Objective.Median,
            $"--method {chain[0]} is for --objective median; use auto."
        );
        return instance.IsListed
            ? DiscreteMethods.Run(forms.Listed, chain, options, context)
            : ContinuousMethods.Run(instance, forms.Anywhere, chain, options, context);
    }

    /// <summary>The links of a chain such as <c>a+b</c>; none for <c>auto</c>.</summary>
    public static string[] Parse(string? method, bool listed)
    {
        string[] matrix = (method ?? "auto").ToLowerInvariant().Split('+', StringSplitOptions.TrimEntries);
        if (matrix is ["auto"])
            return [];
        foreach (string link in matrix)
        {
            Require.That(
                link != "auto",
                "--method auto cannot be part of a chain; to start it from another method's plan, save that plan and use --start."
            );
            Require.That(
                Names.Contains(link),
                $"--method '{link}' is unknown; use auto, {string.Join(", ", Names)}, or a chain such as discrete-lloyd+hansen."
            );
            Require.That(
                !listed || Listed.Contains(link),
                $"--method {link} places sites anywhere, so it cannot go with --candidates, --matrix or --network; use auto or {string.Join(", ", Listed)}."
            );
            Require.That(
                listed || Anywhere.Contains(link),
                $"--method {link} chooses sites from a list; add --candidates, such as --candidates demand."
            );
        }

        return matrix;
    }
}
