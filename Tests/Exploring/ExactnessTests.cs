using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Tests.Litmus;
using RgCheck.Tests.Support;
using Scenario = RgCheck.Logic.Program.Scenario;

namespace RgCheck.Tests.Exploring;

public sealed class ExactnessTests
{
    [Fact]
    public void The_explorer_finds_just_the_litmus_outcomes_that_herd_allows()
    {
        foreach (LitmusCase litmus in LitmusCase.All)
        {
            Scenario scenario = Exploration.Bind(
                Checker.Compile(
                    $$"""
                    {{Checker.Usings}}
                    [Scenario] sealed class Litmus
                    {
                        int x, y, z, r0, r1, r2, r3;
                        {{string.Concat(litmus.Threads.Select((code, i) => $"[Thread] void T{i}() {{ {code} }}\n"))}}
                        [Finally] void Check() => Assert(!({{litmus.Outcome}}));
                    }
                    """
                ),
                "Litmus"
            );
            foreach ((MemoryModel model, bool allowed) in litmus.Allowed)
            {
                Rule? failure = Exploration
                    .Run(scenario with { Model = MemoryRules.All[(int)model] })
                    .Outcome.Failure?.Rule;
                Assert.True(
                    failure == (allowed ? Rule.Assertion : null),
                    $"{litmus.Name} under {model} gives {failure}."
                );
            }
        }
    }
}
