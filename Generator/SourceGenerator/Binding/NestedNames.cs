using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace RgCheck.SourceGenerator.Binding;

/// <summary>
/// Finds the names that a verified type's nested types may use while they run outside its proof. It goes by spelling, so it
/// may find too many. A private nested type runs only where the proof calls it, unless another names it or the runtime can
/// start it.
/// </summary>
static class NestedNames
{
    public static ImmutableHashSet<string> Of(INamedTypeSymbol type, Sources sources)
    {
        HashSet<string> names = [];
        Stack<ISymbol> open = new(type.GetTypeMembers().Where(RunsOutsideTheProof));
        while (open.Count > 0)
        {
            foreach (string name in NamesIn(open.Pop(), sources))
            {
                if (!names.Add(name))
                    continue;

                foreach (ISymbol member in type.GetMembers(name).Where(IsFollowed))
                    open.Push(member);
            }
        }

        return [.. names];
    }

    static bool RunsOutsideTheProof(INamedTypeSymbol nested) =>
        nested.DeclaredAccessibility != Accessibility.Private
        || !nested.Interfaces.IsEmpty
        || nested.GetMembers().Any(IsStartedUnseen)
        || nested.GetTypeMembers().Any(RunsOutsideTheProof);

    static bool IsStartedUnseen(ISymbol member) =>
        member
            is { IsOverride: true }
                or IMethodSymbol { MethodKind: MethodKind.StaticConstructor }
                or { Name: "Main" };

    // Any other member is an entry of the proof, or one that a nested type may not use.
    static bool IsFollowed(ISymbol member) =>
        member is INamedTypeSymbol or IMethodSymbol { IsStatic: true, DeclaredAccessibility: Accessibility.Private };

    static IEnumerable<string> NamesIn(ISymbol member, Sources sources)
    {
        ISymbol code = (member as IMethodSymbol)?.PartialImplementationPart ?? member;
        return code
            .DeclaringSyntaxReferences.SelectMany(reference => sources.SyntaxOf(reference).DescendantTokens())
            .Where(token => token.IsKind(SyntaxKind.IdentifierToken))
            .Select(token => token.ValueText);
    }
}
