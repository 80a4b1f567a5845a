using System.Runtime.CompilerServices;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Varignon.IO.Tables;

/// <summary>Reads geometry in well-known binary.</summary>
internal static class Wkb
{
    /// <exception cref="UnsupportedShapeException">It has an arc.</exception>
    public static Geometry Read(byte[] bytes, ReadingRules rules) =>
        CurvedWkb.IsIn(bytes) && rules.Apply(Amendment.CurvedTypes)
            ? new CurvedWkb(bytes).Read()
            : new WKBReader().Read(new StackCheckingStream(bytes));

    /// <summary>
    /// Throws while there is still room on the stack. The library's reader recurses into nested collections, and a
    /// stack overflow cannot be caught.
    /// </summary>
    private sealed class StackCheckingStream(byte[] bytes) : MemoryStream(bytes)
    {
        public override int ReadByte()
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            return base.ReadByte();
        }
    }
}
