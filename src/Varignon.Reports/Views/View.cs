namespace Varignon.Reports.Views;

/// <summary>What a page draws. Views go to it as JSON; Page/views.d.ts declares the same for the scripts.</summary>
internal abstract class View
{
    public required string Title { get; init; }

    /// <summary>The result in plain words.</summary>
    public required string[] Sentences { get; init; }

    public required string[] Warnings { get; init; }

    /// <summary>How the inputs were read.</summary>
    public required string[] Notes { get; init; }

    /// <summary>What repeats the run.</summary>
    public required string Command { get; init; }

    protected static string Named(string title, IO.Requests.Request? request) =>
        request?[IO.Requests.Settings.Demand] is { } path && path != IO.InputFile.StandardInput
            ? $"{title} for {Path.GetFileName(path)}"
            : title;
}

/// <summary>A table whose cells are ready to be shown.</summary>
internal sealed record TableView(string Title, string[] Headings, string[][] Rows);
