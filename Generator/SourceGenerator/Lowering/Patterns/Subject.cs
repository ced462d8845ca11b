using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering.Patterns;

/// <summary>
/// A value that patterns look at: the input, or a part of another subject. All the patterns of one <c>switch</c> share
/// their subjects, and the compiler fetches each at most once.
/// </summary>
/// <param name="type">As it is written, with no type argument put in.</param>
sealed class Subject(ITypeSymbol type)
{
    readonly Dictionary<ISymbol, Subject> members = new(SymbolEqualityComparer.Default);
    readonly Dictionary<int, Subject> elements = [];

    public ITypeSymbol Type => type;

    /// <summary>Null for the input.</summary>
    public Subject? Whole { get; private init; }

    /// <summary>The field or the property that it is. Null for an element of a tuple, or the value of a nullable.</summary>
    public IMemberReferenceOperation? Member { get; private init; }

    /// <summary>If it is no member, its position among the fields of the whole.</summary>
    public int Position { get; private init; }

    public bool CanBeNull => !type.IsValueType || type is IPointerTypeSymbol || Types.IsNullable(type);

    /// <summary>Whether some pattern names a member of it, or of a part of it. A fetch may then be seen.</summary>
    public bool HasMembers => members.Count > 0 || elements.Values.Any(element => element.HasMembers);

    /// <summary>What it holds if it is not null.</summary>
    public Subject Present => Types.IsNullable(type) ? Element(1, ((INamedTypeSymbol)type).TypeArguments[0]) : this;

    /// <summary>For a number or a Boolean, the values that it can have.</summary>
    public ValueSet AllValues(Scope scope)
    {
        if (Member?.Member.Name == "Length" && Whole?.Type is IArrayTypeSymbol)
            return ValueSet.Between(0, int.MaxValue);
        return scope.TypeOf(type) switch
        {
            IntegerType integer => ValueSet.Between(integer.Range.Low, integer.Range.High),
            BoolType => ValueSet.Between(0, 1),
            _ => ValueSet.FloatingPoint,
        };
    }

    /// <summary>The compiler leaves out tests for a negative <c>Count</c> or <c>Length</c> of a type with an indexer.</summary>
    public bool MayBeCount()
    {
        if (Member?.Member is not IPropertySymbol { Name: "Count" or "Length" })
            return false;
        for (ITypeSymbol? owner = Whole!.Type; owner is not null; owner = owner.BaseType)
        {
            if (owner.GetMembers().Any(member => member is IPropertySymbol { IsIndexer: true }))
                return true;
        }
        return false;
    }

    public Subject Element(int position, ITypeSymbol elementType)
    {
        if (!elements.TryGetValue(position, out Subject? element))
        {
            element = new(elementType) { Whole = this, Position = position };
            elements[position] = element;
        }
        return element;
    }

    public Subject MemberNamedBy(IMemberReferenceOperation reference)
    {
        if (reference.Member is IFieldSymbol { CorrespondingTupleField: { } field } && type is INamedTypeSymbol tuple)
        {
            int position = tuple
                .TupleElements.TakeWhile(each => each.CorrespondingTupleField?.Name != field.Name)
                .Count();
            return Element(position, field.Type);
        }

        if (!members.TryGetValue(reference.Member, out Subject? member))
        {
            member = new(reference.Type!) { Whole = this, Member = reference };
            members[reference.Member] = member;
        }
        return member;
    }
}
