// expect: clean
// twin not-awaited expects RG1007: `await work!;` -> `await Task.CompletedTask;`
// twin assumed-complete expects RG1007: `await work!;` -> `Assert(work!.IsCompleted); await work;`
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>The end of a scenario waits for its own threads, and not for the work that they started.</summary>
[Scenario]
public sealed class WorkOutlivesThreads
{
    Task? work;
    int result;

    [Thread] void Starter() => work = Task.Run(() => result = 1);

    [Finally]
    async Task Check()
    {
        await work!;
        Assert(result == 1);
    }
}
