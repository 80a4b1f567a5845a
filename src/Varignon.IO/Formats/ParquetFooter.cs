using System.Buffers.Binary;
using System.Reflection;
using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Meta;

namespace Varignon.IO.Formats;

/// <summary>Opens a Parquet file so that damage cannot hang the library.</summary>
internal static class ParquetFooter
{
    /// <summary>The bytes after the footer: its length, and the signature.</summary>
    private const int TrailerLength = 8;

    /// <summary>
    /// The library parses the footer from a stream of its own, on which damage can make it hang or overflow the stack.
    /// So its parser is first tried on a <see cref="StrictStream"/>. That parser is not public, which is why the
    /// library's version is pinned.
    /// </summary>
    public static ParquetReader OpenChecked(byte[] content)
    {
        int footerEnd = content.Length - TrailerLength;
        int footerLength = BinaryPrimitives.ReadInt32LittleEndian(content.AsSpan(footerEnd));
        using var footer = new StrictStream(content[(footerEnd - footerLength)..footerEnd]);

        const BindingFlags AnyStatic = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static;
        MethodInfo parse = typeof(FileMetaData).GetMethod("Read", AnyStatic)!;
        object? thriftReader = Activator.CreateInstance(parse.GetParameters()[0].ParameterType, footer);
        parse.Invoke(obj: null, [thriftReader]);
        return ParquetReader.CreateAsync(new StrictStream(content)).GetAwaiter().GetResult();
    }

    /// <summary>
    /// Throws at its end and when the stack runs low. The library takes the end of a stream for a number that goes on
    /// for ever, and follows nesting to any depth.
    /// </summary>
    private sealed class StrictStream(byte[] bytes) : MemoryStream(bytes)
    {
        public override int ReadByte()
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            int next = base.ReadByte();
            return next >= 0 ? next : throw new EndOfStreamException();
        }
    }
}
