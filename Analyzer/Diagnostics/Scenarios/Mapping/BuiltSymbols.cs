using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text;
using Microsoft.CodeAnalysis.Text;

namespace RgCheck.Diagnostics.Scenarios.Mapping;

/// <summary>What the portable PDB of an assembly says about how it was compiled.</summary>
/// <param name="Defines">The preprocessor symbols.</param>
sealed record BuiltSymbols(ImmutableArray<BuiltDocument> Documents, string[] Defines, bool IsOptimized)
{
    static readonly Guid CompilationOptions = new("B5FEEC05-8CD0-4A83-96DA-466284BB4BD8");
    static readonly Guid Sha1 = new("FF1816EC-AA5E-4D10-87F7-6F4963833460");

    /// <summary>Null unless the PDB is embedded in the assembly or lies beside it.</summary>
    public static BuiltSymbols? Read(string assemblyPath)
    {
        if (Open(assemblyPath) is not { } stream)
            return null;

        try
        {
            using var assembly = new PEReader(stream);
            if (!assembly.TryOpenAssociatedPortablePdb(assemblyPath, Open, out MetadataReaderProvider? symbols, out _))
                return null;
            using (symbols)
                return From(symbols!.GetMetadataReader());
        }
        catch (Exception e) when (e is BadImageFormatException or IOException)
        {
            return null;
        }
    }

    static MemoryStream? Open(string path) => Disk.Read(path) is { } bytes ? new(bytes) : null;

    static BuiltSymbols From(MetadataReader symbols)
    {
        BuiltDocument Describe(Document document) =>
            new(
                symbols.GetString(document.Name),
                symbols.GetGuid(document.HashAlgorithm) == Sha1 ? SourceHashAlgorithm.Sha1 : SourceHashAlgorithm.Sha256,
                symbols.GetBlobContent(document.Hash)
            );

        ILookup<string, string> options = Options(symbols).ToLookup(option => option.Name, option => option.Value);
        return new(
            [.. symbols.Documents.Select(symbols.GetDocument).Select(Describe)],
            [.. options["define"].SelectMany(names => names.Split([','], StringSplitOptions.RemoveEmptyEntries))],
            options["optimization"].Any(level => level.StartsWith("release", StringComparison.Ordinal))
        );
    }

    /// <summary>The compiler records its options as names and values in turn, each ended by a zero byte.</summary>
    static IEnumerable<(string Name, string Value)> Options(MetadataReader symbols)
    {
        foreach (
            CustomDebugInformationHandle handle in symbols.GetCustomDebugInformation(EntityHandle.ModuleDefinition)
        )
        {
            CustomDebugInformation record = symbols.GetCustomDebugInformation(handle);
            if (symbols.GetGuid(record.Kind) != CompilationOptions)
                continue;

            string[] words = Encoding.UTF8.GetString(symbols.GetBlobBytes(record.Value)).Split('\0');
            for (int i = 0; i + 1 < words.Length; i += 2)
                yield return (words[i], words[i + 1]);
        }
    }
}

/// <summary>A source file, with the checksum that it had when it was compiled.</summary>
sealed record BuiltDocument(string Path, SourceHashAlgorithm Algorithm, ImmutableArray<byte> Checksum);
