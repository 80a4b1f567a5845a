namespace Varignon.Classic;

/// <summary>The names of the published methods.</summary>
internal static class Methods
{
    public static readonly string[] Names = ["compass", "lloyd"];

    /// <summary>The links of a chain such as <c>a+b</c>; none for <c>auto</c>.</summary>
    public static string[] Parse(string? method)
    {
        string[] links = (method ?? "auto").ToLowerInvariant().Split('+', StringSplitOptions.TrimEntries);
        if (links is ["auto"]) return [];
        foreach (string link in links)
        {
            Require.That(link != "auto", "--method auto cannot be part of a chain; to start it from another method's plan, save that plan and use --start.");
            Require.That(Names.Contains(link), $"--method '{link}' is unknown; use auto, {string.Join(", ", Names)}, or a chain such as lloyd+compass.");
        }

        return links;
    }
}
