using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using RgCheck.Engine.Exploring;
using RgCheck.Explorer;
using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.SourceGenerator;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Exploring;

/// <summary>
/// A receiver gets a node by a plain read, makes a volatile read through it, and then reads the data. Only that volatile
/// read keeps the read of the data after that of the node, so the receiver is wrong just if a compiler may delete it.
/// </summary>
public sealed class UnusedReadTests
{
    const string Members = """
        sealed class Node
        {
            public int Plain;
            public volatile int Flag;
            public int Current => Volatile.Read(ref Plain);
        }

        Node? node;
        int data, kept;
        volatile int own;

        static int Peek(Node n) => Volatile.Read(ref n.Plain);
        static bool IsSet(Node n) { if (Peek(n) == 1) return true; return false; }
        static int Twice(int value) => 2 * value;
        static void Drop(int value) { }
        void Keep(int value) { kept = value; }
        """;

    /// <summary>Code that leaves the volatile read unused, and a twin that uses it.</summary>
    public static TheoryData<string, string> Pairs { get; } =
        new()
        {
            { "_ = Volatile.Read(ref n.Plain);", "kept = Volatile.Read(ref n.Plain);" },
            { "Volatile.Read(ref n.Plain);", "Interlocked.CompareExchange(ref n.Plain, 0, 0);" },
            { "_ = n.Flag;", "_ = n.Flag; Volatile.ReadBarrier();" },
            { "int v = n.Flag; v = 1; kept = v;", "int v = n.Flag; v += 1; kept = v;" },
            { "Atomic.Read(ref n.Plain, Ordering.Acquire);", "Atomic.Read(ref n.Plain, Ordering.Full);" },
            { "_ = n.Current;", "kept = n.Current;" },
            { "Peek(n);", "kept = Peek(n);" },
            { "IsSet(n);", "if (IsSet(n)) kept = 1;" },
            { "int v = Peek(n) + 1; long w = v % 3;", "int v = Peek(n) + 1; kept = v % 3;" },
            { "int v = 4 * (n.Flag + 1);", "int v = 4 / (n.Flag + 1);" },
            { "Drop(n.Flag);", "Keep(n.Flag);" },
            { "Twice(n.Flag);", "kept = Twice(n.Flag);" },
            { "if (n.Flag == 1) { }", "while (n.Flag == 1) { }" },
            { "int v = 0; if (n.Flag == 1) v = 1; else v = 2;", "int v = 0; if (n.Flag == 1) v = 1; kept = v;" },
            { "if (n.Flag == 1) Drop(2);", "if (n.Flag == 1) Keep(2);" },
            { "bool b = n.Flag == 1 && own == 1;", "if (n.Flag == 1 && own == 1) Keep(1);" },
            {
                "int v = 0; for (int i = 0; i < 2; i++) v += n.Flag;",
                "int v = 0; for (int i = 0; i < 2; i++) { kept = v; v += n.Flag; }"
            },
            {
                "for (int i = 0; i < 2; i++) { if (n.Flag == 1) continue; }",
                "for (int i = 0; i < 2; i++) { if (n.Flag == 1) continue; kept = 1; }"
            },
        };

    /// <summary>The same, in code that only the explorer of IL runs.</summary>
    public static TheoryData<string, string> CompiledPairs { get; } =
        new()
        {
            { "kept = n.Flag & 0;", "kept = n.Flag & 1;" },
            { "int v = n.Flag; kept = v ^ v;", "int v = n.Flag; kept = v ^ 1;" },
            { "Math.Max(n.Flag, 1);", "Thread.SpinWait(n.Flag);" },
            { "Func<Node, int> peek = Peek; peek(n);", "Func<Node, int> peek = Peek; kept = peek(n);" },
            { "Observed.Assert(n.Flag);", "Assert(n.Flag == 0);" },
            { "Observed.Inlined(ref n.Plain);", "Observed.NotInlined(ref n.Plain);" },
            { "int v = n.Flag; try { Keep(1); } catch { }", "int v = n.Flag; try { Keep(1); } catch { kept = v; }" },
        };

