using System.Buffers.Binary;
using System.IO.Compression;
using ICSharpCode.SharpZipLib;
using ICSharpCode.SharpZipLib.BZip2;

namespace Varignon.IO;

/// <summary>Unpacks a file that was compressed as a whole, with gzip or bzip2.</summary>
internal static class Compression
{
    /// <summary>The bytes of a gzip file's header and trailer.</summary>
    private const int ShortestGzip = 18;

    /// <summary>The bytes at the start that tell the formats apart.</summary>
    private const int SignatureLength = 10;

    private static readonly string[] Extensions = [".gz", ".bz2"];

    public static bool IsPacked(ReadOnlySpan<byte> start) => IsGzip(start) || IsBzip2(start);

    /// <summary>A path without a final .gz or .bz2.</summary>
    public static string WithoutExtension(string path) =>
        Extensions.Contains(Path.GetExtension(path).ToLowerInvariant()) ? Path.ChangeExtension(path, null) : path;

    /// <summary>
    /// The content of a seekable stream, which is the stream itself unless it is packed. Disposing of the one disposes
    /// of the other. Reading it throws an <see cref="InvalidInputException"/> where the data is damaged.
    /// </summary>
    public static Stream Open(Stream stored, string name)
    {
        Span<byte> start = stackalloc byte[SignatureLength];
        start = start[..stored.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        stored.Position = 0;
        if (IsGzip(start))
            return new GzipContent(stored, name);
        return IsBzip2(start) ? new Bzip2Content(stored, name) : stored;
    }

    private static bool IsGzip(ReadOnlySpan<byte> start) => start is [0x1F, 0x8B, ..];

    /// <summary>A text may start with the same three letters, so the mark of the first block must follow.</summary>
    private static bool IsBzip2(ReadOnlySpan<byte> start) =>
        start.Length >= SignatureLength && start.StartsWith("BZh"u8) && start[4..].StartsWith("1AY&SY"u8);

    /// <summary>The unpacked bytes of a stream, which can be read once from start to end.</summary>
    private abstract class Content(Stream stored, string name, string format) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        protected Stream Stored => stored;

        public sealed override int Read(byte[] buffer, int offset, int count)
        {
            try
            {
                return count == 0 ? 0 : Unpack(buffer, offset, count);
            }
            catch (Exception failure)
                when (failure is not (OutOfMemoryException or IOException) or EndOfStreamException)
            {
                // Damage shows as exceptions of many kinds.
                Phrase text = $"{name}: the {format} data is damaged or cut short; get the file again.";
                throw new InvalidInputException(ErrorCode.UnreadableInput, text, failure);
            }
        }

        public override void Flush() { }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected abstract int Unpack(byte[] buffer, int offset, int count);

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                stored.Dispose();
            base.Dispose(disposing);
        }
    }

    private sealed class GzipContent(Stream stored, string name) : Content(stored, name, "gzip")
    {
        private readonly GZipStream _gzip = new(stored, CompressionMode.Decompress, leaveOpen: true);
        private long _unpacked;

        protected override int Unpack(byte[] buffer, int offset, int count)
        {
            int read = _gzip.Read(buffer, offset, count);
            _unpacked += read;
            if (read == 0 && !IsComplete())
                throw new InvalidDataException("The trailer is missing.");
            return read;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                _gzip.Dispose();
            base.Dispose(disposing);
        }

        /// <summary>
        /// The library takes a truncated file for a short one. The trailer ends with the length of the last member.
        /// </summary>
        private bool IsComplete()
        {
            if (Stored.Length < ShortestGzip)
                return false;
            Span<byte> declared = stackalloc byte[sizeof(uint)];
            Stored.Seek(-declared.Length, SeekOrigin.End);
            Stored.ReadExactly(declared);
            return BinaryPrimitives.ReadUInt32LittleEndian(declared) <= _unpacked;
        }
    }

    /// <summary>Parallel packers write many streams one after another, and the library reads only one.</summary>
    private sealed class Bzip2Content(Stream stored, string name) : Content(stored, name, "bzip2")
    {
        private BZip2InputStream? _part;

        protected override int Unpack(byte[] buffer, int offset, int count)
        {
            while (_part is not null || Stored.Position < Stored.Length)
            {
                _part ??= OpenPart();
                int read = _part.Read(buffer, offset, count);
                if (read > 0)
                    return read;
                _part.Dispose();
                _part = null;
            }

            return 0;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                _part?.Dispose();
            base.Dispose(disposing);
        }

        /// <summary>The library would take bytes that are no stream for an empty one.</summary>
        private BZip2InputStream OpenPart()
        {
            int first = Stored.ReadByte();
            Stored.Position--;
            return first == 'B'
                ? new BZip2InputStream(Stored) { IsStreamOwner = false }
                : throw new SharpZipBaseException("Other bytes follow the last stream.");
        }
    }
}
