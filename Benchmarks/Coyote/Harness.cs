using System.Reflection;
using Microsoft.Coyote.Specifications;
using Microsoft.Coyote.SystematicTesting;

namespace RgCheck.CoyoteBenchmark;

/// <summary>
/// The one scenario of this assembly as a Coyote test. Each iteration constructs it, runs its <c>[Thread]</c> methods as
/// controlled tasks, and then its <c>[Finally]</c> method. Benchmarks/explorer-and-coyote compiles this beside a case.
/// </summary>
public static class Harness
{
    static readonly Type Scenario = typeof(Harness)
        .Assembly.GetTypes()
        .Single(type => type.IsDefined(typeof(ScenarioAttribute)));

    static readonly MethodInfo[] Threads = MethodsWith<ThreadAttribute>();

    static readonly MethodInfo[] Finals = MethodsWith<FinallyAttribute>();

    [Test]
    public static async Task RunScenario()
    {
        object scenario = Activator.CreateInstance(Scenario, nonPublic: true)!;
        var running = new Task[Threads.Length];
        for (int i = 0; i < Threads.Length; i++)
        {
            MethodInfo thread = Threads[i];
            running[i] = Task.Run(() => Run(thread, scenario));
        }

        await Task.WhenAll(running);
        foreach (MethodInfo final in Finals)
            await Run(final, scenario);
    }

    /// <summary>An exception fails at once. Left in its task, it could show as the hang of a thread that waits for this one.</summary>
    static async Task Run(MethodInfo method, object scenario)
    {
        try
        {
            if (method.Invoke(scenario, BindingFlags.DoNotWrapExceptions, null, null, null) is Task task)
                await task;
        }
        catch (Exception thrown)
        {
            Specification.Assert(false, "The scenario threw {0}", thrown);
        }
    }

    static MethodInfo[] MethodsWith<TAttribute>() =>
        Scenario
            .GetMethods(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Where(method => method.IsDefined(typeof(TAttribute)))
            .ToArray();
}
