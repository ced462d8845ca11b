using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using RgCheck.CodeFixes;
using RgCheck.Diagnostics;
using RgCheck.Logic;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.CodeFixes;

public class PartialFixTests
{
    [Theory]
    [InlineData("/* a */ class A { }", "/* a */ partial class A { }")]
    [InlineData("public ref struct A { }", "public ref partial struct A { }")]
    [InlineData("readonly record struct A;", "readonly partial record struct A;")]
    [InlineData(
        "static class X { partial class Y { class A { } class B { } } }",
        "static partial class X { partial class Y { partial class A { } class B { } } }"
    )]
    public async Task Makes_the_type_and_those_around_it_partial(string source, string expected)
    {
        Assert.Equal(
            expected,
            await FixRunner.FixAsync(source, new PartialCodeFix(), compilation =>
                On(compilation, FixProperties.MissingPartial, "A")
            )
        );
        await MarkedEdits.AssertCompilesAsync(FixRunner.CreateProject([expected]));
    }

    [Fact]
    public async Task Fix_all_changes_a_shared_outer_type_once() =>
        Assert.Equal(
            "partial class X { partial class A { } partial struct B { } }",
            await FixRunner.FixAllAsync("class X { class A { } struct B { } }", new PartialCodeFix(), compilation =>
                On(compilation, FixProperties.MissingPartial, "A", "B")
            )
        );

    [Theory]
    [InlineData("class A { }", "other")]
    [InlineData("partial class A { }", FixProperties.MissingPartial)]
    [InlineData("class X { int A; }", FixProperties.MissingPartial)]
    public async Task Offers_nothing_otherwise(string source, string property) =>
        Assert.Null(
            await FixRunner.FixAsync(source, new PartialCodeFix(), compilation => On(compilation, property, "A"))
        );

    static Task<ImmutableArray<Diagnostic>> On(Compilation compilation, string property, params string[] names) =>
        Task.FromResult(
            compilation
                .GetSymbolsWithName(name => names.Contains(name))
                .Select(symbol =>
                    Diagnostic.Create(
                        Descriptors.For(Rule.InvalidAnnotation),
                        symbol.Locations[0],
                        ImmutableDictionary<string, string?>.Empty.Add(property, ""),
                        "must be partial"
                    )
                )
                .ToImmutableArray()
        );
}
