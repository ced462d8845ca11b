using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Samples;

/// <summary>The samples as text, to check and to change.</summary>
static class Sample
{
    static readonly string Folder = Path.Combine(TestSolver.RepositoryRoot, "Samples");

    /// <summary>The samples that are built on others.</summary>
    public static IEnumerable<string> Kernel => All.Where(name => Needs(name).Any());

    /// <summary>The verified samples that stand alone.</summary>
    public static IEnumerable<string> Names =>
        All.Except(Kernel).Where(name => Source(name).Contains("[Verified", StringComparison.Ordinal));

    static IEnumerable<string> All =>
        Directory
            .EnumerateFiles(Folder, "*.cs")
            .Select(path => Path.GetFileNameWithoutExtension(path))
            .Order(StringComparer.Ordinal);

    /// <summary>The file, after the usings that its project implies.</summary>
    public static string Source(string name) =>
        "using System;\nusing System.Threading;\n" + File.ReadAllText(Path.Combine(Folder, name + ".cs"));

    /// <summary>A text that stands for the sample, together with the samples that it is built on.</summary>
    public static CSharpCompilation Compile(string name, string source) =>
        Checker
            .Compile(source)
            .AddSyntaxTrees(
                Needs(name).Select(other => CSharpSyntaxTree.ParseText(Source(other), Checker.Language, $"/{other}.cs"))
            );

    public static string With(this string source, string old, string replacement) =>
        Case.Replace(source, old, replacement);

    public static string Under(this string source, MemoryModel model) =>
        source.Contains("MemoryModel.DotNet", StringComparison.Ordinal)
            ? source.With("MemoryModel.DotNet", $"MemoryModel.{model}")
            : source.With("[Verified", $"[Verified(MemoryModel.{model})");

    /// <summary>Where the text first occurs, as the compiler prints it: <c>(line,column)</c>, both from one.</summary>
    public static string PositionOf(this string source, string text)
    {
        int offset = source.IndexOf(text, StringComparison.Ordinal);
        LinePosition position = SourceText.From(source).Lines.GetLinePosition(offset);
        return $"({position.Line + 1},{position.Character + 1})";
    }

    static IEnumerable<string> Needs(string name) =>
        All.Where(other =>
                other != name && Regex.IsMatch(Source(name), $@"^(?!\s*//).*\b{other}\b", RegexOptions.Multiline)
            )
            .SelectMany(other => Needs(other).Prepend(other))
            .Distinct();
}
