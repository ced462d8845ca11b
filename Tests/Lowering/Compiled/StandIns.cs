using RgCheck.Explorer.Heap;
using RgCheck.Explorer.Interpreter;
using RgCheck.Explorer.Metadata;
using RgCheck.Explorer.Translation;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;
using RgCheck.Tests.Lowering.Traces;
using Barrier = RgCheck.Tests.Lowering.Traces.Barrier;

namespace RgCheck.Tests.Lowering.Compiled;

/// <summary>
/// Stands in for the calls whose code the lowering does not follow: those of locks, of lower layers and of most of the
/// library. Library code whose result the lowering computes runs as it is, so those models are compared too.
/// </summary>
sealed class StandIns(Machine machine, Surroundings surroundings, Random random, List<Step> steps)
{
    static readonly string[] ComputedTypes =
    [
        "System.Nullable`1",
        "System.ValueTuple`",
        "System.Math",
        "System.Array",
        "System.IntPtr",
        "System.UIntPtr",
        "System.Numerics.BitOperations",
        "System.Runtime.CompilerServices.RuntimeHelpers",
        "RgCheck.Ptr`1",
    ];

    /// <summary>Whether its model throws as a <c>throw</c> does, like that of <c>ArgumentNullException.ThrowIfNull</c>.</summary>
    public static bool IsGuardClause(Method? method) =>
        method is { IsConstructor: true, Owner.TemplateName: "RgCheck.Processors" }
        || (method?.Assembly.Owner == CodeOwner.Runtime && method.Name.StartsWith("ThrowIf", StringComparison.Ordinal));

    /// <summary>False if the callee's own code is to run.</summary>
    public bool TryCall(Frame frame, Op op)
    {
        if (op.Method is not { } callee || frame.Code.Method is not { } caller || !IsReplaced(caller, callee))
            return false;

        // A proof does not take MethodImplOptions.Synchronized for a lock. These calls are not in the method's own IL.
        if (caller.IsSynchronized && op.Site.Kind != SiteKind.Call)
            return true;

        Value[] arguments = [.. op.Inputs.Select(slot => frame.Slots[slot])];
        if (op.Kind == OpKind.CallVirtual)
            Addresses.Checked(arguments[0]);
        frame.Slots.AsSpan(op.Target, op.TargetWords).Clear();
        Value result = Call(callee, arguments);
        if (op.TargetWords > 0)
            frame.Slots[op.Target] = result;
        return true;
    }

    static bool IsReplaced(Method caller, Method callee)
    {
        ClrType owner = callee.Owner;
        if (callee.Assembly.Owner == CodeOwner.User)
            return owner.Template != caller.Owner.Template && IsKnownByContract(callee);

        // Making an exception would look its message up in the runtime's resources.
        bool makesException = callee.IsConstructor && owner.Name.EndsWith("Exception", StringComparison.Ordinal);
        if (makesException || owner.TemplateName == "System.SR")
            return true;

        bool isComputed =
            IsGuardClause(callee)
            || callee.Assembly.Name == AssemblyFinder.ModelsName
            || (owner.IsInterface && !Contracts.IsLock(owner))
            || callee.Name is "HasFlag" or "ReferenceEquals"
            || ComputedTypes.Any(name => owner.TemplateName.StartsWith(name, StringComparison.Ordinal));
        return caller.Assembly.Owner == CodeOwner.User && !isComputed;
    }

    static bool IsKnownByContract(Method callee)
    {
        if (callee.IsStatic)
            return false;
        bool isOfLayer =
            callee.IsConstructor || Contracts.IsAtomic(callee) || callee.HasAnnotation("TeardownAttribute");
        return Contracts.IsLock(callee.Owner) || (isOfLayer && Contracts.IsLayer(callee.Owner));
    }

