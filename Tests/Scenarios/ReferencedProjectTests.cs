using System.Collections.Immutable;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.CodeAnalysis.Text;
using RgCheck.CodeFixes;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Solving;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Scenarios;

/// <summary>A scenario of code that lies in another assembly: a project that is open or built, or a package.</summary>
public sealed class ReferencedProjectTests : IDisposable
{
    const string Mailbox = """
        public sealed class Mailbox
        {
            int data;
            bool ready;
            public void Post(int value) { data = value; System.Threading.Volatile.Write(ref ready, true); }
            public int Peek() { if (!ready) return -1; return data; }
        }
        """;

    const string Delivery =
        Checker.Usings
        + """
            [Scenario] sealed class Delivery
            {
                readonly Mailbox box = new();
                [Thread] void Sender() => box.Post(7);
                [Thread] void Receiver() => Assert(box.Peek() != 0);
            }
            """;

    readonly Scratch scratch = new();

    string SourcePath => Path.Combine(scratch.Folder, "Mailbox.cs");

    string AssemblyPath => Path.Combine(scratch.Folder, "Library.dll");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task In_an_editor_the_fix_is_offered_in_the_scenario_and_made_in_the_library()
    {
        Project library = FixRunner.CreateProject([Mailbox]);
        Project tests = FixRunner
            .CreateProject([Delivery], solution: library.Solution)
            .AddProjectReference(new(library.Id));

        Diagnostic found = Assert.Single(await Checker.RunAsync((await tests.GetCompilationAsync())!));
        Solution repaired = await FixRunner.ApplyAsync(
            (await FixRunner.OfferAsync(tests, new BarrierCodeFix(), compilation => Checker.RunAsync(compilation)))!
        );

        Assert.Equal("Assert(box.Peek() != 0)", found.Location.Text());
        Assert.EndsWith("use Volatile.Read on line 6 of File0.cs", found.Message(), StringComparison.Ordinal);
        Assert.Contains(
            "Volatile.Read(ref ready)",
            (await FixRunner.TextsAsync(repaired))[0],
            StringComparison.Ordinal
        );
        Assert.Equal(
            "RG0007",
            Assert.Single(await Checker.RunAsync((await repaired.GetProject(tests.Id)!.GetCompilationAsync())!)).Id
        );
    }

    [Fact]
    public async Task A_referenced_project_that_does_not_compile_is_named()
    {
        CSharpCompilation library = Library(Mailbox.With("return data;", "return missing;"));

        ImmutableArray<Diagnostic> diagnostics = await Checker.RunAsync(
            Checker.Compile(Delivery).AddReferences(library.ToMetadataReference())
        );

        Assert.Matches(
            "RG0003: .* the project 'Library' that it references does not compile",
            Assert.Single(diagnostics).ToString()
        );
    }

    [Fact]
    public async Task In_a_build_the_error_sits_on_the_librarys_expression()
    {
        Build();

        Diagnostic found = await CheckAsync("{project}");

        Assert.Equal(new(SourcePath, new(5, 29), new(5, 34)), found.Location.GetLineSpan());
        Assert.EndsWith(
            "use Volatile.Read on line 6 ('rgcheck fix' can make the edit)",
            found.Message(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_source_that_has_changed_since_the_build_gives_only_its_line()
    {
        Build();
        await File.WriteAllTextAsync(SourcePath, "// moved\n" + Mailbox);

        Diagnostic found = await CheckAsync("{project}");

        Assert.Equal(
            (SourcePath, 5),
            (found.Location.GetLineSpan().Path, found.Location.GetLineSpan().StartLinePosition.Line)
        );
        Assert.EndsWith(
            "'Mailbox.Peek' in Library needs Volatile.Read for its read of 'ready'",
            found.Message(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task For_a_package_the_error_sits_on_the_call_and_names_the_method()
    {
        Build();

        Diagnostic found = await CheckAsync("{library}");

        Assert.Equal("box.Peek()", found.Location.Text());
        Assert.EndsWith(
            "'Mailbox.Peek' in Library needs Volatile.Read for its read of 'ready'",
            found.Message(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_missing_assembly_is_one_error() =>
        Assert.Matches("RG0003: .*Library", (await CheckAsync("{library}")).ToString());

    [Fact]
    public async Task A_corrupt_assembly_is_one_error()
    {
        Build();
        await File.WriteAllBytesAsync(AssemblyPath, (await File.ReadAllBytesAsync(AssemblyPath))[..700]);

        Assert.Matches("RG0003: in Delivery, .*Library", (await CheckAsync("{library}")).ToString());
    }

    [Fact]
    public async Task A_reference_assembly_is_one_error()
    {
        await File.WriteAllBytesAsync(AssemblyPath, ReferenceAssembly());

        Assert.Matches(
            "RG0003: in Delivery, .*Library.*reference assembly",
            (await CheckAsync("{library}")).ToString()
        );
    }

    CSharpCompilation Library(string source)
    {
        var text = SourceText.From(source, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false));
        return CSharpCompilation.Create(
            "Library",
            [CSharpSyntaxTree.ParseText(text, path: SourcePath)],
            FixRunner.Net10,
            new(OutputKind.DynamicallyLinkedLibrary)
        );
    }

    void Build()
    {
        File.WriteAllText(SourcePath, Mailbox);
        using FileStream assembly = File.Create(AssemblyPath);
        EmitResult result = Library(Mailbox)
            .Emit(assembly, options: new(debugInformationFormat: DebugInformationFormat.Embedded));
        Assert.True(result.Success);
    }

    byte[] ReferenceAssembly()
    {
        using var image = new MemoryStream();
        Assert.True(
            Library(Mailbox).Emit(image, options: new(metadataOnly: true, includePrivateMembers: false)).Success
        );
        return image.ToArray();
    }

    /// <summary>As in a build, the compiler sees a reference assembly, and the build names the file that has the code.</summary>
    async Task<Diagnostic> CheckAsync(string mark)
    {
        Compilation tests = Checker
            .Compile(Delivery)
            .AddReferences(MetadataReference.CreateFromImage(ReferenceAssembly()));
        return Assert.Single(await Checker.RunAsync(tests, ("RgCheckAssemblies", mark + AssemblyPath)));
    }
}
