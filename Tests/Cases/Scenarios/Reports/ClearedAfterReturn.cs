// System.Threading.Channels in .NET 10.0.12 reads whether an operation is complete with no acquire, so on Arm its result can be stale.
// expect: clean
// twin on-arm expects RG2001: `MemoryModel.X86Tso` -> `MemoryModel.Arm64`
// twin returns-then-clears expects RG1007: `link.User = null; idle.Writer.TryWrite(link);` -> `idle.Writer.TryWrite(link); link.User = null;`
using System.Threading.Channels;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>A pool keeps its idle links in a channel. A link belongs to the next user as soon as it is written there.</summary>
public sealed class Link
{
    public volatile object? User;
}

public sealed class LinkPool
{
    readonly Channel<Link> idle = Channel.CreateUnbounded<Link>();

    public LinkPool() => idle.Writer.TryWrite(new Link());

    public async ValueTask<Link> RentAsync(object user)
    {
        if (!idle.Reader.TryRead(out var link))
            link = await idle.Reader.ReadAsync();
        link.User = user;
        return link;
    }

    public void Return(Link link) { link.User = null; idle.Writer.TryWrite(link); }
}

[Scenario(MemoryModel.X86Tso)]
public sealed partial class UserKeepsItsLink
{
    readonly LinkPool pool = new();

    async Task Use()
    {
        var me = new object();
        var link = await pool.RentAsync(me);
        Assert(link.User == me);
        pool.Return(link);
    }

    [Thread] async Task First() => await Use();
    [Thread] async Task Second() => await Use();
}
