using System.Numerics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Collects the instructions of one block.</summary>
sealed class Emitter(Scope scope, ControlFlowGraph graph, Regions regions, Captures captures)
{
    List<Instruction> instructions = [];

    public Scope Scope => scope;

    public ControlFlowGraph Graph => graph;

    public Captures Captures => captures;

    public Sources Sources => scope.Program.Sources;

    public Patterns.Matches Matches => field ??= new(this);

    /// <summary>The value whose member a property pattern is reading.</summary>
    public Local? PatternInput { get; set; }

    public static Constant Truth(bool value) => new(DataType.Bool, value ? 1 : 0);

    public static Constant Number(DataType type, BigInteger value) => new(type, value);

    public DataType TypeOf(IOperation operation) => scope.TypeOf(operation.Type);

    public ITypeSymbol? SymbolOf(ITypeSymbol? type) => type is null ? null : scope.Substitution.Apply(type);

    public Origin At(SyntaxNode syntax, SyntaxNode? named = null)
    {
        // The statement at fault in a compound statement is its header's expression.
        SyntaxNode blamed = Gaps.StatementOf(syntax)
            is { } statement
                and (ExpressionStatementSyntax or LocalDeclarationStatementSyntax or ReturnStatementSyntax)
            ? statement
            : syntax
                .AncestorsAndSelf()
                .TakeWhile(node => node is not StatementSyntax)
                .OfType<ExpressionSyntax>()
                .LastOrDefault()
                ?? syntax;
        string? initialized = syntax is not EqualsValueClauseSyntax
            ? null
            : (
                (syntax.Parent as VariableDeclaratorSyntax)?.Identifier
                ?? (syntax.Parent as PropertyDeclarationSyntax)?.Identifier
            )?.Text;
        return new(
            Sources.SpanOf(syntax),
            initialized ?? Excerpt.Of(named ?? syntax),
            Sources.SpanOf(blamed),
            regions.ModeOf(syntax.Span)
        );
    }

    public Origin At(IOperation operation) => At(operation.Syntax);

    public Local Variable(ILocalSymbol symbol) =>
        scope.Variable(symbol, symbol.Locations.Any(location => regions.ModeOf(location.SourceSpan) != Mode.Real));

    public Local Temporary(IOperation source, DataType type) =>
        new(
            scope.Owner,
            "value",
            type,
            regions.ModeOf(source.Syntax.Span) == Mode.Real ? LocalKind.Temporary : LocalKind.Ghost
        );

    public void Emit(Instruction instruction) => instructions.Add(instruction);

    public Local Compute(IOperation source, DataType type, Expression value)
    {
        Local result = Temporary(source, type);
        Emit(new Assign(At(source), result, value));
        return result;
    }

    public Local Test(IOperation source, Operator op, Operand left, Operand right) =>
        Compute(source, DataType.Bool, new Binary(op, left, right));

    public Local Not(IOperation source, Operand condition) => Test(source, Operator.Equal, condition, Truth(false));

    public Local Member(IOperation source, Operand structure, int position) =>
        Compute(
            source,
            ((StructType)structure.Type).Fields[position].Type,
            new Member(structure, ((StructType)structure.Type).Fields[position])
        );

    public void When(IOperation source, Operand condition, Action body)
    {
        List<Instruction> outer = instructions;
        instructions = [];
        try
        {
            body();
        }
        finally
        {
            outer.Add(new When(At(source), condition, [.. instructions]));
            instructions = outer;
        }
    }

    public ImmutableArray<Instruction> Finish()
    {
        ImmutableArray<Instruction> block = [.. instructions];
        instructions.Clear();
        return block;
    }
}
