using RgCheck.Engine.Exploring.Uses;

namespace RgCheck.Explorer.Translation;

/// <summary>Describes code to <see cref="ValueUse"/>, and remembers what that finds.</summary>
/// <param name="keepsAssertions">Whether the assertions of the code under test run. In the program that ships they use nothing.</param>
sealed class UseGraphs(CodeLibrary library, bool keepsAssertions)
{
    const string BeginsAssertion = "Assertion" + AssertionHooks.Begin;
    const string FollowsAssertion = "Assertion" + AssertionHooks.Ignore;

    readonly ConcurrentDictionary<Code, UseGraph> graphs = new();
    readonly ConcurrentDictionary<Op, Fate> fates = new();

    /// <summary>Whether a compiler sees through a call of this code. A model stands for native code, which none does.</summary>
    public static bool MayBeInlined(Code code) =>
        code.Method is { IsSynchronized: false } method
        && !method.Definition.ImplAttributes.HasFlag(System.Reflection.MethodImplAttributes.NoInlining)
        && !IsModel(code);

    public static bool IsModel(Code code) => code.Method?.Assembly.Name == AssemblyFinder.ModelsName;

    /// <summary>The fate of what a load or a call gives.</summary>
    public Fate FateOfResult(Code code, int at)
    {
        if (fates.TryGetValue(code.Ops[at], out Fate known))
            return known;

        return fates.GetOrAdd(code.Ops[at], ValueUse.OfOutputs(GraphOf(code), at));
    }

    UseGraph GraphOf(Code code) =>
        graphs.GetOrAdd(code, key => new([.. key.Ops.Select((_, at) => NodeOf(key, at))], Code.FirstParameterSlot));

    UseGraph? GraphOfCallee(Op call)
    {
        bool isDispatched = call is { Kind: OpKind.CallVirtual, Method.IsVirtual: true };
        if (isDispatched || call.Method is null)
            return null;

        Code callee = library.CodeOf(call.Method);
        return MayBeInlined(callee) ? GraphOf(callee) : null;
    }

    UseNode NodeOf(Code code, int at)
    {
        Op op = code.Ops[at];
        int[] outputs = [.. Enumerable.Range(op.Target, op.TargetWords)];
        var node = new UseNode(UseKind.Computation, op.Inputs, outputs, [.. code.Successors(at)])
        {
            Handlers = [.. op.Protection.SelectMany(EntriesOf)],
        };
        switch (op.Kind)
        {
            case OpKind.Branch
                when !keepsAssertions && code.Ops[at - 1] is { Kind: OpKind.Native, Text: BeginsAssertion }:
                return node with { Successors = [op.Otherwise!.Position] };
            case OpKind.Native when !keepsAssertions && op.Text is BeginsAssertion or FollowsAssertion:
                return node;
            case OpKind.Branch:
                return node with { Kind = UseKind.Branch };
            case OpKind.Return:
                return node with { Kind = UseKind.Return };
            case OpKind.Call:
                return node with { Kind = UseKind.Call, Callee = () => GraphOfCallee(op) };
            case OpKind.CallVirtual:
                return node with
                {
                    Kind = UseKind.Call,
                    Callee = () => GraphOfCallee(op),
                    Addresses = [op.First],
                    MayThrow = !GoesThroughValidAddress(code, at),
                };
            case OpKind.Load or OpKind.FieldAddress when GoesThroughValidAddress(code, at):
                return node with { Addresses = [op.First] };
            case OpKind.Compute when IgnoresOperands(code, at):
                return node with { Inputs = [] };
            default:
                return OnlyComputes(code, at) ? node : node with { Kind = UseKind.Effect };
        }
    }

    static int[] EntriesOf(Region region) =>
        region.Filter is { } filter ? [filter.Position, region.Handler.Position] : [region.Handler.Position];

    static bool OnlyComputes(Code code, int at) =>
        code.Ops[at] switch
        {
            { Kind: OpKind.Compute, Operation.IsChecked: true } => false,
            { Kind: OpKind.Compute, Operation.IsDivision: true } => SecondIfConstant(code, at) > 0,
            { Kind: OpKind.Compute or OpKind.Copy or OpKind.Slice or OpKind.TestType } => true,
            { Kind: OpKind.Constant or OpKind.Literal or OpKind.TypeObject or OpKind.StaticAddress } => true,
            { Kind: OpKind.EnterFrame or OpKind.Jump or OpKind.Statement } => true,
            _ => false,
        };

    /// <summary>Whether the result is the same for every value, as that of <c>r * 0</c> or <c>r ^ r</c> is.</summary>
    static bool IgnoresOperands(Code code, int at)
    {
        Op op = code.Ops[at];
        Operation operation = op.Operation.GetValueOrDefault();
        if (operation.Operands.IsFloat())
            return false;

        return operation.Operator switch
        {
            Operator.Xor or Operator.Subtract or Operator.Equal or Operator.NotEqual => op.First == op.Second,
            Operator.Less or Operator.AtMost => op.First == op.Second,
            Operator.Multiply or Operator.And => SecondIfConstant(code, at) == 0,
            Operator.Or => SecondIfConstant(code, at) == -1,
            Operator.Remainder => SecondIfConstant(code, at) == 1,
            _ => false,
        };
    }

    /// <summary>Every block ends with a jump, so an op that follows any other kind is reached only from there.</summary>
    static long? SecondIfConstant(Code code, int at) =>
        at > 0 && code.Ops[at - 1] is { Kind: OpKind.Constant } constant && constant.Target == code.Ops[at].Second
            ? constant.Constant.Bits
            : null;

    /// <summary>Whether the first input is the frame, the receiver, or an address that the op before has just made.</summary>
    static bool GoesThroughValidAddress(Code code, int at)
    {
        int address = code.Ops[at].First;
        if (
            address == CodeBuilder.Frame.Slot
            || (address == Code.FirstParameterSlot && code.Method is { IsStatic: false })
        )
            return true;

        return at > 0
            && code.Ops[at - 1] is { Kind: OpKind.FieldAddress or OpKind.StaticAddress or OpKind.ElementAddress } maker
            && maker.Target == address;
    }
}
