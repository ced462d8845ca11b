using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>
/// A client that is generated for a verified type. Each thread keeps making any call whose precondition holds, with
/// small arguments. Ghost code runs, and the specification is checked as the proof would. An execution that the
/// explorer cannot follow is dropped, so each failure that it finds is real.
/// </summary>
sealed class Client
{
    /// <summary>What the presence cell of an object holds once other threads may reach it.</summary>
    public static readonly Value Published = Value.Number(2);

    readonly CheckedType type;
    readonly Field self;
    readonly List<(Method Method, Arguments Arguments)> constructions,
        calls;

    /// <param name="seeksHang">Whether to look for starvation and deadlock too.</param>
    public Client(CheckedType type, int threads, bool seeksHang)
    {
        (this.type, Threads, Contracts, SeeksHang) = (type, threads, new(type), seeksHang);
        self = new(
            type.FullName,
            "this",
            type.IsStruct
                ? new StructType(type.Name, [.. type.Fields.Where(field => !field.IsStatic)])
                : new ObjectType(type.Name),
            type.Span
        );
        List<(Method, Arguments)> Each(IEnumerable<Method> methods, bool constructs) =>
            [
                .. from method in methods
                from arguments in Arguments.For(method, threads, constructs)
                select (method, arguments),
            ];
        constructions = Each(
            type.Constructors.IsEmpty ? [type.StaticConstructor!] : type.Constructors,
            constructs: true
        );
        calls = Each(type.Methods.Where(method => method is { IsEntry: true, IsTeardown: false }), constructs: false);
    }

    public int Threads { get; }

    public Contracts Contracts { get; }

    /// <summary>Why an execution was dropped, if one was.</summary>
    public string? Dropped { get; private set; }

    public static string NameOf(int thread) =>
        thread == 0 ? "the client" : FormattableString.Invariant($"thread {thread - 1}");

    /// <summary>Whether fair loops are looked for, which needs every step to be kept.</summary>
    public bool SeeksHang { get; }

    /// <summary>Thread 0 only constructs the instance.</summary>
    public State Start(Contents contents) =>
        new(
            new(contents, [], default),
            [.. Enumerable.Range(0, Threads + 1).Select(_ => new ThreadState([], [], []) { Status = Status.Waiting })],
            Phase.Constructing
        );

    // A client does not send partners, so it cannot fault a method that counts on them. With no promise at all, it looks for a deadlock.
    public Promise PromiseOf(Procedure procedure) =>
        type.Methods.Any(method => method.Partner is not null) ? Promise.None
        : type.Methods.All(method => method.Procedure.Promise == Promise.None) ? Promise.DeadlockFree
        : procedure.Promise;

    /// <summary>The threads, as bits, that are between calls and must make another.</summary>
    public int Due(Session session, MemoryRules model, State state) =>
        Enumerable
            .Range(1, Threads)
            .Where(thread =>
                state.Phase == Phase.Running
                && state.Threads[thread].Frames.Count == 0
                && type.Methods.Any(method => method.IsObligation && IsDue(new(session, model, state), thread, method))
            )
            .Sum(thread => 1 << thread);

    public bool MeetsObligation(Move move) => move.Entry >= 0 || calls[move.Option].Method.IsObligation;

    /// <summary>The receiver of every call.</summary>
    public Value Instance(Machine machine) =>
        machine.Objects.FieldCell(Objects.Statics, self) is var cell && type.IsStruct
            ? new(ValueKind.Address, cell)
            : machine.Peek(cell);

    /// <summary>The moves that start some code.</summary>
    public IEnumerable<Move> Starts(State state) =>
        state.Phase == Phase.Constructing
            ? constructions.Select((_, option) => new Move(0, -1, option))
            : from thread in Enumerable.Range(1, Threads)
            where state.Threads[thread].Frames.Count == 0
            from option in Enumerable.Range(0, calls.Count)
            select new Move((short)thread, -1, option);

    /// <summary>Null if the move is not one that the client can make.</summary>
    public State? Make(Machine machine, Move move)
    {
        try
        {
            return Step(machine, move) ? machine.State : null;
        }
        catch (FailureException failure) when (failure.Rule < Rule.Precondition)
        {
            Dropped ??= failure.Rule == Rule.Assumed ? null : failure.Message;
            return null;
        }
    }

