using Microsoft.CodeAnalysis;
using RgCheck.Logic;
using RgCheck.SourceGenerator;

namespace RgCheck.Diagnostics;

/// <summary>Turns the spans of a report back into the compiler's terms.</summary>
interface ISpanLocator
{
    /// <summary>Null if the span no longer fits the source.</summary>
    Location? Locate(SourceSpan span);

    /// <summary>The path by which a code fix finds the span's file.</summary>
    string PathOf(SourceSpan span);
}

/// <summary>Locates the spans of a proof, which all lie in its own compilation.</summary>
sealed class ProofLocator(SourceFiles files) : ISpanLocator
{
    public Location? Locate(SourceSpan span) => files.Locate(span);

    public string PathOf(SourceSpan span) => files.Find(span.File)?.FilePath ?? "";
}
