using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.Tests.Lowering.Traces;
using Barrier = RgCheck.Tests.Lowering.Traces.Barrier;

namespace RgCheck.Tests.Lowering.Modelled;

/// <summary>
/// Holds a run of the model to a trace. Each shared access must be the trace's next step, and a read gives what the
/// compiled code has read. The one freedom is that either side may have a plain read whose value it does not use.
/// </summary>
/// <param name="deviations">The choices, by their ordinals, at which this run does not take the usual answer.</param>
sealed class Follower(Trace trace, IReadOnlyList<int> deviations)
{
    readonly Dictionary<SharedObject, Storage> storages = [];
    int position;

    /// <summary>Whether there is no other thread. Nothing is shared then, and the trace has only an ending.</summary>
    public bool IsAlone { get; init; }

    /// <summary>For each choice so far, how many steps came before it.</summary>
    public List<int> Choices { get; } = [];

    public OutcomeException Differs(string reason) => new(Verdict.Differs, $"at step {position}, {reason}", position);

    public OutcomeException Stops(Verdict verdict, string reason) => new(verdict, reason, position);

    /// <summary>For what the model leaves open. The usual answer is false.</summary>
    public bool Choose()
    {
        Choices.Add(position);
        return deviations.Contains(Choices.Count - 1);
    }

    /// <summary>The value, for a use that decides something.</summary>
    public static Value Used(Value value) =>
        value is Unread unread
            ? throw new OutcomeException(
                Verdict.Differs,
                $"before step {unread.Position}, only the model reads {unread.Location}, and it uses the value",
                unread.Position
            )
            : value;

    /// <summary>The fields of a struct are read in any order.</summary>
    public Value Read(string location, Strength strength, DataType type)
    {
        Strength compiled = AsCompiled(strength);
        Dictionary<string, Datum> found = [];
        HashSet<string> wanted = [.. Value.Default(type).Scalars(type).Select(scalar => location + scalar.Path)];
        while (wanted.Count > 0)
        {
            int at = Find(step => step is Read read && read.Strength == compiled && wanted.Contains(read.Location));
            if (compiled == Strength.Plain && (at < 0 || Choose()))
                break;

            Read step = Take<Read>(at, $"reads {location} ({strength})");
            wanted.Remove(step.Location);
            found[step.Location] = step.Value;
        }

        return Value.Build(type, (path, part) =>
            found.TryGetValue(location + path, out Datum? datum)
                ? Import(datum, part)
                : new Unread(location + path, position)
        );
    }

    public void Write(string location, Strength strength, DataType type, Value value)
    {
        int at = Find(step =>
            step is Write write && write.Location == location && write.Strength == AsCompiled(strength)
        );
        Match(value, type, Take<Write>(at, $"writes {location} ({strength})").Value, location);
    }

    /// <summary>Gives the old value.</summary>
    public Value Update(string location, Strength strength, DataType type, Func<Value, Value> change)
    {
        int at = Find(step =>
            step is AtomicUpdate update && update.Location == location && update.Strength == strength
        );
        AtomicUpdate step = Take<AtomicUpdate>(at, $"updates {location} ({strength})");
        Value old = Import(step.Old, type);
        Match(change(old), type, step.New, location);
        return old;
    }

    public void Fence(BarrierKind kind)
    {
        if (!IsAlone)
            Take<Barrier>(Find(step => step == new Barrier(kind)), $"has a {kind}");
    }

    /// <summary>Gives the result.</summary>
    /// <param name="names">What the compiled code may call it.</param>
    public Datum Call(Value? gate, params string[] names)
    {
        if (IsAlone)
            return new Unnamed();

        int at = Find(step => step is ContractCall call && names.Contains(call.Name.Split('.')[^1]));
        ContractCall step = Take<ContractCall>(at, $"calls {names[0]}");
        if (gate is not null && step.Gate is not null)
            Match(gate, new ObjectType("lock"), step.Gate, "the lock");
        return step.Result;
    }

    /// <summary>The model's run ends in this way.</summary>
    public OutcomeException End(Ending ending, Value? result = null, DataType? type = null)
    {
        StopIfCut();
        bool endsAlike = trace.Ending == ending && trace.Steps.Skip(position).All(IsIdle);

        // Where an operand has a switch, the compiler puts some checks off. To check too early can only fail a proof.
        if (!endsAlike && ending == Ending.Faults && trace.Ending != Ending.Returns)
            return Stops(Verdict.AgreesInPart, "the model faults before the IL does");
        if (!endsAlike)
            return new(Verdict.Differs, $"at step {position}, the model ends ({ending})", position)
            {
                IsExtraFault = ending == Ending.Faults,
            };
        if (result is null || type is null)
            return Stops(Verdict.Agrees, "");

        var scalars = result.Scalars(type);
        if (scalars.Count != trace.Result.Length)
            return Stops(Verdict.AgreesInPart, "the result has ghost fields");
        foreach (((string path, DataType part, Value value), Datum expected) in scalars.Zip(trace.Result))
            Match(value, part, expected, "the result" + path);
        return Stops(Verdict.Agrees, "");
    }

