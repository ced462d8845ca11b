namespace RgCheck.Explorer.Translation;

/// <summary>What the parts of the translator share while they work on one method.</summary>
sealed class MethodContext(CodeLibrary library, Method method, CodeBuilder builder)
{
    public CodeLibrary Library => library;
    public Method Method => method;
    public CodeBuilder Builder => builder;
    public EvaluationStack Stack { get; } = new(builder);
    public TypeSystem Types => method.Owner.Types;
    public TokenResolver Tokens => method.Assembly.Tokens;

    /// <summary>Whether the runtime clears what the method allocates on the stack.</summary>
    public bool ZeroesLocals { get; init; }

    /// <summary>Whether a <c>volatile.</c> prefix came before the instruction.</summary>
    public bool IsVolatile { get; set; }

    /// <summary>Whether a <c>readonly.</c> prefix did.</summary>
    public bool IsReadOnly { get; set; }

    /// <summary>The type of a <c>constrained.</c> prefix.</summary>
    public ClrType? Constraint { get; set; }

    public Strength Strength => IsVolatile ? Strength.Volatile : Strength.Plain;

    public ClrType TypeIn(Instruction instruction) => Tokens.Type(instruction.Token, method.Context);

    public Field FieldIn(Instruction instruction) => Tokens.Field(instruction.Token, method.Context);

    public Method MethodIn(Instruction instruction) => Tokens.Method(instruction.Token, method.Context);

    /// <summary>Says what the ops that are emitted next do, in the user's terms.</summary>
    public void Describe(SiteKind kind, string? member) =>
        builder.Site = builder.Source.SiteAt(builder.Site.Offset, kind, member ?? CodeSite.Indirect);

    /// <summary>Calls a method, with arguments that are off the stack already, and pushes its result.</summary>
    public void Call(Method callee, params Operand[] arguments) =>
        builder.Emit(new(OpKind.Call, Operand.SlotsOf(arguments)) { Method = callee }, Stack.Push(callee.Result));

    /// <summary>IL's stack has one kind of float, so a value may have the wrong width for where it goes.</summary>
    public Operand As(Scalar wanted, Operand value)
    {
        if (!wanted.IsFloat() || !value.Scalar.IsFloat() || wanted == value.Scalar)
            return value;

        var conversion = new Operation(Operator.Convert, value.Scalar) { Target = wanted };
        return builder.Emit(
            new(OpKind.Compute, [value.Slot, value.Slot]) { Operation = conversion },
            builder.Temporary(wanted)
        );
    }
}
