using Microsoft.CodeAnalysis;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Tokens and their lists, <c>Processors</c>, and condition variables.</summary>
static class KernelModels
{
    public static Dictionary<string, Model> All { get; } =
        new()
        {
            ["RgCheck.Spec.Owns"] = call => call.Result(new TokenQuery(TokenQuestion.Owns, call.Values[0])),
            ["RgCheck.Spec.ListOf"] = call => call.Result(new TokenQuery(TokenQuestion.ListOf, call.Values[0])),
            ["RgCheck.Spec.Members"] = call => call.Result(new TokenQuery(TokenQuestion.Members, call.Values[0])),
            ["RgCheck.Spec.StartList"] = call =>
                call.Emit(new ListOperation(call.About, ListAction.StartList, call.Values[0])),
            ["RgCheck.Spec.Link"] = call =>
                call.Emit(new ListOperation(call.About, ListAction.Link, call.Values[0], call.Values[1])),
            ["RgCheck.Spec.Unlink"] = call =>
                call.Emit(new ListOperation(call.About, ListAction.Unlink, call.Values[0])),
            ["RgCheck.Processors..ctor"] = Create,
            ["RgCheck.Processors.Count"] = call => call.Result(new LockCapacity(Present(call))),
            ["RgCheck.Processors.Current"] = call => Operate(call, CpuAction.Current, Present(call)),
            ["RgCheck.Processors.DisablePreemption"] = call =>
                Operate(call, CpuAction.DisablePreemption, Present(call)),
            ["RgCheck.Processors.EnablePreemption"] = call => Operate(call, CpuAction.EnablePreemption, Present(call)),
            ["RgCheck.ConditionVariable..ctor"] = call => call.Harmless(),
            ["RgCheck.ConditionVariable.Wait"] = Wait,
            ["RgCheck.ConditionVariable.Signal"] = call =>
                call.Emit(new Signal(call.Origin, Present(call), WakesAll: false)),
            ["RgCheck.ConditionVariable.Broadcast"] = call =>
                call.Emit(new Signal(call.Origin, Present(call), WakesAll: true)),
        };

    static Operand Present(LibraryCall call)
    {
        Operand receiver = call.Receiver();
        Origin origin = call.Emitter.At(call.Instance!);
        call.Emit(
            new Demand(
                origin,
                call.Emitter.Not(call.Source, call.Emitter.IsNull(call.Source, receiver, null)),
                $"'{origin.Text}' may be null"
            )
        );
        return receiver;
    }

    static Local Operate(LibraryCall call, CpuAction action, Operand cpus, Operand? count = null)
    {
        Local cpu = call.Emitter.Temporary(call.Source, DataType.Index);
        call.Emit(new CpuOperation(call.Origin, cpu, action, cpus, count));
        return cpu;
    }

    static Local Create(LibraryCall call)
    {
        call.ThrowIf(call.Test(Operator.AtMost, call.Values[0], Emitter.Number(DataType.Index, 0)));
        Local cpus = call.Result(new NewObject(IsDistinct: true));
        Operate(call, CpuAction.Create, cpus, call.Values[0]);
        return cpus;
    }

    // The proof does not count on a signal, so it covers a waiter that wakes for no reason.
    static Operand? Wait(LibraryCall call)
    {
        Operand condition = Present(call);
        IOperation gate = Conversions.Unboxed(call.Argument(0));
        return call.Emit(
            new LockOperation(
                call.Emitter.At(call.Source.Syntax, gate.Syntax),
                LockKind.Contract,
                LockAction.Wait,
                call.Values[0],
                call.Values[1],
                Annotations.ModelOf(call.Emitter.SymbolOf(gate.Type))
            )
            {
                Promise = Promises.ForClients(call.Emitter.SymbolOf(gate.Type)),
                Condition = condition,
            }
        );
    }
}
