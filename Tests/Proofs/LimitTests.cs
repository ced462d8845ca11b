using Microsoft.CodeAnalysis;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>Code of each awkward shape is checked up to a size well above that of real code, and refused beyond.</summary>
public sealed class LimitTests
{
    [Theory]
    [InlineData("sum", 300, 3000)]
    [InlineData("else", 100, 3000)]
    [InlineData("statements", 300, 3000)]
    [InlineData("loops", 8, 300)]
    public async Task The_explorer_runs_code_that_is_too_large_for_the_prover(string shape, int within, int beyond)
    {
        await ExpectAsync(size => Program("Verified", shape, size), within, beyond);

        Assert.Equal("RG0007", Assert.Single(await Checker.RunAsync(Program("Scenario", shape, beyond))).Id);
    }

    [Theory]
    [InlineData("Verified")]
    [InlineData("Scenario")]
    public Task Structs_of_structs_have_a_limit(string kind) =>
        ExpectAsync(size => Program(kind, "structs", size), within: 3, beyond: 300);

    [Theory]
    [InlineData("calls", 30, 200)]
    [InlineData("doubling calls", 5, 40)]
    [InlineData("clause", 300, 3000)]
    [InlineData("parentheses", 100, 3000)]
    public Task The_prover_has_a_limit(string shape, int within, int beyond) =>
        ExpectAsync(size => Program("Verified", shape, size), within, beyond);

    [Theory]
    [InlineData("Verified", "void Grow<T>(T item) => Grow((item, item));")]
    [InlineData("Scenario", "void Grow<T>(T item) => Grow((item, item));")]
    [InlineData("Scenario", "void Grow(int item) => Grow(item + 1);")]
    public async Task Recursion_without_end_is_refused(string kind, string method) =>
        AssertRefused(await Checker.RunAsync(Type(kind, "Grow(0);", method)));

    static async Task ExpectAsync(Func<int, string> program, int within, int beyond)
    {
        // The programs have no clauses, so some have nothing to prove.
        Assert.Equal("RG0007", Assert.Single(await Checker.RunAsync(program(within)), each => each.Id != "RG0010").Id);
        AssertRefused(await Checker.RunAsync(program(beyond)));
    }

    static void AssertRefused(IEnumerable<Diagnostic> diagnostics)
    {
        Diagnostic error = Assert.Single(diagnostics);
        Assert.Matches("RG000[34]", error.Id);
        Assert.DoesNotContain("fault in RgCheck", error.Message(), StringComparison.Ordinal);
    }

    static string Program(string kind, string shape, int size)
    {
        string Each(Func<int, string> part) => string.Concat(Enumerable.Range(0, size).Select(part));
        return shape switch
        {
            "sum" => Type(kind, $"x = n{Each(_ => " + n")};"),
            "else" => Type(kind, $"{Each(i => $"if (n == {i}) n = x; else ")} n = 0;"),
            "statements" => Type(kind, Each(i => $"if (n == {i}) n += 2;")),
            "loops" => Type(kind, Each(i => $"while (n < {i}) {{ n++;") + Each(_ => "}")),
            "structs" => Type(
                kind,
                "S0 one = default, two = one; one = two;",
                $"{Each(i => $"struct S{i} {{ public S{i + 1} a, b; }}")} struct S{size} {{ public int v; }}"
            ),
            "calls" => Type(kind, "H0();", $"{Each(i => $"int H{i}() => H{i + 1}();")} int H{size}() => 0;"),
            "doubling calls" => Type(
                kind,
                "H0();",
                $"{Each(i => $"int H{i}() => H{i + 1}() + H{i + 1}();")} int H{size}() => 0;"
            ),
            "clause" => Type($"{kind}, Invariant(\"x >= 0{Each(_ => " && x >= 0")}\")", ""),
            _ => Type($"{kind}, Invariant(\"{Each(_ => "(")}x >= 0{Each(_ => ")")}\")", ""),
        };
    }

    static string Type(string attributes, string body, string members = "") =>
        $"{Checker.Usings}[{attributes}] partial class Shape {{ int x; {members} {(attributes == "Scenario" ? "[Thread]" : "")} public void Run() {{ int n = x; {body} }} }}";
}
