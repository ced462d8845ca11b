using Microsoft.CodeAnalysis;
using RgCheck.Diagnostics.Scenarios.Emitting;
using RgCheck.Logic.Exploration;

namespace RgCheck.Diagnostics.Scenarios.Mapping;

/// <summary>The source of one of the user's assemblies. It serves one thread at a time.</summary>
/// <param name="files">By the path that the assembly's symbols give each.</param>
sealed class ProjectSources(Compilation compilation, IReadOnlyDictionary<string, CopiedFile> files)
{
    readonly Dictionary<SyntaxTree, SemanticModel> models = [];

    /// <summary>Null if the range lies in none of the files.</summary>
    public SourceStatement? Find(SourceRange range)
    {
        if (!files.TryGetValue(range.Path, out CopiedFile? file) || file.Find(range) is not { } span)
            return null;

        if (!models.TryGetValue(file.Original, out SemanticModel? model))
        {
            model = compilation.GetSemanticModel(file.Original);
            models.Add(file.Original, model);
        }
        return new(model, span);
    }
}