    [Theory]
    [MemberData(nameof(Pairs))]
    [MemberData(nameof(CompiledPairs))]
    public void In_a_scenario_only_a_used_read_orders(string unused, string used)
    {
        Compilation debug = Exploration.Compiled(
            Checker.Usings + Scenario("Unused", unused) + Scenario("Used", used) + Observed
        );
        Compilation release = debug.WithOptions(
            ((CSharpCompilationOptions)debug.Options).WithOptimizationLevel(OptimizationLevel.Release)
        );
        foreach (LoadedProgram program in new[] { debug, release }.Select(Exploration.Load))
        {
            Assert.Equal(Rule.Assertion, program.Run("Unused", MemoryRules.DotNet).Failure?.Rule);
            Assert.Null(program.Run("Used", MemoryRules.DotNet).Problem());
            Assert.Null(program.Run("Unused", MemoryRules.Arm64).Problem());
        }
    }

    [Theory]
    [MemberData(nameof(Pairs))]
    [InlineData("int v = n.Flag; Assert(v == 0);", "int v = n.Flag; Assert(v == 0); kept = v;")]
    public void In_the_client_that_explains_a_proof_only_a_used_read_orders(string unused, string used)
    {
        Assert.Equal(Rule.Assertion, FailureOfClient(unused, MemoryRules.DotNet));
        Assert.Null(FailureOfClient(used, MemoryRules.DotNet));
        Assert.Null(FailureOfClient(unused, MemoryRules.Arm64));
    }

    /// <summary>The read of the node is in a loop, so a barrier there costs more than one on the racy read through it.</summary>
    [Theory]
    [InlineData("int v = n.Plain;", false)]
    [InlineData("kept = n.Plain;", true)]
    public async Task The_fix_makes_only_a_used_read_volatile(string code, bool isChosen)
    {
        string source = (Checker.Usings + Scenario("Delivery", code))
            .With("Node? n = node;", "Node? n = null; for (int i = 0; i < 1; i++) n = node;")
            .With("new Node());", "new Node()); node.Plain = 1;");

        Diagnostic missing = Assert.Single(await Checker.RunAsync(source));

        Assert.Equal("RG2001", missing.Id);
        Assert.True(isChosen == (missing.Location.Text() == "n.Plain"), missing.ToString());
    }

    const string Observed = """
        static class Observed
        {
            public static void Assert(int value) => Spec.Assert(value == 0);
            public static int Inlined(ref int location) => Volatile.Read(ref location);

            [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
            public static int NotInlined(ref int location) => Volatile.Read(ref location);
        }
        """;

    static string Scenario(string name, string code) => Delivery($"[Scenario] sealed class {name}", "[Thread]", code);

    static string Delivery(string declaration, string attribute, string code) =>
        $$"""
            {{declaration}}
            {
                {{Members}}

                {{attribute}} public void Send() { data = 1; Volatile.Write(ref node, new Node()); }

                {{attribute}} public void Receive()
                {
                    Node? n = node;
                    if (n == null) return;
                    {{code}}
                    int seen = data;
                    Assert(seen == 1);
                }
            }

            """;

    static Rule? FailureOfClient(string code, MemoryRules model)
    {
        string source = Checker.Usings + Delivery("[Verified(Threads = 2)] sealed partial class Delivery", "", code);
        Compilation generated = Checker.Generate(Exploration.Compiled(source));
        INamedTypeSymbol symbol = generated.GetTypeByMetadataName("Delivery")!;
        var type = VerifiedTypes.Bind(generated, symbol, CancellationToken.None)!;

        var explored = Explanations.Explore(type, model, seeksHang: false, CancellationToken.None);

        Assert.DoesNotContain("not past", explored.Bounds, StringComparison.Ordinal);
        return explored.Outcome.Failure?.Rule;
    }
}
