using RgCheck.Explorer;
using RgCheck.Logic;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;
using RgCheck.Tests.Litmus;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Exploring;

public sealed class ExactnessTests
{
    [Fact]
    public void The_explorer_finds_just_the_litmus_outcomes_that_herd_allows()
    {
        string source = Checker.Usings + string.Concat(LitmusCase.All.Select(Scenario));
        LoadedProgram program = Exploration.Load(Checker.Compile(source));

        List<string> wrong = [];
        foreach ((int number, LitmusCase litmus) in LitmusCase.All.Index())
        {
            foreach ((MemoryModel model, bool allowed) in litmus.Allowed)
            {
                SearchResult result = program.Run($"Litmus{number}", MemoryRules.All[(int)model]);
                bool isRight = allowed ? result.Failure?.Rule == Rule.Assertion : result.Problem() is null;
                if (!isRight)
                    wrong.Add($"{litmus.Name} under {model} gives {result.Problem() ?? "no failure"}.");
            }
        }
        Assert.True(wrong.Count == 0, string.Join("\n", wrong));
    }

    static string Scenario(LitmusCase litmus, int number)
    {
        IEnumerable<string> threads = litmus.Threads.Select((code, i) => $"[Thread] void T{i}() {{ {code} }}\n");
        return $$"""
            [Scenario] sealed class Litmus{{number}}
            {
                int x, y, z, r0, r1, r2, r3;
                {{string.Concat(threads)}}
                [Finally] void Check() => Assert(!({{litmus.Outcome}}));
            }

            """;
    }
}
