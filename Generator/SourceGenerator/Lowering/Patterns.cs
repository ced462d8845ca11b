using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Lowers a pattern to a Boolean. Members are read left to right, and only while the pattern can still match.</summary>
static class Patterns
{
    public static Operand Matches(this Emitter emitter, IPatternOperation pattern, Operand input, ITypeSymbol? type)
    {
        switch (pattern)
        {
            case IDiscardPatternOperation:
                return Emitter.Truth(true);
            case INegatedPatternOperation negated:
                return emitter.Not(pattern, emitter.Matches(negated.Pattern, input, type));
            case IBinaryPatternOperation binary:
                Operand Right() => emitter.Matches(binary.RightPattern, input, type);
                Operand left = emitter.Matches(binary.LeftPattern, input, type);
                return binary.OperatorKind == BinaryOperatorKind.And
                    ? emitter.AndThen(pattern, left, Right)
                    : emitter.Not(
                        pattern,
                        emitter.AndThen(pattern, emitter.Not(pattern, left), () => emitter.Not(pattern, Right()))
                    );
            case IConstantPatternOperation constant
                when Conversions
                    .Unboxed(constant.Value)
                    .DescendantsAndSelf()
                    .Any(part => part.ConstantValue is { HasValue: true, Value: null }):
                return emitter.IsNull(pattern, input, type);
            case IDeclarationPatternOperation { MatchesNull: true } declaration:
                return emitter.Declare(pattern, declaration.DeclaredSymbol, input);
            default:
                bool wrapped = Types.IsNullable(emitter.SymbolOf(type));
                ITypeSymbol? present =
                    wrapped && emitter.SymbolOf(type) is INamedTypeSymbol nullable
                        ? nullable.TypeArguments[0]
                        : emitter.SymbolOf(type);
                return emitter.AndThen(pattern, emitter.Not(pattern, emitter.IsNull(pattern, input, type)), () =>
                    emitter.MatchesPresent(pattern, wrapped ? emitter.Member(pattern, input, 1) : input, present)
                );
        }
    }

    static Operand MatchesPresent(this Emitter emitter, IPatternOperation pattern, Operand input, ITypeSymbol? type)
    {
        if (
            !SymbolEqualityComparer.Default.Equals(emitter.SymbolOf(pattern.NarrowedType), type)
            && pattern is not (IConstantPatternOperation or IRelationalPatternOperation)
        )
            throw NotModelledException.For(pattern, "a test of a run-time type");
        return pattern switch
        {
            IConstantPatternOperation { Value.ConstantValue.Value: double.NaN or float.NaN } => emitter.Apply(
                pattern,
                BinaryOperatorKind.NotEquals,
                input,
                input,
                DataType.Bool,
                false
            ),
            IConstantPatternOperation constant => emitter.Apply(
                pattern,
                BinaryOperatorKind.Equals,
                input,
                emitter.Value(constant.Value),
                DataType.Bool,
                false
            ),
            IRelationalPatternOperation relation => emitter.Apply(
                pattern,
                relation.OperatorKind,
                input,
                emitter.Value(relation.Value),
                DataType.Bool,
                false
            ),
            ITypePatternOperation => Emitter.Truth(true),
            IDeclarationPatternOperation declaration => emitter.Declare(pattern, declaration.DeclaredSymbol, input),
            IRecursivePatternOperation recursive
                when recursive.DeconstructionSubpatterns.IsEmpty
                    || type is INamedTypeSymbol { IsTupleType: true } && input.Type is StructType =>
                emitter.MatchesParts(recursive, input),
            _ => throw NotModelledException.For(pattern, "this pattern"),
        };
    }

    static Operand MatchesParts(this Emitter emitter, IRecursivePatternOperation pattern, Operand input)
    {
        Operand Property(IPropertySubpatternOperation property)
        {
            if (
                property.Member is IPropertyReferenceOperation { Property: var getter }
                && Library.Getter(emitter, (IPropertyReferenceOperation)property.Member) is null
                && !Procedures.IsAutomatic(getter.GetMethod)
                && IsRepeated(property.Syntax, getter.Name)
            )
            {
                throw NotModelledException.For(
                    property,
                    "a getter that several patterns name, which C# calls only once"
                );
            }
            Operand? outer = emitter.PatternInput;
            emitter.PatternInput = input;
            Operand value = emitter.Value(property.Member);
            emitter.PatternInput = outer;
            return emitter.Matches(property.Pattern, value, property.Member.Type);
        }
        IEnumerable<Func<Operand>> parts = pattern
            .DeconstructionSubpatterns.Select<IPatternOperation, Func<Operand>>(
                (part, i) => () => emitter.Matches(part, emitter.Member(part, input, i), part.InputType)
            )
            .Concat(
                pattern.PropertySubpatterns.Select<IPropertySubpatternOperation, Func<Operand>>(property =>
                    () => Property(property)
                )
            );
        return parts.Aggregate<Func<Operand>, Operand>(
            emitter.Declare(pattern, pattern.DeclaredSymbol, input),
            (matched, part) => emitter.AndThen(pattern, matched, part)
        );
    }

    static bool IsRepeated(SyntaxNode subpattern, string name) =>
        subpattern
            .Ancestors()
            .FirstOrDefault(node =>
                node is IsPatternExpressionSyntax or SwitchExpressionSyntax or SwitchStatementSyntax
            )
            ?.DescendantNodes()
            .OfType<BaseExpressionColonSyntax>()
            .Count(member => member.DescendantTokens().Any(token => token.ValueText == name)) > 1;

    static Constant Declare(this Emitter emitter, IOperation pattern, ISymbol? declared, Operand value)
    {
        if (declared is ILocalSymbol local)
            emitter.Emit(
                new Store(emitter.At(pattern), new LocalPlace(emitter.Variable(local)), value, Strength.Plain)
            );
        return Emitter.Truth(true);
    }

    static Local AndThen(this Emitter emitter, IOperation source, Operand first, Func<Operand> second)
    {
        Local both = emitter.Compute(source, DataType.Bool, new Copy(Emitter.Truth(false)));
        emitter.When(source, first, () => emitter.Emit(new Assign(emitter.At(source), both, new Copy(second()))));
        return both;
    }
}