    /// <summary>Ends the run if the trace has been followed to where it was cut off.</summary>
    public void StopIfCut()
    {
        if (trace.Ending is Ending.IsCut or Ending.IsLost && trace.Steps.Skip(position).All(IsIdle))
            throw Stops(trace.Ending == Ending.IsCut ? Verdict.Agrees : Verdict.AgreesInPart, "the IL is not run on");
    }

    /// <summary>The model's value for a scalar of the trace.</summary>
    public Value Import(Datum datum, DataType type)
    {
        switch (datum)
        {
            case Bits bits:
                return type is IntegerType integer ? Integers.Wrap(bits.Value, integer) : new Number(bits.Value);
            case Reference reference:
                return new Instance(StorageOf(reference.Target));
            case Address { Index: int index, StartsElement: true } address when TargetOf(type) is { } target:
                return new Variable(StorageOf(address.Target), (long)index, target, []);
            default:
                return new Open(IsNotNull: datum is Address);
        }
    }

    static DataType? TargetOf(DataType type) => (type as ByRefType)?.Target ?? (type as PointerType)?.Heap?.Cell;

    static Strength AsCompiled(Strength strength) => strength == Strength.Upgradable ? Strength.Plain : strength;

    static bool IsIdle(Step step) => step is Read { IsIdle: true };

    /// <summary>The position of the next step if it is as wanted, with idle reads passed over; else -1.</summary>
    int Find(Predicate<Step> isWanted)
    {
        StopIfCut();
        for (int at = position; at < trace.Steps.Length; at++)
        {
            Step step = trace.Steps[at];
            if (isWanted(step) && !(IsIdle(step) && Choose()))
                return at;
            if (!IsIdle(step))
                break;
        }
        return -1;
    }

    T Take<T>(int at, string what)
        where T : Step
    {
        if (at < 0)
            throw Differs($"the model {what}");
        position = at + 1;
        return (T)trace.Steps[at];
    }

    Storage StorageOf(SharedObject shared)
    {
        if (!storages.TryGetValue(shared, out Storage? storage))
        {
            storage = new() { Shared = shared, Length = shared.Length };
            storages[shared] = storage;
        }
        return storage;
    }

    void Match(Value value, DataType type, Datum expected, string what)
    {
        bool matches = (Used(value), expected) switch
        {
            (Open open, _) => !open.IsNotNull || expected != new Bits(0),
            (_, Unnamed) => true,
            (Number number, Bits) => number == Import(expected, type),
            (Instance instance, Reference reference) => Publish(instance.Storage, reference.Target),
            (Variable variable, Address address) => PointsAt(variable, address),
            _ => false,
        };
        if (!matches)
            throw Differs($"the model has {value} for {what}, and not {expected}");
    }

    bool PointsAt(Variable variable, Address address)
    {
        bool isStatic = variable.Key is Field { IsStatic: true };
        if (!isStatic && !Publish(variable.Storage, address.Target))
            return false;
        string scalar = address.Target.LocationOf(address.Index, address.Path);
        return $"{scalar}.".StartsWith($"{ModelMemory.LocationOf(variable)}.", StringComparison.Ordinal);
    }

    /// <summary>Whether the storage is that object. If it was private, it must hold what the object did.</summary>
    bool Publish(Storage storage, SharedObject shared)
    {
        if (!storage.IsDistinct)
            return shared.Length == 0;
        if (storage.Shared is not null)
            return storage.Shared == shared;
        if (!shared.IsPublished || storage.Length != shared.Length || !storages.TryAdd(shared, storage))
            return false;

        storage.Shared = shared;
        var unwritten = new Dictionary<string, Datum>(shared.Contents);
        foreach ((object key, (DataType type, Value content)) in storage.Cells)
        {
            string variable = ModelMemory.LocationOf(new(storage, key, type, []));
            foreach ((string path, DataType part, Value value) in content.Scalars(type))
            {
                if (unwritten.Remove(variable + path, out Datum? expected))
                    Match(value, part, expected, variable + path);
            }
        }
        return !storage.StartsAsDefault || unwritten.Values.All(datum => datum == new Bits(0));
    }
}
