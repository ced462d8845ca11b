using Microsoft.CodeAnalysis;
using RgCheck.Tests.Barriers;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>MSBuild properties, and the keys of an <c>.editorconfig</c>.</summary>
public sealed class SettingsTests
{
    const string Scenario =
        Checker.Usings
        + """
            [Scenario]
            public class Delivery
            {
                int data;
                bool ready;
                [Thread] public void Send() { data = 7; ready = true; }
                [Thread] public void Receive() { if (ready) { int seen = data; Assert(seen == 7); } }
            }
            """;

    // Right under X86Tso, and wrong under DotNet.
    static readonly string Lock = WrittenBarrier.AllPlain(Sample.Source("TicketLock"));

    [Theory]
    [InlineData("", "RG2")]
    [InlineData("RgCheckModel=X86Tso", "RG0007")]
    [InlineData("rgcheck.model=x86tso", "RG0007")]
    [InlineData("RgCheckModel=X86Tso rgcheck.model=DotNet", "RG2")]
    [InlineData("RgCheckForceModel=X86Tso rgcheck.model=DotNet", "RG0007")]
    [InlineData("RgCheckModel=X86Tso rgcheck.model=unset", "RG0007")]
    [InlineData("RgCheckModel=Alpha", "RG0001")]
    [InlineData("rgcheck.verify=perhaps", "RG0001")]
    [InlineData("rgcheck.budget=1 rgcheck.states=1", "RG0004")]
    [InlineData("RgCheckVerify=false rgcheck.verify=true", "RG2")]
    public async Task A_setting_holds_for_proofs_and_scenarios(string settings, string id)
    {
        foreach (string source in new[] { Lock, Scenario })
        {
            string[] ids = await IdsAsync(source, settings);

            Assert.Contains(ids, found => found.StartsWith(id, StringComparison.Ordinal));
            Assert.All(ids, found => Assert.Equal(id == "RG0007", found == "RG0007"));
        }
    }

    [Theory]
    [InlineData("RgCheckVerify=false")]
    [InlineData("rgcheck.verify=False")]
    public async Task Switched_off_it_needs_no_solver_and_claims_nothing(string setting)
    {
        Assert.Empty(await IdsAsync(Lock, $"{setting} RgCheckHostPath=nowhere"));
        Assert.Empty(await IdsAsync(Scenario, setting));
        Assert.Equal(["CS0103"], await IdsAsync(Lock.With("Queue.IsDistinct", "typo"), setting));
    }

    [Theory]
    [InlineData("RgCheckModel=X86Tso", false)]
    [InlineData("RgCheckForceModel=X86Tso", true)]
    public async Task Only_force_overrides_a_model_that_the_code_names(string setting, bool isProved) =>
        Assert.Equal(isProved, (await IdsAsync(Lock.Under(MemoryModel.DotNet), setting)).Contains("RG0007"));

    [Theory]
    [InlineData("X86Tso", true)]
    [InlineData("DotNet", false)]
    public async Task A_client_in_another_assembly_knows_the_model_that_a_setting_chose(string model, bool isProved)
    {
        using var library = new MemoryStream();
        Assert.True(
            Checker
                .Generate(Checker.Compile(Lock).WithAssemblyName("Library"), ("RgCheckModel", "X86Tso"))
                .Emit(library)
                .Success
        );
        string client = $$"""
            {{Checker.Usings}}[Verified(MemoryModel.{{model}})]
            public partial class Client
            {
                readonly RgCheck.Samples.TicketLock gate = new();
                [GuardedBy(nameof(gate))] int count;
                public void Add() { gate.Enter(); count++; gate.Exit(); }
            }
            """;

        IEnumerable<Diagnostic> found = await Checker.RunAsync(
            Checker.Compile(client, [.. FixRunner.Net10, MetadataReference.CreateFromImage(library.ToArray())])
        );

        Assert.Equal(isProved, found.Any(each => each.Id == "RG0007"));
        Assert.Equal(
            !isProved,
            found.Any(each =>
                each.Severity == DiagnosticSeverity.Error && each.Message().Contains("X86Tso", StringComparison.Ordinal)
            )
        );
    }

    static async Task<string[]> IdsAsync(string source, string settings) =>
        [
            .. (
                await Checker.RunAsync(
                    source,
                    [
                        .. settings
                            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                            .Select(each => each.Split('='))
                            .Select(pair => (pair[0], pair[1])),
                    ]
                )
            ).Select(each => each.Id),
        ];
}
