using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using RgCheck.Samples;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>Clients of the compiled samples, whose source the checker cannot see.</summary>
public sealed class OtherAssemblyTests
{
    const string Client =
        Checker.Usings
        + """
            using RgCheck.Samples;

            [Verified]
            public partial class Client
            {
                [LockInvariant("a == b")] readonly McsLock queued = new(8);
                readonly TicketLock ticket = new();
                readonly TreiberStack<int> log = new();
                [GuardedBy(nameof(queued))] int a, b;
                [GuardedBy(nameof(ticket))] int c;

                [Requires("me == Me && Me < queued.Threads")]
                public void Both(int me) { queued.Enter(me); a++; b++; queued.Exit(me); }

                public void One() { ticket.Enter(); c++; ticket.Exit(); }

                [Fence(Ordering.Release)]
                public void Log() => log.Push(1);
            }
            """;

    static readonly MetadataReference[] References =
    [
        .. FixRunner.Net10,
        MetadataReference.CreateFromFile(typeof(McsLock).Assembly.Location),
    ];

    [Fact]
    public async Task A_client_is_proved_from_the_contracts_alone() =>
        Assert.Equal(["RG0007"], (await RunAsync(Client)).Select(diagnostic => diagnostic.Id));

    [Theory]
    [InlineData("c++; ticket.Exit();", "ticket.Exit(); c++;", "RG1008")]
    [InlineData("b++;", "", "RG1003")]
    [InlineData(" && Me < queued.Threads", "", "RG1001")]
    [InlineData("Ordering.Release", "Ordering.Acquire", "RG2002")]
    [InlineData("ticket.Enter();", "ticket.Enter(); log.Push(2);", "RG1002")]
    [InlineData("log.Push(1)", "new ReaderWriterSpinLock().ExitRead()", "RG0003")]
    public async Task A_wrong_client_is_not(string old, string mistake, string id) =>
        Assert.Null(new Case(mistake, id, Client).Mismatch(await RunAsync(Case.Replace(Client, old, mistake))));

    [Theory]
    [InlineData("", "RG0007")]
    [InlineData("public object Gate => ticket;", "RG1001")]
    public async Task A_lock_is_held_across_a_call_only_if_the_callee_cannot_have_it(string member, string id)
    {
        string client = Case.Replace(Client, "c++;", "log.Push(c);");
        client = Case.Replace(client, "{ ticket.Enter();", "{ ticket.Enter(); try {");
        client = Case.Replace(client, "ticket.Exit(); }", "} finally { ticket.Exit(); } }" + member);

        Assert.Equal([id], (await RunAsync(client)).Select(diagnostic => diagnostic.Id));
    }

    [Fact]
    public async Task The_annotations_may_be_a_project_in_a_workspace()
    {
        string folder = Path.Combine(TestSolver.RepositoryRoot, "Generator", "Annotations");
        Compilation annotations = Checker
            .Compile(
                "global using System; global using System.Threading;",
                Basic.Reference.Assemblies.Net100.References.All
            )
            .WithAssemblyName("Annotations")
            .AddSyntaxTrees(
                Directory
                    .EnumerateFiles(folder, "*.cs")
                    .Select(path =>
                        Microsoft.CodeAnalysis.CSharp.CSharpSyntaxTree.ParseText(
                            File.ReadAllText(path),
                            Checker.Language
                        )
                    )
            );

        await Samples.Expect.ProvedAsync(
            Samples.Sample.Source(nameof(TicketLock)),
            [.. Basic.Reference.Assemblies.Net100.References.All, annotations.ToMetadataReference()]
        );
    }

    static Task<ImmutableArray<Diagnostic>> RunAsync(string source) =>
        Checker.RunAsync(Checker.Compile(source, References));
}
