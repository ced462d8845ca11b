using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.SourceGenerator.Lowering.Patterns;

/// <summary>Breaks the patterns of one <c>switch</c> or <c>is</c> into steps, as the compiler does.</summary>
sealed class ArmReader(Scope scope, ITypeSymbol inputType)
{
    readonly List<PatternVariable> variables = [];
    int stepCount;

    public Subject Input { get; } = new(inputType);

    public Arm Read(IPatternOperation pattern, IOperation? guard)
    {
        variables.Clear();
        Check check = CheckOf(pattern, Input, out _);
        bool isGuarded = guard is not null && guard.ConstantValue.Value is not true;
        return new(WithoutUnusedFetches(check), [.. variables], isGuarded);
    }

    /// <summary>A fetch stays only if a variable, or a step to the right of it, uses its subject.</summary>
    Check WithoutUnusedFetches(Check check)
    {
        HashSet<Subject?> used = [.. variables.Select(variable => variable.Subject)];
        HashSet<int> unused = [];
        foreach (Step step in check.Steps().Reverse())
        {
            if (step is not Fetch)
                used.Add(step.Subject);
            else if (used.Contains(step.Subject))
                used.Add(step.Subject.Whole);
            else
                unused.Add(step.Number);
        }
        return check.Given(step => unused.Contains(step.Number) ? true : null);
    }

    /// <param name="narrowed">What the pattern after an <c>and</c> looks at: the subject, or its value if it is a nullable.</param>
    Check CheckOf(IPatternOperation pattern, Subject subject, out Subject narrowed)
    {
        narrowed = subject;
        switch (pattern)
        {
            case IDiscardPatternOperation:
                return Check.Passed;
            case IDeclarationPatternOperation { MatchesNull: true } declaration:
                Declare(pattern, declaration.DeclaredSymbol, subject);
                return Check.Passed;
            case INegatedPatternOperation negated:
                return CheckOf(negated.Pattern, subject, out _).Negated();
            case IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } both:
                Check left = CheckOf(both.LeftPattern, subject, out Subject between);
                return Check.All(left, CheckOf(both.RightPattern, between, out narrowed));
            case IBinaryPatternOperation either:
                Check any = Check.Any(
                    CheckOf(either.LeftPattern, subject, out _),
                    CheckOf(either.RightPattern, subject, out _)
                );
                return IsSame(pattern.NarrowedType, subject.Type)
                    ? any
                    : Check.All(any, Narrow(pattern, subject, out narrowed));
            case IConstantPatternOperation constant when ConstantIn(constant.Value).ConstantValue.Value is null:
                return new NotNull(++stepCount, pattern, subject).Negated();
            default:
                Check isPresent = Narrow(pattern, subject, out narrowed);
                return Check.All(isPresent, CheckOfPresent(pattern, narrowed));
        }
    }

    Check Narrow(IPatternOperation pattern, Subject subject, out Subject present)
    {
        present = subject.Present;
        if (!IsSame(pattern.NarrowedType, present.Type))
            throw NotModelledException.For(pattern, "a test of a run-time type");
        if (!subject.CanBeNull)
            return Check.Passed;

        var notNull = new NotNull(++stepCount, pattern, subject);
        return present == subject ? notNull : Check.All(notNull, new Fetch(++stepCount, pattern, present));
    }

    Check CheckOfPresent(IPatternOperation pattern, Subject subject)
    {
        switch (pattern)
        {
            case IConstantPatternOperation constant:
                return Compare(subject, BinaryOperatorKind.Equals, constant.Value);
            case IRelationalPatternOperation relation:
                return Compare(subject, relation.OperatorKind, relation.Value);
            case ITypePatternOperation:
                return Check.Passed;
            case IDeclarationPatternOperation declaration:
                Declare(pattern, declaration.DeclaredSymbol, subject);
                return Check.Passed;
            case IRecursivePatternOperation recursive:
                Declare(pattern, recursive.DeclaredSymbol, subject);
                return Check.All([.. ElementChecks(recursive, subject), .. MemberChecks(recursive, subject)]);
            default:
                throw NotModelledException.For(pattern, "this pattern");
        }
    }

    List<Check> ElementChecks(IRecursivePatternOperation pattern, Subject whole)
    {
        bool isTuple = whole.Type.IsTupleType && pattern.DeconstructSymbol is null;
        if (!isTuple && (pattern.DeconstructSymbol is not null || !pattern.DeconstructionSubpatterns.IsEmpty))
            throw NotModelledException.For(pattern, "this pattern");

        List<Check> checks = [];
        foreach (IPatternOperation part in pattern.DeconstructionSubpatterns)
            checks.Add(CheckOfPart(part, part, whole.Element(checks.Count, part.InputType)));
        return checks;
    }

    List<Check> MemberChecks(IRecursivePatternOperation pattern, Subject whole)
    {
        List<Check> checks = [];
        foreach (IPropertySubpatternOperation property in pattern.PropertySubpatterns)
        {
            if (property.Member is not IMemberReferenceOperation member)
                throw NotModelledException.For(property, "this pattern");
            checks.Add(CheckOfPart(member, property.Pattern, whole.MemberNamedBy(member)));
        }
        return checks;
    }

    Check CheckOfPart(IOperation source, IPatternOperation pattern, Subject part)
    {
        var fetch = new Fetch(++stepCount, source, part);
        return Check.All(fetch, CheckOf(pattern, part, out _));
    }

    /// <summary>A comparison that passes for every value of the type, or for none, is no step.</summary>
    Check Compare(Subject subject, BinaryOperatorKind relation, IOperation value)
    {
        IOperation constant = ConstantIn(value);
        object known = constant.ConstantValue.Value!;
        if (known is string or decimal)
            throw NotModelledException.For(value, "an operator on values of this type");

        ValueSet passing = ValueSet.Related(relation, known);
        ValueSet all = subject.AllValues(scope);
        if (all.Except(passing).IsEmpty)
            return Check.Passed;
        return all.Intersect(passing).IsEmpty
            ? Check.Failed
            : new Comparison(++stepCount, constant, subject, relation, passing);
    }

    void Declare(IPatternOperation pattern, ISymbol? declared, Subject subject)
    {
        if (declared is ILocalSymbol local)
            variables.Add(new(pattern, local, subject));
    }

    /// <summary>The constant, before any conversion to a nullable or to a pointer.</summary>
    static IOperation ConstantIn(IOperation value) =>
        value.DescendantsAndSelf().FirstOrDefault(part => part.ConstantValue.HasValue)
        ?? throw NotModelledException.For(value, "this pattern");

    static bool IsSame(ITypeSymbol a, ITypeSymbol b) =>
        SymbolEqualityComparer.Default.Equals(a, b)
        || (a, b) is (INamedTypeSymbol { IsTupleType: true } x, INamedTypeSymbol { IsTupleType: true } y)
            && x.TupleElements.Length == y.TupleElements.Length
            && x.TupleElements.Zip(y.TupleElements, (one, other) => IsSame(one.Type, other.Type)).All(same => same);
}
