using Varignon.Runtime;

namespace Varignon.IO;

/// <summary>Reads a stream into memory, within the limits of size, and stops when it is cancelled.</summary>
internal static class StreamBytes
{
    /// <summary>The bytes read between two checks for cancellation, where the length is known.</summary>
    private const int SliceLength = 1 << 22;

    /// <summary>The bytes asked for at a time where the length is unknown. It is what a pipe usually holds.</summary>
    private const int BufferLength = 1 << 16;

    /// <summary>Inputs up to this many bytes are read without asking how much memory there is.</summary>
    private const long LargestUnchecked = 10_000_000;

    /// <summary>The bytes of memory needed for each byte of input: the byte itself, and what is read from it.</summary>
    private const double MemoryPerByte = 1.5;

    /// <summary>Reads from the stream's position to its end, and leaves it open.</summary>
    /// <param name="stream">The stream, which need not be seekable.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="mayStall">Whether a read may wait indefinitely for data, as one from a network does.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static byte[] ReadToEnd(Stream stream, string name, bool mayStall, CancellationToken cancellation)
    {
        // Some special files can seek and yet report no length.
        long remaining = stream.CanSeek ? stream.Length - stream.Position : 0;
        return remaining > 0
            ? ReadKnownLength(stream, remaining, name, cancellation)
            : ReadUnknownLength(stream, name, mayStall, cancellation);
    }

    private static byte[] ReadKnownLength(Stream stream, long length, string name, CancellationToken cancellation)
    {
        RequireWithinLimit(length, name);
        if (length > LargestUnchecked)
        {
            Memory.Need(
                MemoryPerByte * length,
                Memory.Available,
                $"Leave out the columns or rows of {name} that are not needed"
            );
        }

        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)length);
        for (int start = 0; start < bytes.Length; start += SliceLength)
        {
            cancellation.ThrowIfCancellationRequested();
            stream.ReadExactly(bytes, start, Math.Min(SliceLength, bytes.Length - start));
        }

        return bytes;
    }

    private static byte[] ReadUnknownLength(Stream stream, string name, bool mayStall, CancellationToken cancellation)
    {
        bool needsInterrupting = mayStall && cancellation.CanBeCanceled;
        using var all = new MemoryStream();
        var buffer = new byte[BufferLength];
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            int read = needsInterrupting ? ReadInterruptibly(stream, buffer, cancellation) : stream.Read(buffer);
            if (read == 0)
                return all.ToArray();
            RequireWithinLimit(all.Length + read, name);
            all.Write(buffer, 0, read);
        }
    }

    /// <summary>
    /// Only an asynchronous read can be cancelled while it waits. It runs on the thread pool, as it might otherwise
    /// need the caller's synchronisation context, which is blocked here.
    /// </summary>
    private static int ReadInterruptibly(Stream stream, byte[] buffer, CancellationToken cancellation)
    {
        Task<int> read = Task.Run(() => stream.ReadAsync(buffer, cancellation).AsTask(), cancellation);
        return read.GetAwaiter().GetResult();
    }

    private static void RequireWithinLimit(long length, string name) =>
        Require.That(
            length <= InputFile.MostBytes,
            ErrorCode.TooLarge,
            $"{name} is larger than the limit of 2 GB; leave out the columns or rows that are not needed."
        );
}
