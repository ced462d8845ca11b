using System.Reflection.Metadata.Ecma335;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Emit;
using RgCheck.Explorer;
using RgCheck.Explorer.Interpreter;
using RgCheck.Explorer.Metadata;
using RgCheck.Logic.Exploration;
using RgCheck.Tests.Lowering.Traces;

namespace RgCheck.Tests.Lowering.Compiled;

/// <summary>What the compiler emits for a compilation, as the explorer reads it.</summary>
sealed class CompiledAssembly
{
    const string Name = "Checked";

    readonly World world;

    public CompiledAssembly(Compilation compilation, OptimizationLevel level)
    {
        using var code = new MemoryStream();
        using var symbols = new MemoryStream();
        EmitResult emitted = compilation
            .WithOptions(compilation.Options.WithOptimizationLevel(level))
            .Emit(code, symbols, options: new(debugInformationFormat: DebugInformationFormat.PortablePdb));
        Assert.True(emitted.Success, string.Join("\n", emitted.Diagnostics.Where(IsError).Take(5)));

        Level = level;
        Image = code.ToArray();
        var annotations = new AssemblyFile(typeof(Spec).Assembly.Location, IsProject: false);
        LoadedProgram program = LoadedProgram.Load(new([new(Name, Image, symbols.ToArray())], [annotations], null));
        world = new(program.Library, isX86: false, processorCount: 2, reduces: false, CancellationToken.None);
    }

    public OptimizationLevel Level { get; }

    public byte[] Image { get; }

    public static bool IsError(Diagnostic diagnostic) => diagnostic.Severity == DiagnosticSeverity.Error;

    public Trace Run(Method method, Random random) => CompiledRun.Record(world, method, random);

    public int TokenOf(IMethodSymbol symbol) => MetadataTokens.GetToken(Find(symbol)!.Handle);

    /// <summary>Null if the compiler has emitted no code for it.</summary>
    public Method? Find(IMethodSymbol symbol)
    {
        ClrType[] parameters = [.. symbol.Parameters.Select(TypeOf)];
        return TypeOf(symbol.ContainingType)
            .MethodsNamed(symbol.MetadataName)
            .Where(method => method.Arity == symbol.Arity && method.HasBody)
            .Select(method => method.With([.. symbol.TypeArguments.Select(TypeOf)]))
            .FirstOrDefault(method =>
                method.Parameters.Skip(method.IsStatic ? 0 : 1).SequenceEqual(parameters)
                && (symbol.MethodKind != MethodKind.Conversion || method.Result == TypeOf(symbol.ReturnType))
            );
    }

    static string MetadataName(INamedTypeSymbol type)
    {
        if (type.ContainingType is { } outer)
            return $"{MetadataName(outer)}+{type.MetadataName}";
        INamespaceSymbol space = type.ContainingNamespace;
        return space.IsGlobalNamespace ? type.MetadataName : $"{space.ToDisplayString()}.{type.MetadataName}";
    }

    static IEnumerable<ITypeSymbol> AllArguments(INamedTypeSymbol? type) =>
        type is null ? [] : AllArguments(type.ContainingType).Concat(type.TypeArguments);

    ClrType TypeOf(IParameterSymbol parameter) =>
        parameter.RefKind == RefKind.None ? TypeOf(parameter.Type) : TypeOf(parameter.Type).ByRef;

    ClrType TypeOf(ITypeSymbol type)
    {
        switch (type)
        {
            case IArrayTypeSymbol array:
                return array.IsSZArray
                    ? TypeOf(array.ElementType).Vector
                    : TypeOf(array.ElementType).MultiArray(array.Rank);
            case IPointerTypeSymbol pointer:
                return TypeOf(pointer.PointedAtType).Pointer;
            case INamedTypeSymbol named:
                LoadedAssembly assembly = world.Types.Assemblies.Find(named.ContainingAssembly.Name);
                return assembly.FindType(MetadataName(named))!.With([.. AllArguments(named).Select(TypeOf)]);
            default:
                return world.Types.Object;
        }
    }
}
