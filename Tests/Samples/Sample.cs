using RgCheck.Tests.Support;

namespace RgCheck.Tests.Samples;

/// <summary>The samples as text, to check and to change.</summary>
static class Sample
{
    static readonly string Folder = Path.Combine(TestSolver.RepositoryRoot, "Samples");

    public static IEnumerable<string> Names => Directory.EnumerateFiles(Folder, "*.cs").Select(path => Path.GetFileNameWithoutExtension(path)).Order(StringComparer.Ordinal);

    /// <summary>The file, after the usings that its project implies.</summary>
    public static string Source(string name) => "using System;\nusing System.Threading;\n" + File.ReadAllText(Path.Combine(Folder, name + ".cs"));

    public static string With(this string source, string old, string replacement) => Case.Replace(source, old, replacement);

    public static string Under(this string source, MemoryModel model) => source.Contains("[Verified]", StringComparison.Ordinal)
        ? source.With("[Verified]", $"[Verified(MemoryModel.{model})]")
        : source.With("MemoryModel.DotNet", $"MemoryModel.{model}");
}