    Value Call(Method callee, Value[] arguments)
    {
        if (callee.IsConstructor)
            return default;
        if (callee.Assembly.Owner == CodeOwner.User || Contracts.IsLock(callee.Owner))
            return CallByContract(callee, Contracts.IsLock(callee.Owner) ? arguments[0] : null);

        switch (callee.Owner.Template!.Name, callee.Name)
        {
            case ("Monitor" or "Lock", "Enter" or "TryEnter" or "EnterScope"):
                return Enter(callee, arguments);
            case ("Monitor" or "Lock", "Exit" or "Wait" or "Pulse" or "PulseAll"):
                return CallByContract(callee, arguments[0]);
            case ("Scope", "Dispose"):
                return EndScope(arguments[0]);
            case ("ConditionVariable", "Wait"):
                return CallByContract(callee, arguments[1]);
            case ("Processors", _):
                return CallByContract(callee, null);
            case (_, "MemoryBarrier" or "MemoryBarrierProcessWide"):
                steps.Add(new Barrier(BarrierKind.FullFence));
                return default;
            case ("NativeMemory" or "Marshal", "Alloc" or "AllocZeroed" or "AlignedAlloc" or "AllocHGlobal"):
                return Allocate(callee, arguments);
            case (_, "get_ProcessorCount" or "get_ManagedThreadId" or "get_CurrentManagedThreadId"):
            case (_, "GetCurrentProcessorId"):
                return Value.Number(random.Next(1, 4));
            default:
                return AnyResult(callee);
        }
    }

    Value AnyResult(Method callee)
    {
        ClrType type = callee.Result;
        if (type.IsVoid || type.Scalar == Scalar.None)
            return default;
        return type.IsReference ? surroundings.InventObject(type) : surroundings.Invent(type);
    }

    Value CallByContract(Method callee, Value? gate)
    {
        Value result = AnyResult(callee);
        bool isScalar = !callee.Result.IsVoid && callee.Result.Scalar != Scalar.None;
        Note(callee.Name, gate, isScalar ? surroundings.Publish(result, callee.Result) : new Unnamed());
        return result;
    }

    void Note(string name, Value? gate, Datum result)
    {
        ClrType any = machine.World.Types.Object;
        Datum? named = gate is { } present ? surroundings.Publish(Addresses.Checked(present), any) : null;
        steps.Add(new ContractCall(name, named, result));
    }

    /// <summary>A scope is modelled as its lock, which is its first word.</summary>
    Value Enter(Method callee, Value[] arguments)
    {
        Value gate = Addresses.Checked(arguments[0]);
        bool hasFlag = callee.Parameters[^1] is { Form: TypeForm.ByRef };
        if (hasFlag && !machine.Variables.Read(arguments[^1], Scalar.UInt8, Strength.Plain, 0).IsZero)
            throw new RuntimeFault(FaultKind.Argument, "passes a flag that is set");

        bool succeeds = callee.Name != "TryEnter" || random.Next(2) == 0;
        if (succeeds)
            Note("Enter", gate, new Unnamed());
        if (hasFlag)
            machine.Variables.Write(arguments[^1], Scalar.UInt8, Value.Truth(succeeds), Strength.Plain, 0);
        return callee.Name == "EnterScope" ? gate : Value.Truth(succeeds);
    }

    Value EndScope(Value scope)
    {
        Value gate = machine.Variables.Read(scope, Scalar.Reference, Strength.Plain, 0);
        if (!gate.IsZero)
            Note("Exit", gate, new Unnamed());
        machine.Variables.Write(scope, Scalar.Reference, default, Strength.Plain, 0);
        return default;
    }

    Value Allocate(Method callee, Value[] arguments)
    {
        const long MostBytes = 1 << 16;
        bool isCounted = arguments.Length == 2 && callee.Name != "AlignedAlloc";
        Int128 bytes = isCounted ? (Int128)arguments[0].Bits * arguments[1].Bits : arguments[0].Bits;
        if (bytes < 0 || bytes > MostBytes)
            throw new UnsupportedException("the block is too large for this test");
        return machine.Allocator.NewBlock(Storage.NativeMemory, (long)bytes, 0, isZeroed: true);
    }
}
