using System.Collections.Immutable;
using System.Reflection.Metadata;
using System.Security.Cryptography;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using RgCheck.Diagnostics.Scenarios.Emitting;
using RgCheck.Logic.Exploration;
using RgCheck.Tests.Solving;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Scenarios;

/// <summary>The copy of a project that is explored, and the way from its symbols back to the user's text.</summary>
public sealed class EmittingTests
{
    const string Usings = Checker.Usings + "using System.Diagnostics;\n";

    [Theory]
    [InlineData("[Scenario] class C { void M(bool b) { Assert(b); } }", "Check(b);")]
    [InlineData("[Scenario] class C { class Inner { Action<bool> a = b => Spec.Assert((b)); } }", "Check((b));")]
    [InlineData("[Scenario] class C { void M(bool b) => Debug.Assert(message: $\"{b}\", condition: !b); }", "!b);")]
    [InlineData("class C { void M(bool b) { Debug.Assert(b, \"why\", \"more\"); } }", "End(b  ));")]
    [InlineData("class C { void M(bool b) { Assume(b); } }", "{ Assume(b); }")]
    [InlineData("[Verified] partial class C { void M() { Assert(Me >= 0); } }", "{ Assert(Me >= 0); }")]
    [InlineData("class C { void Assert(bool b) { } void M() { Assert(true); } }", "{ Assert(true); }")]
    public void Only_assertions_are_kept(string source, string expected)
    {
        ExploredCopy copy = Emit(Checker.Compile(Usings + source));

        Assert.Contains(expected, Assert.Single(copy.Files.Values).Copy.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_debug_assertion_whose_variable_is_used_later_always_runs()
    {
        const string Source = "class C { int M(string s) { Debug.Assert(int.TryParse(s, out int n)); return n; } }";
        SyntaxTree tree = CSharpSyntaxTree.ParseText(
            Usings + Source,
            Checker.Language.WithPreprocessorSymbols("DEBUG")
        );

        ExploredCopy copy = Emit(Of(tree));

        Assert.Contains("Check(int.TryParse", copy.Files.Values.Single().Copy.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Each_statement_maps_back_past_rewritten_assertions_and_line_directives()
    {
        const string Source = """"
            class C
            {
                int x;
                void M()
                {
                    x = 1; Debug.Assert(x == 1, @"two
                        lines"); x = 2; Spec . /* kept */ Assert(
            #if NEVER
                        false &&
            #endif
                        x == 2); x = 3;
            #line 500 "Page.razor"
                    x = 4;
            #line hidden
                    x = 5;
            #line (1, 1) - (1, 9) 4 "Page.razor"
                    x = 6;
            #line default
                }
            }
            """";
        CSharpCompilation compilation = Checker.Compile(Usings + Source);
        var mapsPaths = new SourceFileResolver([], baseDirectory: null, [new("/", "/_/")]);

        ExploredCopy copy = Emit(compilation.WithOptions(compilation.Options.WithSourceReferenceResolver(mapsPaths)));

        SyntaxNode body = compilation
            .SyntaxTrees[0]
            .GetRoot()
            .DescendantNodes()
            .Last(node => node.IsKind(SyntaxKind.Block));
        Assert.Equal(["{", .. body.ChildNodes().Select(statement => statement.ToString()), "}"], Statements(copy));
        Assert.Equal(
            compilation.SyntaxTrees[0].GetText().Lines.Count,
            copy.Files.Values.Single().Copy.GetText().Lines.Count
        );
    }

    [Fact]
    public void Files_with_one_path_or_none_and_no_encoding_are_told_apart_in_old_CSharp()
    {
        SyntaxTree[] trees =
        [
            .. "A.cs,A.cs,,"
                .Split(',')
                .Select(
                    (path, i) =>
                        CSharpSyntaxTree.ParseText(
                            $"class C{i} {{ void M(int n) => RgCheck.Spec.Assert(n == {i}); }}",
                            new CSharpParseOptions(LanguageVersion.CSharp7_3),
                            path
                        )
                ),
        ];

        Assert.Equal(Enumerable.Range(0, 4).Select(i => $"RgCheck.Spec.Assert(n == {i})"), Statements(Emit(Of(trees))));
    }

    [Fact]
    public void Warnings_that_the_project_makes_errors_or_turns_off_do_not_stop_it()
    {
        const string Source = """
            [System.Diagnostics.CodeAnalysis.Experimental("NEW001")] class Novel { }
            class C { int unused; object M() => new Novel(); }
            """;
        CSharpCompilation compilation = Checker.Compile(Source);
        CSharpCompilationOptions strict = compilation
            .Options.WithGeneralDiagnosticOption(ReportDiagnostic.Error)
            .WithSpecificDiagnosticOptions([
                new("NEW001", ReportDiagnostic.Suppress),
                new("CS0169", ReportDiagnostic.Error),
            ]);

        Assert.Contains("new Novel()", Statements(Emit(compilation.WithOptions(strict))));
    }

    [Fact]
    public void A_signed_project_still_sees_the_internals_of_its_friend()
    {
        using var scratch = new Scratch();
        using var key = new RSACryptoServiceProvider(2048);
        string keyFile = Path.Combine(scratch.Folder, "key.snk");
        byte[] pair = key.ExportCspBlob(includePrivateParameters: true);
        // The second half of the algorithm's id says that the key is for signing.
        pair[5] = 0x24;
        File.WriteAllBytes(keyFile, pair);
        CSharpCompilation Signed(string source) =>
            Checker
                .Compile(source)
                .WithOptions(
                    new(
                        OutputKind.DynamicallyLinkedLibrary,
                        cryptoKeyFile: keyFile,
                        strongNameProvider: new DesktopStrongNameProvider()
                    )
                );
        string publicKey = Convert.ToHexString([.. Signed("").Assembly.Identity.PublicKey]);
        CSharpCompilation library = Signed(
            $"[assembly: System.Runtime.CompilerServices.InternalsVisibleTo(\"Checked, PublicKey={publicKey}\")] class Secret {{ }}"
        );

        ExploredCopy copy = Emit(
            Signed("class C { object M() => new Secret(); }")
                .AddReferences(library.WithAssemblyName("Library").ToMetadataReference())
        );

        Assert.NotEmpty(publicKey);
        Assert.Contains("new Secret()", Statements(copy));
    }

    [Fact]
    public void The_list_of_the_build_comes_first_and_the_framework_is_left_out()
    {
        const string Listed =
            "{project}/a b/C{hash}{semicolon}/Lib.dll{next}{library}/p/Dep.dll{next}{library}/q/Dep.dll";

        Assert.Equal(
            [
                new RgCheck.Logic.Exploration.AssemblyFile("/a b/C#;/Lib.dll", IsProject: true),
                new("/p/Dep.dll", IsProject: false),
                new(typeof(Spec).Assembly.Location, IsProject: false),
            ],
            AssemblyFiles.For([Checker.Compile("")], Listed).AsEnumerable()
        );
    }

    [Fact]
    public async Task A_project_with_errors_gets_only_the_compilers()
    {
        ImmutableArray<Diagnostic> diagnostics = await Checker.RunAsync(
            Usings + "[Scenario] class S { [Thread] void Run() { } } class Other { int M() => missing; }"
        );

        Assert.Equal("CS0103", Assert.Single(diagnostics).Id);
    }

    [Fact]
    public async Task A_copy_that_alone_does_not_compile_is_no_silent_pass()
    {
        ImmutableArray<Diagnostic> diagnostics = await Checker.RunAsync(
            Usings + $"[Scenario] class S {{ [Thread] void Run() {{ }} }} class {AssertionHooks.Type} {{ }}"
        );

        Assert.Matches(
            "RG0003: 'S' is not checked: the project does not compile .*CS0101",
            Assert.Single(diagnostics).ToString()
        );
    }

    [Theory]
    [InlineData("", "[Thread] async void Run() { await System.Threading.Tasks.Task.Yield(); }", "'async void'")]
    [InlineData("", "[Thread] System.Collections.IEnumerable Run() { yield break; }", "not be an iterator")]
    [InlineData("", "[Thread] void Run(int n) { }", "take no parameters")]
    [InlineData("", "[Finally] void End() { }", "from 1 to 30")]
    [InlineData("(Preemptions = -1)", "[Thread] void Run() { }", "0 or more")]
    public async Task A_malformed_scenario_says_what_it_needs(string arguments, string members, string need)
    {
        Diagnostic only = Assert.Single(
            await Checker.RunAsync($"{Usings}[Scenario{arguments}] class S {{ {members} }}")
        );

        Assert.Equal("RG0002", only.Id);
        Assert.Contains(need, only.Message(), StringComparison.Ordinal);
    }

    static CSharpCompilation Of(params SyntaxTree[] trees) =>
        CSharpCompilation.Create("Checked", trees, FixRunner.Net10, new(OutputKind.DynamicallyLinkedLibrary));

    static ExploredCopy Emit(Compilation compilation)
    {
        var copy = ExploredCopy.Of(compilation, CancellationToken.None);
        Assert.Null(copy.Error);
        return copy;
    }

    /// <summary>The user's text at each sequence point of the copy.</summary>
    static List<string> Statements(ExploredCopy copy)
    {
        using var provider = MetadataReaderProvider.FromPortablePdbImage([.. copy.Image!.Symbols]);
        MetadataReader symbols = provider.GetMetadataReader();
        List<string> statements = [];
        foreach (MethodDebugInformationHandle method in symbols.MethodDebugInformation)
        {
            foreach (SequencePoint point in symbols.GetMethodDebugInformation(method).GetSequencePoints())
            {
                string path = symbols.GetString(symbols.GetDocument(point.Document).Name);
                if (point.IsHidden || !copy.Files.TryGetValue(path, out CopiedFile? file))
                    continue;
                var range = new SourceRange(path, point.StartLine, point.StartColumn, point.EndLine, point.EndColumn);
                statements.Add(file.Original.GetText().ToString(file.Find(range)!.Value));
            }
        }
        return statements;
    }
}
