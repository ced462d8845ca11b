using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic;
using RgCheck.SourceGenerator;

namespace RgCheck.Diagnostics;

/// <summary>Reports each annotation that nothing would check where it stands, so that none is taken for proved.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class PlacementAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [Descriptors.For(Rule.InvalidAnnotation)];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.RegisterCompilationStartAction(start =>
        {
            if (!Usage.IsPossible(start.Compilation, start.CancellationToken))
                return;
            start.RegisterSyntaxNodeAction(Analyze, SyntaxKind.Attribute);
            LockPlacement.Register(start);
            start.RegisterOperationAction(
                AnalyzeOutsideUse,
                OperationKind.FieldReference,
                OperationKind.PropertyReference
            );
        });
    }

    /// <summary>The prover sees only the type's own code, so it cannot keep other code away from ghost state.</summary>
    static void AnalyzeOutsideUse(OperationAnalysisContext context)
    {
        ISymbol member = ((IMemberReferenceOperation)context.Operation).Member;
        if (
            member.DeclaredAccessibility == Accessibility.Private
            || !Annotations.Has(member, Annotations.Ghost)
            || (
                Annotations.IsLayer(member.ContainingType)
                && context.ContainingSymbol is IMethodSymbol { DeclaredAccessibility: Accessibility.Private } helper
                && helper.ContainingType.HasVerifiedAttribute()
            )
            || new[] { member.ContainingType, member.ContainingType.ContainingType }.Any(owner =>
                SymbolEqualityComparer.Default.Equals(
                    owner?.OriginalDefinition,
                    context.ContainingSymbol.ContainingType
                )
            )
        )
        {
            return;
        }
        for (IOperation? around = context.Operation; around is not null; around = around.Parent)
        {
            if (around is INameOfOperation || around.IsSpecCall())
                return;
        }
        context.ReportDiagnostic(
            Diagnostic.Create(
                Descriptors.For(Rule.InvalidAnnotation),
                context.Operation.Syntax.GetLocation(),
                ReportProperties.About(member.ContainingType),
                $"real code may not use the ghost state '{member.Name}'"
            )
        );
    }

    // The explorer checks guards and promises of progress in any type.
    static bool HasScenario(SyntaxNodeAnalysisContext context) =>
        context
            .Compilation.GetSymbolsWithName(_ => true, SymbolFilter.Type, context.CancellationToken)
            .Any(type => Annotations.Has(type, Annotations.Scenario));

    static void Analyze(SyntaxNodeAnalysisContext context)
    {
        var attribute = (AttributeSyntax)context.Node;
        if (
            context.SemanticModel.GetTypeInfo(attribute, context.CancellationToken).Type is not INamedTypeSymbol kind
            || !Annotations.IsOurs(kind)
            || attribute.FirstAncestorOrSelf<TypeDeclarationSyntax>() is not { } declaration
            || context.SemanticModel.GetDeclaredSymbol(declaration, context.CancellationToken) is not { } type
        )
        {
            return;
        }
        string name = $"[{kind.Name.Replace("Attribute", "")}]";
        (Rule Rule, string Message)? problem = kind.Name switch
        {
            Annotations.Scenario => null,
            Annotations.Token => Nodes.CanBeToken(type)
                ? null
                : (
                    Rule.InvalidAnnotation,
                    $"{name} belongs on an unmanaged struct, or on a private class that is nested in a [Verified] type and has no base class, subclass or interface"
                ),
            Annotations.Atomic
                when type.IsValueType
                    || context.SemanticModel.GetDeclaredSymbol(attribute.Parent!.Parent!, context.CancellationToken)
                        is not IMethodSymbol { IsStatic: false, MethodKind: MethodKind.Ordinary, Arity: 0 } => (
                Rule.InvalidAnnotation,
                $"{name} belongs on an instance method of a class, with no type parameters of its own"
            ),
            Annotations.StarvationFree
            or Annotations.DeadlockFree
                when attribute.Parent?.Parent == declaration && attribute.ArgumentList is { Arguments.Count: > 0 } => (
                Rule.InvalidAnnotation,
                "Given belongs on the promise of a method"
            ),
            Annotations.Thread or Annotations.Finally => Annotations.Has(type, Annotations.Scenario)
            && attribute.Parent?.Parent is MethodDeclarationSyntax
                ? null
                : (Rule.InvalidAnnotation, $"{name} belongs on a method of a [Scenario] class"),
            _ when attribute.Parent?.Parent
                    is LocalFunctionStatementSyntax
                        or LambdaExpressionSyntax
                        or ParameterSyntax => (
                Rule.InvalidAnnotation,
                $"{name} is not checked on a local function, a lambda or a parameter; put it on a member"
            ),
            Annotations.Verified or Annotations.Fence or Annotations.Ordered => null,
            Annotations.GuardedBy
            or Annotations.OwnedWhen
            or Annotations.Ghost when type.ContainingType?.HasVerifiedAttribute() == true => null,
            Annotations.GuardedBy
            or Annotations.StarvationFree
            or Annotations.DeadlockFree when Annotations.Has(type, Annotations.Verified) || HasScenario(context) =>
                null,
            _ => Annotations.Has(type, Annotations.Verified)
                ? null
                : (
                    Rule.InvalidAnnotation,
                    $"{name} is checked only in a [Verified] type, and '{type.Name}' is not one"
                ),
        };
        if (problem is var (rule, message))
            context.ReportDiagnostic(
                Diagnostic.Create(Descriptors.For(rule), attribute.GetLocation(), ReportProperties.About(type), message)
            );
    }
}
