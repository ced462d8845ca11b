using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>
/// Checks a type's clauses in an execution. They speak of states between steps in program order, which a weak
/// execution need not pass through. So there a clause counts only if it reads nothing that changes.
/// </summary>
sealed class Contracts(CheckedType type)
{
    readonly Dictionary<Procedure, Method> methods = type
        .Methods.Concat(type.Constructors)
        .ToDictionary(method => method.Procedure);
    readonly Field guarded = new(type.FullName, "data", DataType.Bool, null) { IsGuarded = true };
    HashSet<string>? watched;

    /// <summary>Whether a specification asks for locals of this name.</summary>
    public bool Watches(Codes codes, string local) =>
        (
            watched ??= [
                .. codes
                    .Reachable(Procedures())
                    .OfType<Assign>()
                    .Select(assign => assign.Value)
                    .OfType<LocalOf>()
                    .Select(query => query.Name),
            ]
        ).Contains(local);

    public static bool Admits(Machine machine, Method method, Value[] arguments) =>
        method.Requires.All(clause =>
            machine.Judge(
                clause.Procedure,
                InScope(machine, method, clause, arguments),
                new(Mode.Specification, machine.Memory, []) { SeesAll = true }
            ) == true
        );

    public CallStart Enter(Machine machine, Code code, Value[] arguments)
    {
        if (machine.Mode != Mode.Real)
            return machine.Frame.Start! with { Mode = machine.Mode, Method = null };
        Method? method = methods.TryGetValue(code.Procedure, out Method? known) ? known : null;
        foreach (Clause clause in method?.Requires ?? [])
        {
            if (
                machine.Judge(
                    clause.Procedure,
                    InScope(machine, method!, clause, arguments),
                    new(Mode.Specification, machine.Memory, [])
                ) == false
            )
                throw new FailureException(
                    Rule.Precondition,
                    $"the precondition '{clause.Text}' does not hold at a call of '{code.Procedure.Name}'",
                    machine.Origin.Span,
                    clause.Span
                );
        }
        return new(Mode.Real, machine.Memory, arguments)
        {
            Method = method,
            Region = machine.Peek(machine.RegionCell(machine.Me)),
        };
    }

    public void Leave(Machine machine, Value result)
    {
        if (machine.Frame.Start is not { Method: { } method } start)
            return;
        // Old of a ref parameter is not kept.
        bool takesRef = method
            .Procedure.Body.Parameters.Where(
                (parameter, i) =>
                    parameter.Type is ByRefType && (i > 0 || method.IsStatic) && !method.OutParameters.Contains(i)
            )
            .Any();
        foreach (Clause clause in takesRef ? [] : method.Ensures)
        {
            if (
                machine.Judge(
                    clause.Procedure,
                    InScope(machine, method, clause, start.Arguments),
                    new(Mode.Specification, start.Old, []) { Result = result }
                ) == false
            )
                throw new FailureException(
                    Rule.Postcondition,
                    $"the postcondition '{clause.Text}' does not hold when '{method.Procedure.Name}' returns",
                    machine.Origin.Span,
                    clause.Span
                );
        }
        if (method.Role != LockAction.Enter || machine.Thread.Frames.Count > 1 || !machine.Model.IsWeak)
            return;
        long data = machine.Objects.FieldCell(Objects.Statics, guarded);
        machine.Contention.NoteRace(data);
        machine.Thread.Pending.Add(
            new(
                AccessKind.Write,
                Strength.Plain,
                data,
                new(method.Procedure.Span, "the critical section", method.Procedure.Span, Mode.Real)
            )
        );
    }

    /// <param name="before">Null at the end of construction.</param>
    public void CheckStep(Machine machine, Memory? before, SourceSpan blamed)
    {
        Client client = machine.Session.Client;
        int[] all = [.. Enumerable.Range(1, client.Threads)];
        void Check(ImmutableArray<Clause> clauses, Rule rule, string noun, IEnumerable<int> threads)
        {
            foreach (Clause clause in clauses)
            {
                foreach (int thread in threads)
                {
                    var view = new CallStart(Mode.Specification, before ?? machine.Memory, []) { Thread = thread };
                    if (
                        machine.Judge(clause.Procedure, clause.IsStatic ? [] : [client.Instance(machine)], view)
                        == false
                    )
                        throw new FailureException(
                            rule,
                            $"the {noun} '{clause.Text}' (line {clause.Span.Line}) {(view.Asked.Value ? $"of {Client.NameOf(thread)} " : "")}does not hold",
                            blamed,
                            clause.Span
                        );
                    if (!view.Asked.Value)
                        break;
                }
            }
        }
        Check(type.Invariants, Rule.Invariant, "invariant", all);
        if (before is null)
            return;
        Check(type.Guarantees, Rule.Guarantee, "guarantee", [machine.Me]);
        Check(type.Relies, Rule.Guarantee, "rely", all.Where(thread => thread != machine.Me));
    }

    public void CheckGuards(Machine machine, Entry access)
    {
        Client client = machine.Session.Client;
        foreach (
            IGrouping<Field, Guard> guards in (machine.Model.IsWeak ? [] : type.Guards).GroupBy(guard => guard.Field)
        )
        {
            if (GuardedCells.Find(machine, guards.First(), access.Cell) is not { } part)
                continue;
            bool? Meets(Guard guard, int thread) =>
                machine.Judge(
                    guard.Clause.Procedure,
                    [
                        .. guard.Clause.IsStatic ? [] : new[] { client.Instance(machine) },
                        .. guard.IsPerElement ? new[] { part } : [],
                    ],
                    new(Mode.Specification, machine.Memory, []) { Thread = thread }
                );
            string? fault =
                guards.FirstOrDefault(guard => !guard.AllowsRaces && Meets(guard, machine.Me) == false) is { } unmet
                    ? $"without meeting its guard '{unmet.Clause.Text}'"
                : Enumerable
                    .Range(1, client.Threads)
                    .FirstOrDefault(thread => thread != machine.Me && guards.All(guard => Meets(guard, thread) == true))
                    is > 0
                        and var owner
                    ? $"while {Client.NameOf(owner)} owns it"
                : null;
            if (fault is not null)
                throw new FailureException(
                    Rule.Ownership,
                    $"{Client.NameOf(machine.Me)} touches '{access.Origin.Text}' {fault}",
                    access.Origin.Span,
                    guards.First().Clause.Span
                );
        }
    }

    static Value[] InScope(Machine machine, Method method, Clause clause, Value[] arguments) =>
        [
            .. method
                .Procedure.Body.Parameters.Select(
                    (parameter, i) =>
                        parameter.Type is ByRefType byRef && (i > 0 || method.IsStatic)
                            ? machine.Glance(arguments[i], byRef.Target)
                            : arguments[i]
                )
                .Skip(clause.IsStatic && !method.IsStatic ? 1 : 0),
        ];

    IEnumerable<Procedure> Procedures() =>
        methods.Keys.Concat(
            type.Invariants.Concat(type.Relies)
                .Concat(type.Guarantees)
                .Concat(type.Guards.Select(guard => guard.Clause))
                .Concat(methods.Values.SelectMany(method => method.Requires.Concat(method.Ensures)))
                .Select(clause => clause.Procedure)
        );
}
