using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Reads = System.Collections.Immutable.ImmutableHashSet<Microsoft.CodeAnalysis.IOperation>;

namespace RgCheck.Diagnostics.Spinning;

/// <summary>
/// Looks for a way round a loop that passes no barrier and repeats for ever once its reads are hoisted. At a steady
/// condition one such way onward is enough. At any other, such as a count of spins, both ways must be so.
/// The walk runs backwards: each result holds the deciding reads from there to the loop's head, or is null if no way is stuck.
/// </summary>
sealed class StuckRounds(Round round)
{
    readonly SteadyValues values = new(round);
    Reads? afterBody;

    public Reads DecidingReads()
    {
        bool hasExit =
            round.Condition is { ConstantValue.HasValue: false }
            || round.Loop.Body.DescendantsAndSelf().Any(round.IsExit);
        if (!hasExit)
            return [];
        afterBody = Sequence(round.Bottom, []);
        var body = Statement(round.Loop.Body, afterBody);
        return (round.Condition is null ? body : Branch(round.Condition, body, null, decides: true)) ?? [];
    }

    Reads? Sequence(ImmutableArray<IOperation> statements, Reads? rest) =>
        statements.Reverse().Aggregate(rest, (after, statement) => Statement(statement, after));

    Reads? Statement(IOperation? statement, Reads? rest) =>
        statement switch
        {
            null => rest,
            _ when round.Leaves(statement) => null,
            _ when round.IsContinue(statement) => afterBody,
            IBlockOperation block => Sequence(block.Operations, rest),
            IConditionalOperation choice => Branch(
                choice.Condition,
                Statement(choice.WhenTrue, rest),
                Statement(choice.WhenFalse, rest),
                Jumps(choice)
            ),
            ISwitchOperation choice when Jumps(choice) => Switch(choice, rest),
            _ => Passes(statement) ? rest : null,
        };

    Reads? Branch(IOperation condition, Reads? whenTrue, Reads? whenFalse, bool decides) =>
        condition switch
        {
            { ConstantValue: { HasValue: true, Value: bool constant } } => constant ? whenTrue : whenFalse,
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Not } not => Branch(
                not.Operand,
                whenFalse,
                whenTrue,
                decides
            ),
            IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd } and => Branch(
                and.LeftOperand,
                Branch(and.RightOperand, whenTrue, whenFalse, decides),
                whenFalse,
                decides
            ),
            IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalOr } or => Branch(
                or.LeftOperand,
                whenTrue,
                Branch(or.RightOperand, whenTrue, whenFalse, decides),
                decides
            ),
            _ when !Passes(condition) => null,
            _ when values.ReadsOf(condition) is { } reads => Either(whenTrue, whenFalse)?.Union(decides ? reads : []),
            _ => whenTrue is null || whenFalse is null ? null : whenTrue.Union(whenFalse),
        };

    Reads? Switch(ISwitchOperation choice, Reads? rest)
    {
        var clauses = choice.Cases.SelectMany(section => section.Clauses).ToList();
        var onward = clauses.Any(clause => clause.CaseKind == CaseKind.Default) ? null : rest;
        foreach (var section in choice.Cases)
        {
            // Only a break that ends its section is followed; one in the middle would skip the statements after it.
            if (
                section.Body is [.., var last]
                && !section.Body.Any(statement => statement != last && BreaksSwitch(statement, choice))
            )
                onward = Either(onward, round.Leaves(section) ? null : Sequence(section.Body, rest));
        }
        return values.All([choice.Value, .. clauses]) is { } reads ? onward?.Union(reads) : null;
    }

    static bool BreaksSwitch(IOperation statement, ISwitchOperation choice) =>
        statement
            .DescendantsAndSelf()
            .Any(inner =>
                inner is IBranchOperation jump && SymbolEqualityComparer.Default.Equals(jump.Target, choice.ExitLabel)
            );

    static Reads? Either(Reads? one, Reads? other) => one is null ? other : one.Union(other ?? []);

    bool Jumps(IOperation statement) =>
        statement.Descendants().Any(inner => round.IsExit(inner) || round.IsContinue(inner));

    bool Passes(IOperation operation) =>
        operation.IsSpecCall()
        || (!round.IsExit(operation) && !KnownMembers.IsBarrier(operation) && operation.ChildOperations.All(Passes));
}
