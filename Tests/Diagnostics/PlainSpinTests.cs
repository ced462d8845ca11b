using System.Globalization;
using RgCheck.CodeFixes;
using RgCheck.Diagnostics;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Diagnostics;

public class PlainSpinTests
{
    [Theory]
    [InlineData("while (!«open») { }", "while (!signal) { }")]
    [InlineData("while («state» != 0) Thread.SpinWait(1);", "while (limit != 0) Thread.SpinWait(1);")]
    [InlineData("do Thread.Sleep(1); while (!«this.open»);", "do Work(); while (!this.open);")]
    [InlineData(
        "for (var w = new SpinWait(); !«open»;) w.SpinOnce();",
        "for (var w = new SpinWait(); !open && !w.NextSpinWillYield;) w.SpinOnce();"
    )]
    [InlineData(
        "while (!«open») System.Runtime.Intrinsics.X86.X86Base.Pause();",
        "while (!open) Interlocked.MemoryBarrier();"
    )]
    [InlineData("while (true) { if («open») break; }", "while (true) { if (open) i++; }")]
    [InlineData("while (true) { if («open») { Work(); return; } }", "while (true) { if (open) return; Work(); }")]
    [InlineData(
        "while (true) { if («open») { Volatile.ReadBarrier(); break; } }",
        "while (true) { Volatile.ReadBarrier(); if (open) break; }"
    )]
    [InlineData(
        "while (true) { var s = «state»; if (s == 0) return; }",
        "while (true) { var s = state + i++; if (s == 0) return; }"
    )]
    [InlineData("int s; do s = «state»; while (s != 0);", "int s, t; do { s = state; t = state; } while (s != t);")]
    [InlineData(
        "while (true) { if (!«open») continue; Work(); break; }",
        "while (true) { Work(); if (!open) continue; break; }"
    )]
    [InlineData(
        "while (true) switch («state») { case 0: Work(); return; }",
        "while (true) switch (state + i++) { case 0: return; }"
    )]
    [InlineData(
        "for (;;) { if («open») goto done; } done: ;",
        "for (;;) { if (open) goto done; state = 0; open = true; } done: ;"
    )]
    [InlineData(
        "while (!«open») if (++i > 9) Thread.Yield();",
        "while (!open) if (++i > 9) Interlocked.MemoryBarrier();"
    )]
    [InlineData("while (!«open») i++;", "while (!open) if (++i > 9) break;")]
    [InlineData("while (!«open» || i++ < 9) { }", "while (!open && i++ < 9) { }")]
    [InlineData(
        "while (!«open») for (int k = 0; k < i; k++) Thread.SpinWait(1);",
        "for (int k = 0; k < state; k++) Thread.SpinWait(1);"
    )]
    [InlineData("while («slots[i]» != 0) { }", "while (slots[i] != 0) i++;")]
    [InlineData("while («slots[0]» != 0) state++;", "while (slots[0] != 0) slots[i]--;")]
    [InlineData("while («n.open») { }", "while (n.open) n = n.next;")]
    [InlineData("while («next» is null) { }", "while (next is not null) next = next.next;")]
    [InlineData("while («r» == 0) i++;", "while (r == 0) state++;")]
    [InlineData("ref int c = ref slots[0]; while («c» == 0) i++;", "ref int c = ref i; while (c == 0) i++;")]
    [InlineData("while («cell.Stamp» == 0) { }", "var c = cell; while (c.Stamp == 0) { }")]
    [InlineData("while («cell.Stamp» == 0) i++;", "while (cell.Stamp == 0) cell = default;")]
    [InlineData("while (!«Auto») { }", "while (!Virtual) { }")]
    [InlineData("while (!«IsOpen») { }", "while (!IsSignalled) { }")]
    [InlineData("while (!«IsOpen») Auto = true;", "while (!IsOpen) open = true;")]
    [InlineData("while (!«open» || signal) { }", "while (!open && !signal) { }")]
    [InlineData(
        "while (!«open») Spec.Assert(Volatile.Read(ref state) > 0);",
        "while (!open) r = Volatile.Read(ref state);"
    )]
    [InlineData("lock (this) while (!«open») { }", "while (!open) lock (this) { }")]
    [InlineData("while («state» != 0) { }", "while (ghost != 0) { }")]
    public async Task Tells_a_spin_from_its_twin(string spin, string twin)
    {
        await MarkedReports.AssertAsync(new PlainSpinAnalyzer(), InMethod(spin));
        await MarkedReports.AssertAsync(new PlainSpinAnalyzer(), InMethod(twin));
    }

