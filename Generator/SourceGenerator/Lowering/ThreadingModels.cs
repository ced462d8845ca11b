using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Atomic accesses, barriers and ways to wait. Waiting orders nothing.</summary>
static class ThreadingModels
{
    public static Dictionary<string, Model> All { get; } =
        new()
        {
            ["System.Threading.Volatile.Read"] = Read,
            ["System.Threading.Volatile.Write"] = call =>
                call.Emit(new Store(call.About, call.Location, call.Values[1], Strength.Volatile)),
            ["System.Threading.Volatile.ReadBarrier"] = call => Fence(call, BarrierKind.ReadBarrier),
            ["System.Threading.Volatile.WriteBarrier"] = call => Fence(call, BarrierKind.WriteBarrier),
            ["System.Threading.Interlocked.MemoryBarrier"] = call => Fence(call, BarrierKind.FullFence),
            ["System.Threading.Interlocked.MemoryBarrierProcessWide"] = call => Fence(call, BarrierKind.FullFence),
            ["System.Threading.Thread.MemoryBarrier"] = call => Fence(call, BarrierKind.FullFence),
            ["System.Threading.Interlocked.Exchange"] = call => Update(call, call.Values[1]),
            ["System.Threading.Interlocked.CompareExchange"] = call =>
                Update(call, call.Values[1], comparand: call.Values[2]),
            ["System.Threading.Interlocked.And"] = call => Update(call, call.Values[1], Operator.And),
            ["System.Threading.Interlocked.Or"] = call => Update(call, call.Values[1], Operator.Or),
            ["System.Threading.Interlocked.Read"] = call =>
                Add(call, Operator.Add, Emitter.Number(call.Location.Type, 0)),
            ["System.Threading.Interlocked.Add"] = call => Add(call, Operator.Add, call.Values[1]),
            ["System.Threading.Interlocked.Increment"] = call =>
                Add(call, Operator.Add, Emitter.Number(call.Location.Type, 1)),
            ["System.Threading.Interlocked.Decrement"] = call =>
                Add(call, Operator.Subtract, Emitter.Number(call.Location.Type, 1)),
            ["System.Threading.Thread.SpinWait"] = call => call.Harmless(),
            ["System.Threading.Thread.Yield"] = call => call.Harmless(),
            ["System.Threading.Thread.Sleep"] = Sleep,
            ["System.Threading.Thread.GetCurrentProcessorId"] = call => call.AtLeast(0),
            ["System.Threading.Thread.CurrentThread"] = call => call.Result(new NewObject()),
            ["System.Threading.Thread.ManagedThreadId"] = ThreadId,
            ["System.Environment.CurrentManagedThreadId"] = ThreadId,
            ["System.Threading.CancellationToken.IsCancellationRequested"] = Observe,
            ["System.Threading.CancellationToken.ThrowIfCancellationRequested"] = Cancel,
            ["System.Threading.SpinWait.SpinOnce"] = Spin,
            ["System.Threading.SpinWait.Reset"] = Spin,
            ["System.Threading.SpinWait.Count"] = Observe,
            ["System.Threading.SpinWait.NextSpinWillYield"] = Observe,
            ["System.Runtime.Intrinsics.X86.X86Base.Pause"] = call => call.Harmless(),
            ["System.Runtime.Intrinsics.X86.X86Base.IsSupported"] = call => call.Harmless(),
            ["System.Runtime.Intrinsics.Arm.ArmBase.Yield"] = call => call.Harmless(),
            ["System.Runtime.Intrinsics.Arm.ArmBase.IsSupported"] = call => call.Harmless(),
        };

    static Operand? Fence(LibraryCall call, BarrierKind kind) => call.Emit(new Fence(call.Origin, kind));

    static Operand? Read(LibraryCall call)
    {
        Local value = call.Emitter.Temporary(call.Source, call.Location.Type);
        return call.Emit(new Load(call.About, value, call.Location, Strength.Volatile), value);
    }

    public static Local Update(
        LibraryCall call,
        Operand value,
        Operator? op = null,
        Operand? comparand = null,
        Strength strength = Strength.Volatile
    )
    {
        Local old = call.Emitter.Temporary(call.Source, call.Location.Type);
        call.Emit(new Update(call.About, old, call.Location, value, op, comparand, strength));
        return old;
    }

    static Local Add(LibraryCall call, Operator op, Operand amount) =>
        call.Result(new Binary(op, Update(call, amount, op), amount));

    // Both Sleep and SpinOnce take a count that may be -1 and no less.
    static Operand? Wait(LibraryCall call) =>
        call.Values is [var count]
            ? call.Emit(
                new Demand(
                    call.Origin,
                    call.Test(
                        Operator.AtMost,
                        count is { Type: IntegerType } ? Emitter.Number(count.Type, -1) : count,
                        count
                    ),
                    $"the argument of '{call.Origin.Text}' may be less than -1"
                )
            )
            : null;

    static Operand? Sleep(LibraryCall call)
    {
        Wait(call);
        return call.Emit(
            new Sleep(
                call.Origin,
                call.Values[0] is { Type: IntegerType } time
                    ? call.Test(Operator.Less, time, Emitter.Number(time.Type, 0))
                    : Emitter.Truth(true)
            )
        );
    }

    static Operand? Spin(LibraryCall call)
    {
        if (call.Instance is { } instance && call.Emitter.PlaceOf(instance) is { IsReadOnly: false } spinner)
            call.Emitter.Write(spinner, call.Emitter.Compute(call.Source, spinner.Place.Type, new Arbitrary()));
        return Wait(call);
    }

    static Local ThreadId(LibraryCall call) =>
        call.Instance
            is null
                or IPropertyReferenceOperation { Property: { Name: "CurrentThread", ContainingType.Name: "Thread" } }
            ? call.Result(new ManagedThreadId())
            : throw NotModelledException.For(call.Source, "the id of another thread");

    static Operand? Cancel(LibraryCall call)
    {
        call.Receiver();
        return call.ThrowIf(call.Emitter.Compute(call.Source, DataType.Bool, new Arbitrary()));
    }

    static Operand? Observe(LibraryCall call)
    {
        call.Receiver();
        return call.Harmless();
    }
}
