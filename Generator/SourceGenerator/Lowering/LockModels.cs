using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Monitors, <c>System.Threading.Lock</c>, and calls of an <c>ILock</c>, which never look at its code.</summary>
static class LockModels
{
    public static Dictionary<string, Model> All { get; } =
        new()
        {
            ["System.Threading.Monitor.Enter"] = Enter,
            ["System.Threading.Monitor.TryEnter"] = TryEnter,
            ["System.Threading.Monitor.Exit"] = call => Operate(call, LockAction.Exit),
            ["System.Threading.Monitor.Wait"] = Wait,
            ["System.Threading.Monitor.Pulse"] = call => Operate(call, LockAction.Pulse),
            ["System.Threading.Monitor.PulseAll"] = call => Operate(call, LockAction.PulseAll),
            ["System.Threading.Monitor.IsEntered"] = IsHeld,
            ["System.Threading.Lock..ctor"] = call => call.Harmless(),
            ["System.Threading.Lock.Enter"] = call => Operate(call, LockAction.Enter),
            ["System.Threading.Lock.TryEnter"] = TryEnter,
            ["System.Threading.Lock.Exit"] = call => Operate(call, LockAction.Exit),
            ["System.Threading.Lock.IsHeldByCurrentThread"] = IsHeld,
            ["System.Threading.Lock.EnterScope"] = EnterScope,
            ["System.Threading.Scope.Dispose"] = EndScope,
        };

    /// <summary>Whether the operation uses a member of a lock other than the one whose code this is.</summary>
    public static bool IsOfContract(Emitter emitter, IOperation? instance) =>
        instance is not null
        && !Targets.IsThis(emitter, Conversions.Unboxed(instance))
        && LockTypes.Contract(emitter.SymbolOf(instance.Type)) is not null;

    public static Operand? CallContract(Emitter emitter, IInvocationOperation call)
    {
        LockAction role = LockTypes.RoleOf(call.TargetMethod) ?? throw OutsideContract(call);
        IOperation instance = Conversions.Unboxed(call.Instance!);
        Operand gate = emitter.Value(instance);
        emitter.Emit(
            new LockOperation(
                emitter.At(call.Syntax, instance.Syntax),
                LockKind.Contract,
                role,
                gate,
                emitter.Evaluate(call.Arguments).FirstOrDefault(),
                Annotations.ModelOf(emitter.SymbolOf(instance.Type)!)
            )
            {
                Promise = Promises.ForClients(emitter.SymbolOf(instance.Type)),
            }
        );
        return null;
    }

    public static Operand ReadContract(Emitter emitter, IPropertyReferenceOperation property)
    {
        Operand gate = LockTypes.Implements(property.Property, "Threads")
            ? emitter.Value(property.Instance!)
            : throw OutsideContract(property);
        emitter.Emit(
            new Demand(
                emitter.At(property),
                emitter.Not(property, emitter.IsNull(property, gate, property.Instance?.Type)),
                $"'{Excerpt.Of(property.Syntax)}' may go through a null reference"
            )
        );
        return emitter.Compute(property, DataType.Index, new LockCapacity(gate));
    }

    static NotModelledException OutsideContract(IOperation use) =>
        NotModelledException.For(use, "a member of a lock other than Enter, Exit and Threads");

    static LockKind KindOf(LibraryCall call) => call.Instance is null ? LockKind.Monitor : LockKind.Lock;

    static Operand Gate(LibraryCall call) => call.Instance is null ? call.Values[0] : call.Receiver();

    static LockOperation Operation(LibraryCall call, LockAction action, Operand gate) =>
        new(
            call.Emitter.At(call.Source.Syntax, (call.Instance ?? call.Argument(0)).Syntax),
            KindOf(call),
            action,
            gate
        );

    static Operand? Operate(LibraryCall call, LockAction action) => call.Emit(Operation(call, action, Gate(call)));

    static Local IsHeld(LibraryCall call) => call.Result(new IsHeld(Gate(call), KindOf(call), true));