    [Theory]
    [InlineData("_ = Volatile.Read(ref state);", "_ = Interlocked.CompareExchange(ref state, 0, 0);")]
    [InlineData("Volatile.Read(ref state);", "Volatile.ReadBarrier();")]
    [InlineData("_ = signal;", "signal = true;")]
    [InlineData("_ = Volatile.Read(ref signal);", "Auto = Volatile.Read(ref signal);")]
    [InlineData("Atomic.Read(ref state, Ordering.Acquire);", "Atomic.Read(ref state, Ordering.Full);")]
    [InlineData("bool seen = signal;", "bool seen = signal; Auto = seen;")]
    [InlineData("i += Volatile.Read(ref state) % 2;", "i += 2 % Volatile.Read(ref state);")]
    [InlineData("int a = Peek(), b = a + 1; Spec.Assert(b > a);", "int a = Peek(), b = a + 1; Thread.SpinWait(b);")]
    [InlineData("_ = IsSignalled;", "Auto = IsSignalled;")]
    [InlineData("_ = IsBusy;", "Auto = IsBusy;")]
    [InlineData("Peek();", "PeekApart();")]
    [InlineData("Touch();", "Count();")]
    [InlineData("if (signal) { }", "if (signal) Thread.Yield();")]
    [InlineData("if (signal && Peek() is > 0) i++;", "if (signal && Peek() is > 0) r++;")]
    public async Task An_unused_volatile_read_is_no_barrier(string unused, string twin)
    {
        await MarkedReports.AssertAsync(new PlainSpinAnalyzer(), InMethod($"while (!«open») {{ {unused} }}"));
        await MarkedReports.AssertAsync(new PlainSpinAnalyzer(), InMethod($"while (!open) {{ {twin} }}"));
    }

    [Fact]
    public Task A_read_that_is_used_after_the_loop_is_a_barrier() =>
        MarkedReports.AssertAsync(
            new PlainSpinAnalyzer(),
            InMethod("while (!open) i += Volatile.Read(ref state); r = i;")
        );

    [Theory]
    [InlineData("async System.Threading.Tasks.Task M(System.Threading.Tasks.Task t) { while (!open) await t; }")]
    [InlineData("System.Collections.IEnumerable M() { while (!open) yield return 0; }")]
    public Task A_loop_that_suspends_does_not_spin(string method) =>
        MarkedReports.AssertAsync(new PlainSpinAnalyzer(), $"class C {{ bool open; {method} }}");

    [Theory]
    [InlineData("Verified", "«open»")]
    [InlineData("Scenario(MemoryModel.DotNet)", "«open»")]
    [InlineData("Verified(MemoryModel.X86Tso)", "open")]
    [InlineData("Scenario(MemoryModel.Sequential)", "open")]
    public Task Only_the_DotNet_model_covers_the_JIT(string attribute, string read) =>
        MarkedReports.AssertAsync(
            new PlainSpinAnalyzer(),
            $"using RgCheck; [{attribute}] class C {{ bool open; void M() {{ while (!{read}) {{ }} }} }}"
        );

    [Fact]
    public Task Passes_over_code_that_does_not_compile() =>
        MarkedReports.AssertAsync(
            new PlainSpinAnalyzer(),
            InMethod("while (!open) Missing(); while (slots[] > ) { int = ; } do { } while ("),
            compiles: false
        );

    [Theory]
    [InlineData(
        "!open",
        "'open', which the JIT may hoist out of the loop; read it with Volatile.Read",
        "while (!Volatile.Read(ref open))"
    )]
    [InlineData("!IsOpen", "read 'open' with Volatile.Read in its getter", "IsOpen => Volatile.Read(ref open);")]
    [InlineData("!Auto", "back it with a field, and read that as volatile", null)]
    [InlineData("day == 0", "declare 'day' volatile", null)]
    public async Task Says_what_to_do_and_fixes_it_if_Volatile_can(string condition, string advice, string? fixedCode)
    {
        string source = InMethod($"while ({condition}) {{ }}");
        var report = Assert.Single(
            await MarkedReports.RunAsync(new PlainSpinAnalyzer(), MarkedReports.Compile(source))
        );
        Assert.EndsWith(advice, report.GetMessage(CultureInfo.InvariantCulture));

        string? result = await FixRunner.FixAllAsync(source, new BarrierCodeFix(), compilation =>
            MarkedReports.RunAsync(new PlainSpinAnalyzer(), compilation)
        );
        Assert.Equal(fixedCode is null, result is null);
        if (result is null)
            return;
        Assert.Contains(fixedCode!, result);
        await MarkedReports.AssertAsync(new PlainSpinAnalyzer(), result);
    }

    static string InMethod(string body) =>
        $$"""
            using System.Threading;
            using RgCheck;
            struct Cell { public int Stamp; }
            class C
            {
                bool open; volatile bool signal; int state; readonly int limit; readonly int[] slots; C next; Cell cell; System.DayOfWeek day;
                [Ghost] int ghost;
                bool Auto { get; set; }
                public virtual bool Virtual { get; set; }
                bool IsOpen => open;
                bool IsSignalled => signal;
                bool IsBusy => Volatile.Read(ref state) != 0;
                int Peek() { return Volatile.Read(ref state); }
                [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
                int PeekApart() { return Volatile.Read(ref state); }
                void Touch() => _ = signal;
                void Count() { if (signal) state++; }
                void Work() { state++; }
                void M(int i, C n, ref int r) { {{body}} }
            }
            """;
}
