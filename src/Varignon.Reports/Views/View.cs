using Varignon.IO;
using Varignon.IO.Requests;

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

    /// <summary>The command, or the C#, that repeats the run.</summary>
    public required string Command { get; init; }

    /// <summary>A title that ends with the name of the demand's file, if there is one.</summary>
    protected static string WithFileName(string title, Request? request)
    {
        string? path = request?[Settings.Demand];
        return path is null or InputFile.StandardInput ? title : $"{title} for {Path.GetFileName(path)}";
    }
}

/// <summary>A table whose cells are ready to be shown.</summary>
internal sealed record TableView(string Title, string[] Headings, string[][] Rows);
