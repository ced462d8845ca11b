using System.Text.Json;
using RgCheck.Engine.Scenarios.Wire;
using RgCheck.Logic;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;

namespace RgCheck.Tests.Scenarios;

/// <summary>Each message between the engine and the host arrives as it was sent.</summary>
public sealed class WireTests
{
    static readonly CodeSite Call = new(
        1,
        CodeOwner.User,
        "Test",
        "S.Run",
        new("/Büro.cs", 2, 3, 4, 5),
        SiteKind.Call,
        "Get",
        6
    );
    static readonly CodeSite Inside = new(7, CodeOwner.Runtime, "Core", "Lazy.Get", null, SiteKind.Update, "state", 8);

    [Fact]
    public void Questions_arrive_whole()
    {
        var program = new CompiledProgram([new("A", [1, 2], [3])], [new("/B.dll", IsProject: true)], "/runtime");
        RoundTrip(program, (writer, value) => writer.Program(value), reader => reader.Program());

        foreach (int? bound in new int?[] { null, 0, 3 })
        {
            var scenario = new ScenarioRequest("N.A+B", MemoryRules.Arm64, MostStates: 9, bound);
            RoundTrip(scenario, (writer, value) => writer.Scenario(value), reader => reader.Scenario());
        }

        var request = new SearchRequest(
            MemoryRules.X86Tso,
            [new(4, BarrierKind.FullFence, Placement.After)],
            IsQuick: true
        );
        RoundTrip(request, (writer, value) => writer.Request(value), reader => reader.Request());
    }

    [Fact]
    public void Replies_arrive_whole()
    {
        var access = new TraceAccess(9, AccessKind.Update, new(Inside, Call), "Lazy.state");
        var step = new TraceEvent(
            "T",
            TraceAction.Wakes,
            access,
            "old",
            "new",
            access with
            {
                Number = 10,
            },
            Repeats: true
        );
        var failure = new ExecutionFailure(
            Rule.Ownership,
            [new("T", "races", access.Place), new(null, "", null)],
            new(Call, Call),
            [step]
        );
        var result = new SearchResult(States: 11, Work: long.MaxValue, failure, "it is large", "10.0.1");
        RoundTrip(result, (writer, value) => writer.Result(value), reader => reader.Result());

        BarrierSite site = new(Call, Strength.Relaxed, IsScalar: true, IsInLoop: false);
        RoundTrip(site, (writer, value) => writer.BarrierSites([value]), reader => reader.BarrierSites().Single());
    }

    static void RoundTrip<T>(T sent, Action<WireWriter, T> write, Func<WireReader, T> read)
    {
        using var writer = new WireWriter(tag: 5);
        write(writer, sent);
        using var reader = new WireReader(writer.ToArray());

        Assert.Equal(5, reader.Tag());
        Assert.Equal(JsonSerializer.Serialize(sent), JsonSerializer.Serialize(read(reader)));
    }
}
