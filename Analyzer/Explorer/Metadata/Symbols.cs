using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace RgCheck.Explorer.Metadata;

/// <summary>A portable PDB, which says where each statement of a method starts in its IL.</summary>
sealed class Symbols(MetadataReaderProvider provider)
{
    /// <summary>The PDB that is embedded in the file or lies beside it; null if there is none that fits.</summary>
    public static Symbols? Find(PEReader code, string path)
    {
        try
        {
            code.TryOpenAssociatedPortablePdb(path, CopyOf, out MetadataReaderProvider? provider, out _);
            return provider is null ? null : new(provider);
        }
        catch (Exception failure) when (failure is BadImageFormatException or IOException)
        {
            return null;
        }
    }

    /// <summary>In the order of their offsets. Code that belongs to no statement has no range.</summary>
    public ImmutableArray<(int Offset, SourceRange? Range)> StatementsOf(MethodDefinitionHandle method)
    {
        MetadataReader reader = provider.GetMetadataReader();
        var points = reader.GetMethodDebugInformation(method).GetSequencePoints();
        return [.. points.Select(point => (point.Offset, RangeOf(reader, point)))];
    }

    static SourceRange? RangeOf(MetadataReader reader, SequencePoint point)
    {
        if (point.IsHidden)
            return null;

        string path = reader.GetString(reader.GetDocument(point.Document).Name);
        return new(path, point.StartLine, point.StartColumn, point.EndLine, point.EndColumn);
    }

    static MemoryStream? CopyOf(string path) => File.Exists(path) ? new(File.ReadAllBytes(path)) : null;
}
