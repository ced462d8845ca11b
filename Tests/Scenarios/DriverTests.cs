using System.Collections.Immutable;
using RgCheck.Engine;
using RgCheck.Engine.Scenarios;
using RgCheck.Logic;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;
using static RgCheck.Tests.Scenarios.FakeProgram;

namespace RgCheck.Tests.Scenarios;

/// <summary>From the results of searches to reports, with results that no real program gives on demand.</summary>
public sealed class DriverTests
{
    static readonly CodeSite Data = User(3, SiteKind.Write, "data");
    static readonly CodeSite Ready = User(4, SiteKind.Write, "ready");
    static readonly CodeSite Call = User(5, SiteKind.Call, "lazy.Get()");
    static readonly CodeSite Flag = Library(100, SiteKind.Read, "initialized");
    static readonly CodeSite Value = Library(101, SiteKind.Read, "value");

    [Fact]
    public void A_bounded_pass_says_what_was_tried_and_on_which_runtime() =>
        Assert.Equal(
            "S: no execution fails under DotNet (2 threads, 7 states, .NET 10.0.1), but only executions with at most 1 preemption were tried",
            Assert.Single(Check(new(), preemptions: 1)).Finding.Message
        );

    [Fact]
    public void A_limit_under_Sequential_ends_the_check()
    {
        var program = new FakeProgram { Answer = _ => Pass with { Limit = "it is large" } };

        Assert.Equal(Rule.Undecided, Assert.Single(Check(program)).Finding.Rule);
        Assert.Equal(MemoryRules.Sequential, Assert.Single(program.Requests).Model);
    }

    [Fact]
    public void Code_that_only_the_weak_model_reaches_and_that_cannot_run_is_no_missing_barrier()
    {
        ExecutionFailure refusal = new(Rule.Unsupported, [new(null, "it opens a file", null)], null, []);
        var program = new FakeProgram
        {
            Answer = request => Pass with { Failure = request.Model.IsWeak ? refusal : null },
        };

        Report report = Assert.Single(Check(program));

        Assert.Equal((Rule.Unsupported, "in S, it opens a file"), (report.Finding.Rule, report.Finding.Message));
    }

    [Fact]
    public void An_edit_of_the_source_beats_one_of_a_package_and_names_the_users_reordering()
    {
        ExecutionFailure failure = Failing(
            Event(Value, Call, overtaken: Access(Flag, Call)),
            Event(Ready, overtaken: Access(Data))
        );

        Report report = Assert.Single(Check(CuredByAny(failure, Flag, Ready)));

        Assert.Equal(
            "the write to 'ready' may run before the write to 'data' (line 3) under DotNet, and then in S 'ok' fails; use Volatile.Write on line 4",
            report.Finding.Message
        );
        Assert.Equal(BarrierKind.VolatileWrite, Assert.Single(report.Fix).Kind);
    }

    [Fact]
    public void A_barrier_that_a_package_lacks_is_named_at_the_users_call()
    {
        ExecutionFailure failure = Failing(Event(Value, Call, overtaken: Access(Flag, Call)));

        Report report = Assert.Single(Check(CuredByAny(failure, Flag)));

        Assert.EndsWith(
            "; 'Lazy.Get' in Acme needs Volatile.Read for its read of 'initialized'",
            report.Finding.Message,
            StringComparison.Ordinal
        );
        Assert.Equal(Call.Statement!.StartLine, report.Finding.Span.Line);
        Assert.Empty(report.Fix);
    }

    [Fact]
    public void One_edit_covers_every_site_of_its_expression()
    {
        CodeSite twin = Ready with { Id = 44 };
        ExecutionFailure failure = Failing(Event(Ready, overtaken: Access(Data)));
        var program = new FakeProgram
        {
            Shared = [Ready, twin],
            Answer = request =>
                Pass with
                {
                    Failure = request.Model.IsWeak && request.Barriers.Length < 2 ? failure : null,
                },
        };

        Assert.Single(Assert.Single(Check(program)).Fix);
        Assert.Equal([Ready.Id, twin.Id], program.Requests[^1].Barriers.Select(barrier => barrier.Site));
    }