    /// <summary>Whether the access is a step: the cell can change, and other threads can reach it.</summary>
    public bool IsShared(Machine machine, Entry access)
    {
        foreach (int reached in access.Value.Reaches().Where(reached => !Objects.IsPermanent(reached)))
            machine.Poke(Objects.Presence(reached), Published);
        Field? field = machine.Objects.FieldAt(access.Cell);
        if (field is { IsStatic: true } && field.Owner != type.FullName)
            throw new FailureException(Rule.Unsupported, $"'{field.Name}' belongs to another type");
        int owner = Objects.OwnerOf(access.Cell);
        return field is not { IsReadOnly: true }
            && (owner == Objects.Statics || machine.Peek(Objects.Presence(owner)) == Published);
    }

    bool IsDue(Machine machine, int thread, Method method)
    {
        machine.Select(thread);
        return Contracts.Admits(
            machine,
            method,
            [
                .. method.Procedure.Body.Parameters.Select(
                    (_, i) => i > 0 || method.IsStatic ? Value.Number(thread - 1) : Instance(machine)
                ),
            ]
        );
    }

    bool Step(Machine machine, Move move)
    {
        Memory before = machine.Memory;
        machine.Select(move.Thread);
        ThreadState thread = machine.Thread;
        Origin? origin =
            move.Entry >= 0 ? thread.Pending[move.Entry].Origin
            : thread.Frames.Count > 0 ? machine.Origin
            : null;
        if (move.Entry >= 0)
            Contracts.CheckGuards(machine, thread.Pending[move.Entry]);
        else if (
            origin is null
            && !(
                move.Thread == 0 ? Construct(machine, move.Option) : Begin(machine, calls[move.Option], isAlone: false)
            )
        )
            return false;
        SourceSpan blamed = (origin ?? machine.Origin).Statement;
        try
        {
            machine.Take(origin is null ? move with { Option = -1 } : move);
        }
        catch (AbandonedException) when (move.Thread != 0)
        {
            while (machine.Thread.Frames.Count > 0)
                machine.Pop();
        }
        catch (AbandonedException)
        {
            return false;
        }
        if (move.Thread == 0 && machine.Thread.Frames.Count == 0)
        {
            machine.Phase = Phase.Running;
            foreach (
                long cell in machine
                    .Memory.Cells.Select(content => content.Cell)
                    .Where(cell => cell == Objects.Presence(Objects.OwnerOf(cell)))
            )
                machine.Poke(cell, Published);
        }
        if (
            machine.Phase == Phase.Running
            && !machine.Model.IsWeak
            && machine.Thread.Status is not (Status.Choosing or Status.ChoosingInALoop)
            && machine.Memory.Print != before.Print
        )
            Contracts.CheckStep(machine, move.Thread == 0 ? null : before, blamed);
        return true;
    }

    bool Construct(Machine machine, int option)
    {
        if (!type.IsStruct)
            machine.Poke(
                machine.Objects.FieldCell(Objects.Statics, self),
                new(ValueKind.Object, machine.Allocate(self, new()))
            );
        if (!Begin(machine, constructions[option], isAlone: true))
            return false;
        if (!type.Constructors.IsEmpty)
            machine.Call(machine.Session.Codes[type.StaticConstructor!.Procedure], [], [], isAlone: true);
        return true;
    }

    bool Begin(Machine machine, (Method Method, Arguments Arguments) call, bool isAlone)
    {
        Procedure procedure = call.Method.Procedure;
        Value[] values = call.Arguments.Make(machine),
            all = call.Method.IsStatic ? values : [Instance(machine), .. values];
        if (!Contracts.Admits(machine, call.Method, all))
            return false;
        if (!isAlone || values.Length > 0)
            machine.Log?.Add(
                Event.Of(
                    machine.Me,
                    new(procedure.Span, procedure.Name, procedure.Span, Mode.Real),
                    $"calls {procedure.Name}({call.Arguments.Show(machine.Session)})"
                )
            );
        return machine.Call(
            machine.Session.Codes[procedure],
            all,
            [],
            isAlone,
            new(Mode.Real, machine.Memory, all) { Method = call.Method }
        );
    }
}
