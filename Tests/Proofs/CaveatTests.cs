using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>The warnings that go with a verdict which says less than it seems to.</summary>
public sealed class CaveatTests
{
    const string Gauge =
        Checker.Usings
        + """
            [Verified, Invariant("level >= 0")] partial class Gauge { int level; public void Reset() => level = 0; }
            [Scenario] sealed class Trial { [Thread] void Run() { } }
            """;

    [Theory]
    [InlineData("", "", "", true)]
    [InlineData("", "", "public void Set(int v) => x = v;", true)]
    [InlineData("", "", "public void Set(int v) => x = 1 / (v | 1);", false)]
    [InlineData("""[Invariant("true")]""", "", "public void Set() => x = 1;", true)]
    [InlineData("""[Invariant("x >= 0")]""", "", "public void Set() => x = 1;", false)]
    [InlineData("""[Rely("1 < 2")]""", """[Requires("true"), Ensures("true")]""", "public int Get() => 1;", true)]
    [InlineData("""[Rely("1 < 2")]""", """[Ensures("Result<int>() == 1")]""", "public int Get() => 1;", false)]
    [InlineData("", "[Fence(Ordering.Acquire)]", "public int Get() => Volatile.Read(ref x);", false)]
    [InlineData("", "[StarvationFree]", "public int Get() => 1;", false)]
    public async Task A_proof_of_nothing_is_called_so(string onType, string onMethod, string method, bool isEmpty)
    {
        string source = $"{Checker.Usings}[Verified] {onType} partial class Cell {{ int x; {onMethod} {method} }}";

        ImmutableArray<Diagnostic> found = await Checker.RunAsync(source);

        Assert.Equal(isEmpty ? ["RG0007", "RG0010"] : ["RG0007"], found.Select(each => each.Id));
    }

    [Theory]
    [InlineData(Platform.X86, "", true)]
    [InlineData(Platform.X64, "win-x64", false)]
    [InlineData(Platform.Arm, "", true)]
    [InlineData(Platform.Arm64, "linux-arm64", false)]
    [InlineData(Platform.AnyCpu32BitPreferred, "", true)]
    [InlineData(Platform.AnyCpu, "", false)]
    [InlineData(Platform.AnyCpu, "linux-musl-arm", true)]
    [InlineData(Platform.AnyCpu, "browser-wasm", true)]
    public async Task Each_checked_type_of_a_32_bit_target_is_warned_of(
        Platform platform,
        string runtime,
        bool isNarrow
    )
    {
        CSharpCompilation library = Checker.Compile(Gauge + "class Program { static void Main() { } }");
        CSharpCompilationOptions options = library
            .Options.WithOutputKind(OutputKind.ConsoleApplication)
            .WithPlatform(platform);

        ImmutableArray<Diagnostic> found = await Checker.RunAsync(
            library.WithOptions(options),
            ("RuntimeIdentifier", runtime)
        );

        Assert.Equal(isNarrow ? ["RG0009", "RG0009"] : [], found.Problems().Select(each => each.Id));
    }
}