    [Fact]
    public void A_fix_whose_search_does_not_finish_says_so()
    {
        FakeProgram program = CuredByAny(Failing(Event(Ready, overtaken: Access(Data))), Ready);
        var large = new FakeProgram
        {
            Shared = program.Shared,
            Answer = request =>
                program.Answer(request) with
                {
                    Limit = request.Barriers.IsEmpty ? null : "it is large",
                },
        };

        Assert.EndsWith("so more may be needed", Assert.Single(Check(large)).Finding.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_search_for_barriers_that_spends_its_budget_still_reports_the_failure()
    {
        FakeProgram program = CuredByAny(Failing(Event(Ready, overtaken: Access(Data))), Ready);
        var costly = new FakeProgram
        {
            Shared = program.Shared,
            Answer = request => program.Answer(request) with { Work = long.MaxValue / 4 },
        };

        Report report = Assert.Single(Check(costly));

        Assert.Equal(Rule.MissingBarrier, report.Finding.Rule);
        Assert.EndsWith("found no barriers that prevent it", report.Finding.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_trace_folds_library_calls_names_locks_and_other_files_and_ends_in_the_failure()
    {
        CodeSite monitor = Library(200, SiteKind.Update, "owner", CodeOwner.Runtime);
        ExecutionFailure failure = Failing(
            Event(monitor, User(1, SiteKind.Call, "Enter")) with
            {
                Action = TraceAction.TakesLock,
            },
            Event(Flag, Call),
            Event(Value, Call, overtaken: Access(Data)),
            Event(monitor, User(2, SiteKind.Call, "}")) with
            {
                Action = TraceAction.ReleasesLock,
            },
            Event(Data),
            Event(User(8, SiteKind.Write, "far", "/lib/Other.cs"))
        );

        Report report = Assert.Single(Check(new() { Answer = _ => Pass with { Failure = failure } }));

        Assert.Equal(
            [
                "T takes the lock 'gate' (line 1)",
                "T is in 'lazy.Get()' (line 5), ahead of the write to 'data' on line 3",
                "T releases the lock 'gate' (line 2)",
                "T writes 1 to 'data' (line 3)",
                "T writes 1 to 'far' (line 8 of Other.cs)",
                "T stops: 'ok' fails (line 9)",
            ],
            report.Trace!.Value.Select(step => step.Text)
        );
        Assert.Equal(3, report.Trace.Value[1].Overtakes);
    }

    static ImmutableArray<Report> Check(FakeProgram program, int? preemptions = null)
    {
        var request = new ScenarioRequest("S", MemoryRules.DotNet, MostStates: 1000, preemptions);
        return new ScenarioChecker(
            new("S", new("/src/Test.cs", 0, 1, 1), Threads: 2, request),
            program,
            program
        ).Check();
    }

    /// <summary>A program that fails under a weak model unless one of the sites has a barrier.</summary>
    static FakeProgram CuredByAny(ExecutionFailure failure, params CodeSite[] cures)
    {
        bool IsCured(SearchRequest request) =>
            request.Barriers.Any(barrier => cures.Any(site => site.Id == barrier.Site));
        return new()
        {
            Shared = [Flag, Value, Data, Ready],
            Answer = request => Pass with { Failure = request.Model.IsWeak && !IsCured(request) ? failure : null },
        };
    }

    static ExecutionFailure Failing(params TraceEvent[] trace)
    {
        CodeSite assertion = User(9, SiteKind.Call, "ok");
        return new(
            Rule.Assertion,
            [new("T", $"'{FailurePart.Code}' fails", new(assertion, assertion))],
            null,
            [.. trace]
        );
    }

    static TraceEvent Event(CodeSite site, CodeSite? blamed = null, TraceAccess? overtaken = null) =>
        new("T", TraceAction.Accesses, Access(site, blamed), Read: "0", Written: "1", overtaken, Repeats: false);

    static TraceAccess Access(CodeSite site, CodeSite? blamed = null) =>
        new(
            site.Id,
            site.Kind == SiteKind.Read ? AccessKind.Read : AccessKind.Write,
            new(site, blamed ?? site),
            site.Member
        );
}
