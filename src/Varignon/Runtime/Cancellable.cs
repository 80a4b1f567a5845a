namespace Varignon.Runtime;

/// <summary>Runs work that has no useful result until it ends, and so throws when it is cancelled.</summary>
internal static class Cancellable
{
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static T Run<T>(Func<SearchContext, T> work, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        SearchContext context = SearchContext
            .Start(threads: null, limit: null, cancellation)
            .Abandoning(() => cancellation.IsCancellationRequested);
        try
        {
            T result = work(context);

            // A search that was cut short gives a worse result than the same call would otherwise.
            cancellation.ThrowIfCancellationRequested();
            return result;
        }
        catch (Exception failure) when (failure is OverdueException or VarignonException && context.Cancelled)
        {
            throw new OperationCanceledException(cancellation);
        }
    }
}