    static Operand? Enter(LibraryCall call) => Acquire(call, Gate(call), Emitter.Truth(true), isTimed: false);

    static Operand? TryEnter(LibraryCall call)
    {
        Operand gate = Gate(call);
        CheckArguments(call, gate);
        return Acquire(call, gate, call.Emitter.Compute(call.Source, DataType.Bool, new Arbitrary()), isTimed: true);
    }

    static Operand? Acquire(LibraryCall call, Operand gate, Operand succeeds, bool isTimed)
    {
        Emitter emitter = call.Emitter;
        PlaceTarget? taken = call.Values.LastOrDefault() is { Type: ByRefType } flag
            ? new(call.Source, new IndirectPlace(flag, DataType.Bool))
            : null;
        if (taken is not null && !call.Source.IsImplicit)
            emitter.Emit(
                new Demand(
                    call.Origin,
                    emitter.Not(call.Source, emitter.Read(taken)),
                    $"the flag passed to '{call.Origin.Text}' may already be true"
                )
            );
        emitter.When(call.Source, succeeds, () => Emit(call, Operation(call, LockAction.Enter, gate), isTimed));
        if (taken is not null)
            emitter.Write(taken, succeeds);
        return succeeds;
    }

    static Local Wait(LibraryCall call)
    {
        CheckArguments(call, call.Values[0]);
        Emit(call, Operation(call, LockAction.Wait, Gate(call)), isTimed: call.Values.Length > 1);
        return call.Result(new Arbitrary());
    }

    // A timeout of -1 never expires.
    static void Emit(LibraryCall call, LockOperation operation, bool isTimed)
    {
        Operand? timeout = call
            .Values.Skip(call.Instance is null ? 1 : 0)
            .FirstOrDefault(value => value.Type is not (ByRefType or BoolType));
        if (!isTimed || timeout is null or Constant or { Type: not IntegerType })
        {
            call.Emit(operation with { GivesUp = isTimed && timeout is null or Constant { Value.Sign: >= 0 } });
            return;
        }

        Local isEndless = call.Test(Operator.Less, timeout, Emitter.Number(timeout.Type, 0));
        call.Emitter.When(call.Source, isEndless, () => call.Emit(operation));
        call.Emitter.When(call.Source, call.Emitter.Not(call.Source, isEndless), () =>
            call.Emit(operation with { GivesUp = true })
        );
    }

    static void CheckArguments(LibraryCall call, Operand gate)
    {
        call.Emit(
            new Demand(
                call.Origin,
                call.Emitter.Not(call.Source, call.Emitter.Compute(call.Source, DataType.Bool, new IsNull(gate))),
                $"'{call.Origin.Text}' may go through a null reference"
            )
        );
        if (call.Values.Any(value => value.Type is OpaqueType))
            call.ThrowIf(call.Emitter.Compute(call.Source, DataType.Bool, new Arbitrary()));
        foreach (Operand timeout in call.Values.Where(value => value.Type is IntegerType))
            call.Emit(
                new Demand(
                    call.Origin,
                    call.Test(Operator.AtMost, Emitter.Number(timeout.Type, -1), timeout),
                    $"the timeout in '{call.Origin.Text}' may be less than -1"
                )
            );
    }

    // A scope is modelled as its lock, and as null once it is disposed.
    static Operand? EnterScope(LibraryCall call)
    {
        Operand gate = call.Receiver();
        return call.Emit(Operation(call, LockAction.Enter, gate), gate);
    }

    static Operand? EndScope(LibraryCall call)
    {
        Emitter emitter = call.Emitter;
        PlaceTarget scope = emitter.PlaceOf(call.Instance!);
        Operand gate = emitter.Read(scope);
        emitter.When(
            call.Source,
            emitter.Not(call.Source, emitter.Compute(call.Source, DataType.Bool, new IsNull(gate))),
            () => emitter.Emit(Operation(call, LockAction.Exit, gate))
        );
        if (!scope.IsReadOnly)
            emitter.Write(scope, new DefaultValue(gate.Type));
        return null;
    }
}
