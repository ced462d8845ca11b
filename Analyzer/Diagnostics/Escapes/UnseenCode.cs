using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.SourceGenerator;

namespace RgCheck.Diagnostics.Escapes;

/// <summary>
/// A proof takes every instance to come from a constructor that has ended, and every member to be one that it has walked.
/// A clone, a subclass's finalizer and a part that another generator writes all break that.
/// </summary>
sealed class UnseenCode(VerifiedStructs structs)
{
    public void Register(CompilationStartAnalysisContext start)
    {
        start.RegisterOperationAction(CheckClone, OperationKind.Invocation, OperationKind.MethodReference);
        start.RegisterSymbolAction(CheckFinalizer, SymbolKind.Method);
        start.RegisterSymbolAction(CheckParts, SymbolKind.NamedType);
    }

    void CheckClone(OperationAnalysisContext context)
    {
        (IMethodSymbol? method, IOperation? instance) = context.Operation switch
        {
            IInvocationOperation call => (call.TargetMethod, call.Instance),
            IMethodReferenceOperation reference => (reference.Method, reference.Instance),
            _ => default,
        };
        if (method is not { Name: nameof(MemberwiseClone), ContainingType.SpecialType: SpecialType.System_Object })
            return;

        // The type of 'base' is less than the object that is cloned.
        ITypeSymbol? cloned =
            instance is IInstanceReferenceOperation ? context.ContainingSymbol.ContainingType : instance?.Type;
        if (CopiedProof(cloned) is { } voided)
            context.ReportEscape(
                voided,
                $"a clone copies the state of '{voided.Name}' without a constructor, which voids its proof"
            );
    }

    ITypeSymbol? CopiedProof(ITypeSymbol? type)
    {
        if (type is ITypeParameterSymbol parameter)
            return parameter.ConstraintTypes.Select(CopiedProof).FirstOrDefault(found => found is not null);
        if (type is null || type.HasVerifiedAttribute())
            return type;

        Immovable? stored = VerifiedStructs
            .StoredTypes(type)
            .Select(structs.Describe)
            .FirstOrDefault(found => found is not null);
        return stored?.Verified ?? CopiedProof(type.BaseType);
    }

    static void CheckFinalizer(SymbolAnalysisContext context)
    {
        if (context.Symbol is not IMethodSymbol { MethodKind: MethodKind.Destructor } finalizer)
            return;

        for (INamedTypeSymbol? type = finalizer.ContainingType.BaseType; type is not null; type = type.BaseType)
        {
            if (!type.HasVerifiedAttribute())
                continue;

            string message =
                $"a finalizer also runs if the constructor of '{type.Name}' has thrown, when its invariants need not hold";
            context.ReportDiagnostic(Escape.At(type, finalizer.Locations[0], message));
        }
    }

    /// <summary>RgCheck's generator adds one part to the type for each part that it has seen.</summary>
    static void CheckParts(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (!type.HasVerifiedAttribute())
            return;

        // A nested verified type's generated files reopen this one too.
        string[] files = [.. type.DeclaringSyntaxReferences.Select(part => SourceFiles.NameOf(part.SyntaxTree))];
        int written = files.Count(file => !GeneratedNames.IsClauses(file));
        int seen = Enumerable
            .Range(0, files.Length)
            .Count(number => files.Contains(GeneratedNames.Clauses(type, number)));
        if (seen == 0 || seen == written)
            return;

        string message = $"another source generator adds a part to '{type.Name}', and the proof cannot see that code";
        context.ReportDiagnostic(Escape.At(type, type.Locations[0], message));
    }
}
