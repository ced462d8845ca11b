using RgCheck.Explorer.Translation;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Interpreter;

/// <summary>Starting threads, and the accesses that models wait with.</summary>
static class ThreadNatives
{
    /// <summary>
    /// A thread is named for its parent and its place among that parent's children. Names go round after so many children
    /// or generations, so that a loop which keeps queueing work can come back to a state.
    /// </summary>
    const int NamesBeforeReuse = 4;

    const int LowestStartedNumber = 1 << 10;

    public static Dictionary<string, NativeMethod> All { get; } =
        new()
        {
            ["StartThread"] = StartThread,
            ["StartScenarioThread"] = StartScenarioThread,
            ["JoinScenarioThreads"] = JoinScenarioThreads,
            ["ThreadNumber"] = call => Value.Number(call.Machine.Identity.Number),
            ["SetBackground"] = SetBackground,
            ["Yield"] = Yield,
            ["Choose"] = call => call.Machine.Choose() is { } answer ? Value.Truth(answer) : null,
            ["TakeLock"] = call => Issue(call, AccessKind.Update, Strength.Acquire, AccessRole.TakesLock, call[1]),
            ["TryLock"] = call => Issue(call, AccessKind.Update, Strength.Acquire, AccessRole.TriesLock, call[1]),
            ["ReleaseLock"] = call => Issue(call, AccessKind.Write, Strength.Release, AccessRole.ReleasesLock, default),
            ["WaitForBits"] = call => Issue(call, AccessKind.Read, Strength.Volatile, AccessRole.WaitsForBits, call[1]),
            ["FenceAllThreads"] = FenceAllThreads,
            ["ForgetInitialization"] = ForgetInitialization,
        };

    static Value? Issue(NativeCall call, AccessKind kind, Strength strength, AccessRole role, Value value)
    {
        var access = new PendingAccess(kind, strength, default, Scalar.Int32)
        {
            Role = role,
            Value = value,
            Comparand = role == AccessRole.TriesLock ? default(Value) : null,
        };
        return call.Machine.Variables.Heap.Issue(Addresses.Checked(call[0]), access);
    }

    /// <summary>Its arguments are a method, the method's argument, and the thread's role.</summary>
    static Value? StartThread(NativeCall call)
    {
        Machine machine = call.Machine;
        if (!PrepareToStart(machine))
            return null;

        ObjectName[] ancestors = [.. Ancestors(machine.Identity.Name)];
        bool isTooDeep = ancestors.Length > NamesBeforeReuse + 1;
        ObjectName parent = isTooDeep ? ancestors[^2] : machine.Identity.Name;
        bool reusesName = isTooDeep || machine.Children >= NamesBeforeReuse || machine.Identity.HasReusedName;
        ObjectName name = NewName(machine, parent, machine.Children % NamesBeforeReuse);
        machine.Children = machine.Children + 1 == 2 * NamesBeforeReuse ? NamesBeforeReuse : machine.Children + 1;

        var identity = new ThreadIdentity(name, LowestStartedNumber + (int)(name.Hash >> 35), null, reusesName);
        ThreadSnapshot child = Start(
            machine,
            identity,
            (ThreadRole)call[2].Bits,
            call.World.Library.CodeOf((Method)call[0].Detail!),
            call[1]
        );
        machine.Log?.Add(new StartEvent(machine.Place, child));
        return NativeCall.Done;
    }

    /// <summary>Its arguments are the code, the scenario, the thread's number and its role.</summary>
    static Value? StartScenarioThread(NativeCall call)
    {
        Machine machine = call.Machine;
        if (!PrepareToStart(machine))
            return null;

        var code = (Code)call[0].Detail!;
        int number = (int)call[2].Bits;
        Start(
            machine,
            new(NewName(machine, machine.Identity.Name, number), number, code.Source.Name, false),
            (ThreadRole)call[3].Bits,
            code,
            call[1]
        );
        return NativeCall.Done;
    }

    /// <summary>A new thread sees all that its parent has done. False if the parent has to wait for that.</summary>
    static bool PrepareToStart(Machine machine)
    {
        machine.Sandbox?.Refuse();
        return machine.Trials is null && machine.Issuer.Drain();
    }

    static ObjectName NewName(Machine machine, ObjectName parent, int firstCopy) =>
        machine.Allocator.Claim(parent, new(Storage.Thread, null, Layout.HeaderSize), firstCopy).Name;

    /// <summary>The thread itself first, and the main thread last.</summary>
    static IEnumerable<ObjectName> Ancestors(ObjectName thread)
    {
        for (ObjectName? each = thread; each is not null; each = each.Creator)
            yield return each;
    }

    static ThreadSnapshot Start(Machine machine, ThreadIdentity identity, ThreadRole role, Code code, Value argument)
    {
        machine.Issuer.Publish(argument);
        machine.View.IsAlone = false;
        if (role != ThreadRole.Scenario)
            machine.World.Knowledge.Learn(Fact.StartsOtherThreads, null);

        var frame = new Frame(code, new Value[Math.Max(code.SlotCount, Code.FirstParameterSlot + 1)]);
        frame.Slots[Code.FirstParameterSlot] = argument.WithoutTaint();
        frame.Freeze(isCalling: false);
        // Threads that start each other for ever must let the others run between them.
        ThreadSnapshot child = new ThreadSnapshot(identity, role, [frame])
        {
            Status = identity.HasReusedName ? ThreadStatus.Spinning : ThreadStatus.Ready,
            Initialized = InheritedBy(machine),
        }.Sealed();
        machine.Started.Add(child);
        return child;
    }

    /// <summary>A type whose constructor starts the thread is not initialized yet.</summary>
    static ImmutableArray<ClrType> InheritedBy(Machine parent) =>
        parent.Initialized.RemoveAll(type => parent.Stack.Frames.Any(frame => frame.Code.Initializes == type));

    /// <summary>The search makes the thread ready again, with the answer true, once the scenario's threads have ended.</summary>
    static Value? JoinScenarioThreads(NativeCall call)
    {
        Machine machine = call.Machine;
        if (machine.Choice is not null)
            return machine.Choose() is true ? NativeCall.Done : null;

        if (machine.Issuer.Drain())
            machine.Status = ThreadStatus.Joining;

        return null;
    }

    static Value? SetBackground(NativeCall call)
    {
        if (call.Machine.Role is ThreadRole.Foreground or ThreadRole.Background)
            call.Machine.Role = call[0].IsZero ? ThreadRole.Foreground : ThreadRole.Background;

        return NativeCall.Done;
    }

    static Value? Yield(NativeCall call)
    {
        call.Machine.Traits |= StepTraits.Loops;
        return NativeCall.Done;
    }

    static Value? FenceAllThreads(NativeCall call)
    {
        call.Machine.Issuer.FenceAllThreads();
        return NativeCall.Done;
    }

    static Value? ForgetInitialization(NativeCall call)
    {
        call.Machine.Initialized = call.Machine.Initialized.Remove(call.Type(0));
        return NativeCall.Done;
    }
}
