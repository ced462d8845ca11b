namespace RgCheck.Tests.RuntimeModels;

/// <summary>A model whose name or parameters match nothing would be passed over in silence.</summary>
public sealed class DeclarationTests
{
    readonly Declarations declarations = new();

    [Fact]
    public void Every_replaced_type_exists() => AssertResolve(declarations.ReplacedTypes());

    [Fact]
    public void Every_public_method_of_a_model_replaces_a_real_one() => AssertResolve(declarations.Replacements());

    [Fact]
    public void Every_extern_method_names_something() => AssertResolve(declarations.Externs());

    static void AssertResolve(IEnumerable<(string Name, bool Resolves)> declared)
    {
        ILookup<bool, string> names = declared.ToLookup(each => each.Resolves, each => each.Name);

        Assert.NotEmpty(names[true]);
        Assert.True(!names[false].Any(), $"These match nothing: {string.Join(", ", names[false])}");
    }
}
