using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>Pointer arithmetic rests on the sizes of structs, so seeded random layouts are compared with the runtime's.</summary>
public sealed class SizeTests
{
    const int Structs = 150;

    static readonly string[] Primitives =
    [
        "bool",
        "byte",
        "char",
        "short",
        "int",
        "float",
        "long",
        "double",
        "nint",
        "int*",
    ];

    [Fact]
    public async Task The_prover_and_the_runtime_agree()
    {
        var random = new Random(1);
        string declarations =
            "using System.Runtime.CompilerServices;\nusing System.Runtime.InteropServices;\n"
            + string.Concat(Enumerable.Range(0, Structs).Select(i => Declare(random, i)));
        using var image = new MemoryStream();
        Assert.True(Checker.Compile(declarations).Emit(image).Success);
        image.Position = 0;
        Assembly assembly = new AssemblyLoadContext(null, isCollectible: true).LoadFromStream(image);
        string claims = string.Concat(
            Enumerable
                .Range(0, Structs)
                .Select(i =>
                    $"Assert(sizeof(S{i}) == {RuntimeHelpers.SizeOf(assembly.GetType($"S{i}")!.TypeHandle)});\n"
                )
        );

        IEnumerable<Diagnostic> problems = (
            await Checker.RunAsync(
                $"{Checker.Usings}{declarations}[Verified] public unsafe partial class Sizes {{ public void Check() {{ {claims} }} }}"
            )
        ).Problems();

        Assert.Empty(problems);
    }

    static string Declare(Random random, int number)
    {
        const int Shallow = 20;
        string Primitive() => Primitives[random.Next(Primitives.Length)];
        string Type() => number >= Shallow && random.Next(4) == 0 ? $"S{random.Next(Shallow)}" : Primitive();
        int kind = random.Next(5);
        if (kind == 0)
            return $"[InlineArray({random.Next(1, 6)})] public struct S{number} {{ {Type().TrimEnd('*')} f; }}\n";
        string options =
            (random.Next(3) == 0 ? $", Pack = {1 << random.Next(5)}" : "")
            + (random.Next(3) == 0 ? $", Size = {random.Next(1, 70)}" : "");
        string fields = string.Concat(
            Enumerable
                .Range(0, random.Next(5))
                .Select(i =>
                    (kind == 1 ? $"[FieldOffset({random.Next(40)})] " : "")
                    + (random.Next(6) == 0 ? $"fixed short f{i}[{random.Next(1, 5)}]; " : $"{Type()} f{i}; ")
                )
        );
        return $"[StructLayout(LayoutKind.{(kind == 1 ? "Explicit" : "Sequential")}{options})] public unsafe struct S{number} {{ {fields}}}\n";
    }
}
