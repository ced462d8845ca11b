using RgCheck.Logic;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Scenarios.Wire;

/// <summary>Takes apart a message of <see cref="WireWriter"/>. C# evaluates arguments from left to right, which is their order here.</summary>
sealed class WireReader(byte[] message) : IDisposable
{
    readonly BinaryReader reader = new(new MemoryStream(message));

    public void Dispose() => reader.Dispose();

    public byte Tag() => reader.ReadByte();

    public bool Flag() => reader.ReadBoolean();

    public string Text() => reader.ReadString();

    public CompiledProgram Program() => new(List(Image), List(File), Optional(Text));

    public ScenarioRequest Scenario() => new(Text(), Model(), Number(), Flag() ? Number() : null);

    public SearchRequest Request() => new(Model(), List(Barrier), Flag());

    public SearchResult Result() =>
        new(Number(), reader.ReadInt64(), Optional(Failure), Optional(Text), Text())
        {
            FailedAssertion = Optional(Failure),
        };

    public ImmutableArray<BarrierSite> BarrierSites() => List(BarrierSite);

    AssemblyImage Image() => new(Text(), Bytes(), Bytes());

    AssemblyFile File() => new(Text(), Flag());

    MemoryRules Model() => MemoryRules.All[Number()];

    SiteBarrier Barrier() => new(Number(), (BarrierKind)Number(), (Placement)Number());

    BarrierSite BarrierSite() => new(Site(), (Strength)Number(), Flag(), Flag());

    ExecutionFailure Failure() => new((Rule)Number(), List(Part), Optional(Place), List(Event));

    FailurePart Part() => new(Optional(Text), Text(), Optional(Place));

    TraceEvent Event() =>
        new(Text(), (TraceAction)Number(), Access(), Optional(Text), Optional(Text), Optional(Access), Flag());

    TraceAccess Access() => new(Number(), (AccessKind)Number(), Place(), Text());

    CodePlace Place() => new(Site(), Site());

    CodeSite Site() =>
        new(Number(), (CodeOwner)Number(), Text(), Text(), Optional(Range), (SiteKind)Number(), Text(), Number());

    SourceRange Range() => new(Text(), Number(), Number(), Number(), Number());

    int Number() => reader.ReadInt32();

    byte[] Bytes() => reader.ReadBytes(Number());

    T? Optional<T>(Func<T> read)
        where T : class => Flag() ? read() : null;

    ImmutableArray<T> List<T>(Func<T> read)
    {
        int count = Number();
        var items = ImmutableArray.CreateBuilder<T>(count);
        while (items.Count < count)
            items.Add(read());
        return items.MoveToImmutable();
    }
}
