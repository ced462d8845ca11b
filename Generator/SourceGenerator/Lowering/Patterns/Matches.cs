using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering.Patterns;

/// <summary>
/// The entry to this folder. Roslyn's control-flow graph tests each arm of a <c>switch</c> on its own, but the compiler
/// decides them together; see <see cref="DecisionGraph"/>. So each test in the graph is traced to the code as it is written.
/// </summary>
sealed class Matches(Emitter emitter)
{
    /// <summary>By its input, the match of each <c>switch</c> that has been started. It is null if the arms are independent.</summary>
    readonly Dictionary<IOperation, Match?> started = [];

    /// <summary>The outermost pattern of each arm and each <c>is</c>, by its syntax.</summary>
    ILookup<SyntaxNode, IPatternOperation> Written =>
        field ??= emitter
            .Graph.OriginalOperation.Descendants()
            .OfType<IPatternOperation>()
            .Where(pattern => pattern.Parent is not (IPatternOperation or IPropertySubpatternOperation))
            .ToLookup(pattern => pattern.Syntax);

    public Operand Lower(IIsPatternOperation test)
    {
        IPatternOperation? pattern = Written[test.Pattern.Syntax].FirstOrDefault();
        switch (pattern?.Parent)
        {
            case ISwitchExpressionArmOperation { Parent: ISwitchExpressionOperation choice }:
                return TryArm(test, pattern, choice.Value, choice.Arms);
            case IPatternCaseClauseOperation { Parent.Parent: ISwitchOperation choice }:
                IEnumerable<IOperation> clauses = choice.Cases.SelectMany(section => section.Clauses);
                return TryArm(
                    test,
                    pattern,
                    choice.Value,
                    clauses.Where(each => each is not IDefaultCaseClauseOperation)
                );
            case IIsPatternOperation written:
                return TryAlone(test, pattern, written.Value);
            default:
                throw NotModelledException.For(test, "this pattern");
        }
    }

    /// <summary>A <c>case</c> with a number has no pattern.</summary>
    static (IPatternOperation? Pattern, IOperation? Guard) PartsOf(IOperation arm) =>
        arm switch
        {
            ISwitchExpressionArmOperation each => (each.Pattern, each.Guard),
            IPatternCaseClauseOperation each => (each.Pattern, each.Guard),
            _ => (null, null),
        };

    Operand TryArm(IIsPatternOperation test, IPatternOperation pattern, IOperation input, IEnumerable<IOperation> arms)
    {
        var parts = arms.Select(PartsOf).ToList();
        if (!started.TryGetValue(input, out Match? match))
        {
            var reader = new ArmReader(emitter.Scope, pattern.InputType);
            ImmutableArray<Arm> read =
            [
                .. from each in parts where each.Pattern is not null select reader.Read(each.Pattern!, each.Guard),
            ];
            UncopiedInputs.Check(emitter, input, reader.Input, read);
            if (reader.Input.HasMembers && read.Length < parts.Count)
                throw NotModelledException.For(input, "a switch on both a number and its members");

            match = reader.Input.HasMembers ? Start(test, reader.Input, read) : null;
            started[input] = match;
        }
        return match?.Try(parts.FindIndex(each => each.Pattern == pattern), pattern) ?? TryAlone(test, pattern, null);
    }

    /// <param name="input">As it is written; null if it has been checked already.</param>
    Operand TryAlone(IIsPatternOperation test, IPatternOperation pattern, IOperation? input)
    {
        // The variables of 'is not' are set when the inner pattern matches.
        if (pattern is INegatedPatternOperation negated)
            return emitter.Not(pattern, TryAlone(test, negated.Pattern, input));

        var reader = new ArmReader(emitter.Scope, pattern.InputType);
        ImmutableArray<Arm> arms = [reader.Read(pattern, null)];
        if (input is not null)
            UncopiedInputs.Check(emitter, input, reader.Input, arms);
        return Start(test, reader.Input, arms).Try(0, pattern);
    }

    Match Start(IIsPatternOperation test, Subject input, ImmutableArray<Arm> arms)
    {
        Operand value = emitter.Value(test.Value);
        return new(emitter, arms, input, emitter.Compute(test.Value, value.Type, new Copy(value)));
    }
}
