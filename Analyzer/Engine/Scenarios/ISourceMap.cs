using RgCheck.Logic;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Scenarios;

/// <summary>The way from compiled code back to its source. The file of each span ends in that file's name.</summary>
public interface ISourceMap
{
    /// <summary>Null if the site has no line in the user's code.</summary>
    SourcePlace? Locate(CodeSite site);

    /// <summary>
    /// The edits of the source that add order at the site. Null if there is no source to edit, as in a package.
    /// </summary>
    ImmutableArray<BarrierEdit>? EditsAt(BarrierSite site, MemoryRules model);

    /// <summary>Whether a diagnostic can sit there and keep its code fix.</summary>
    bool CanReportAt(SourceSpan span);

    /// <summary>Whether it lies in a project that this compilation sees only as an assembly.</summary>
    bool IsInBuiltProject(SourceSpan span);
}

/// <summary>The source of one site.</summary>
/// <param name="Text">
/// The variable of an access, the condition of an assertion, or else all its code. Null if the file cannot be read.
/// </param>
/// <param name="Lock">For a site that takes or releases a lock, the expression that names the lock.</param>
public sealed record SourcePlace(SourceSpan Span, string? Text, string? Lock = null);
