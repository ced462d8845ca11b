using RgCheck.Explorer.Translation;

namespace RgCheck.Explorer.Interpreter;

/// <summary>
/// The static constructors that have run ahead of time. One that writes only its own fields and new objects, and reads
/// nothing else that can change, gives the same result whenever it runs. So it is run once, in a sandbox, and what it
/// made is there from the start in every execution. That keeps it out of the states, and out of the steps.
/// </summary>
sealed class StaticImage(World world)
{
    const int MostOperations = 20_000_000;

    readonly ConcurrentDictionary<ClrType, bool> outcomes = new();
    readonly HashSet<ClrType> running = [];

    public bool IsInitializedAhead(ClrType type)
    {
        if (outcomes.TryGetValue(type, out bool isPure))
            return isPure;

        lock (running)
        {
            if (outcomes.TryGetValue(type, out isPure))
                return isPure;

            // Constructors that need each other give a result that depends on which starts, so all of them are impure.
            if (!running.Add(type))
                return false;

            try
            {
                isPure =
                    type.StaticConstructor is not { } constructor || TryRun(type, world.Library.CodeOf(constructor));
                outcomes[type] = isPure;
                return isPure;
            }
            finally
            {
                running.Remove(type);
            }
        }
    }

    static void Keep(Memory result)
    {
        foreach (Page page in result.Pages)
        {
            page.Name.InitialPages ??= [];
            page.Name.InitialPages[page.Number] = page.Words;
        }
    }

    bool TryRun(ClrType type, Code constructor)
    {
        ObjectName statics = world.Names.Statics(type, null);
        var frame = new Frame(constructor, new Value[constructor.SlotCount]);
        var thread = new ThreadSnapshot(new(statics, 1, null, false), ThreadRole.Main, [frame])
        {
            IsAlone = true,
            Initialized = [type],
        };
        var machine = new Machine(world, Setup.AsWritten(MemoryRules.Sequential), new(Memory.Empty), thread)
        {
            Sandbox = new(statics),
        };
        try
        {
            do
            {
                world.Cancellation.ThrowIfCancellationRequested();
                new OpLoop(machine).Run();
            } while (
                !machine.Stack.IsEmpty && machine.Status == ThreadStatus.Spinning && machine.Operations < MostOperations
            );
        }
        catch (Exception stopped) when (stopped is ImpureException or FailureException)
        {
            return false;
        }

        if (!machine.Stack.IsEmpty)
            return false;

        Keep(
            Memory.Empty.With([.. machine.View.Memory.Writes([]).Where(write => machine.Sandbox.Owns(write.Cell.Name))])
        );
        return true;
    }
}

/// <summary>Stops a static constructor that is run ahead of time, once it does anything that could depend on when it runs.</summary>
sealed class Sandbox(ObjectName statics)
{
    public bool Owns(ObjectName name) => name == statics || name.Creator == statics;

    public void Check(Location location, bool writes)
    {
        if (!Owns(location.Name) && (writes || !NeverChanges(location)))
            Refuse();
    }

    [System.Diagnostics.CodeAnalysis.DoesNotReturn]
    public void Refuse() => throw new ImpureException(statics);

    static bool NeverChanges(Location location)
    {
        if (location.IsInAnnex)
            return false;

        ClrType? type = location.Name.Type;
        return location.Name.Shape.Storage == Storage.Constant
            || type == type?.Types.String
            || type is { IsDelegate: true }
            || location.Field() is { IsReadOnly: true };
    }
}

sealed class ImpureException(ObjectName statics) : Exception($"The static constructor of {statics.Type} is impure.");
