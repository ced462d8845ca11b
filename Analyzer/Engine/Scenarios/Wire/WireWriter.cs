using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Scenarios.Wire;

/// <summary>Builds one message. <see cref="WireReader"/> has the inverse of each method.</summary>
sealed class WireWriter : IDisposable
{
    readonly MemoryStream bytes = new();
    readonly BinaryWriter writer;

    public WireWriter(byte tag)
    {
        // This encoding replaces half a surrogate pair, which the explored code may have in a string, and does not throw.
        writer = new(bytes, System.Text.Encoding.UTF8);
        writer.Write(tag);
    }

    public byte[] ToArray() => bytes.ToArray();

    public void Dispose() => writer.Dispose();

    public void Flag(bool value) => writer.Write(value);

    public void Text(string value) => writer.Write(value);

    public void Program(CompiledProgram program)
    {
        List(program.Images, Image);
        List(program.Files, File);
        Optional(program.RuntimeFolder, Text);
    }

    public void Scenario(ScenarioRequest scenario)
    {
        Text(scenario.Type);
        Model(scenario.Model);
        Number(scenario.MostStates);
        Flag(scenario.Preemptions is not null);
        if (scenario.Preemptions is { } bound)
            Number(bound);
    }

    public void Request(SearchRequest request)
    {
        Model(request.Model);
        List(request.Barriers, Barrier);
        Flag(request.IsQuick);
    }

    public void Result(SearchResult result)
    {
        Number(result.States);
        writer.Write(result.Work);
        Optional(result.Failure, Failure);
        Optional(result.Limit, Text);
        Text(result.Runtime);
        Optional(result.FailedAssertion, Failure);
    }

    public void BarrierSites(ImmutableArray<BarrierSite> sites) => List(sites, BarrierSite);

    void Image(AssemblyImage image)
    {
        Text(image.Name);
        Bytes(image.Code);
        Bytes(image.Symbols);
    }

    void File(AssemblyFile file)
    {
        Text(file.Path);
        Flag(file.IsProject);
    }

    void Model(MemoryRules model) => Number(MemoryRules.All.IndexOf(model));

    void Barrier(SiteBarrier barrier)
    {
        Number(barrier.Site);
        Number((int)barrier.Kind);
        Number((int)barrier.Placement);
    }

    void BarrierSite(BarrierSite site)
    {
        Site(site.Site);
        Number((int)site.Strength);
        Flag(site.IsScalar);
        Flag(site.IsInLoop);
    }

    void Failure(ExecutionFailure failure)
    {
        Number((int)failure.Rule);
        List(failure.Parts, Part);
        Optional(failure.Related, Place);
        List(failure.Trace, Event);
    }

    void Part(FailurePart part)
    {
        Optional(part.Thread, Text);
        Text(part.Text);
        Optional(part.Place, Place);
    }

    void Event(TraceEvent step)
    {
        Text(step.Thread);
        Number((int)step.Action);
        Access(step.Access);
        Optional(step.Read, Text);
        Optional(step.Written, Text);
        Optional(step.Overtaken, Access);
        Flag(step.Repeats);
    }

    void Access(TraceAccess access)
    {
        Number(access.Number);
        Number((int)access.Kind);
        Place(access.Place);
        Text(access.Variable);
    }

    void Place(CodePlace place)
    {
        Site(place.Site);
        Site(place.Blamed);
    }

    void Site(CodeSite site)
    {
        Number(site.Id);
        Number((int)site.Owner);
        Text(site.Assembly);
        Text(site.Method);
        Optional(site.Statement, Range);
        Number((int)site.Kind);
        Text(site.Member);
        Number(site.Ordinal);
    }

    void Range(SourceRange range)
    {
        Text(range.Path);
        Number(range.StartLine);
        Number(range.StartColumn);
        Number(range.EndLine);
        Number(range.EndColumn);
    }

    void Number(int value) => writer.Write(value);

    void Bytes(byte[] value)
    {
        Number(value.Length);
        writer.Write(value);
    }

    void Optional<T>(T? value, Action<T> write)
        where T : class
    {
        Flag(value is not null);
        if (value is not null)
            write(value);
    }

    void List<T>(ImmutableArray<T> items, Action<T> write)
    {
        Number(items.Length);
        foreach (T item in items)
            write(item);
    }
}
