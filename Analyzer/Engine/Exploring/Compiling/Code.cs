using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>A procedure as one list of operations, with a slot for each local.</summary>
sealed class Code
{
    readonly Dictionary<Local, int> slots = [];

    public Code(Procedure procedure, int number, Codes all)
    {
        (Procedure, Number, Ops) = (procedure, number, all.Flatten(procedure));
        Local[] nested = [.. all.Nested(procedure).SelectMany(inner => LocalsOf(all.Flatten(inner))).Distinct()];
        Captures = [.. LocalsOf(Ops).Concat(nested).Distinct().Where(local => IsAround(local.Owner, procedure))];
        foreach (
            Local local in procedure
                .Body.Parameters.Concat(Captures)
                .Concat(LocalsOf(Ops))
                .Concat(nested.Where(local => local.Owner == procedure))
                .Where(local => !slots.ContainsKey(local))
        )
            slots[local] = slots.Count;
        Dictionary<Local, Local> addressed = [];
        foreach (Assign assign in Ops.Select(op => op.Instruction).OfType<Assign>())
        {
            if (assign.Value is AddressOf { Place: var place } && Operands.RootOf(place) is { } root)
                addressed[assign.Target] = root;
            else if (assign.Value is NewStackArray)
                Stacked.Add(assign.Target);
            else if (
                assign.Value is PointerTo { Variable: Local reference }
                && addressed.TryGetValue(reference, out Local? pointed)
            )
                Pointed.Add(pointed);
        }
        Boxed =
        [
            .. Pointed,
            .. Captures.Concat(nested.Where(local => local.Owner == procedure)).Where(local => !all.IsFixed(local)),
        ];
        Pinned = [.. Boxed, .. Stacked, .. Captures, .. nested.Where(slots.ContainsKey), .. addressed.Values];
        foreach (Op op in Ops)
            op.Needed = [.. Operands.Needed(op.Instruction).OfType<Local>().Select(SlotOf)];
        Liveness.Compute(this);
    }

    public Procedure Procedure { get; }

    public int Number { get; }

    public Op[] Ops { get; }

    /// <summary>The locals of the procedures around it that it uses.</summary>
    public Local[] Captures { get; }

    /// <summary>The locals that other threads may reach, by a closure or a pointer. Their slots hold their addresses.</summary>
    public HashSet<Local> Boxed { get; }

    public HashSet<Local> Pointed { get; } = [];

    /// <summary>Those that hold a <c>stackalloc</c>.</summary>
    public List<Local> Stacked { get; } = [];

    /// <summary>The locals that may be used other than by name.</summary>
    public HashSet<Local> Pinned { get; }

    public int SlotCount => slots.Count;

    public IEnumerable<Local> Locals => slots.Keys;

    public int SlotOf(Local local) => slots[local];

    static IEnumerable<Local> LocalsOf(Op[] ops) =>
        ops.SelectMany(op =>
                Operands
                    .Read(op.Instruction)
                    .Append(Operands.Written(op.Instruction))
                    .Append(
                        op.Instruction is Assign { Value: AddressOf address } ? Operands.RootOf(address.Place) : null
                    )
            )
            .OfType<Local>();

    static bool IsAround(Procedure outer, Procedure inner) =>
        inner.Parent is { } parent && (parent == outer || IsAround(outer, parent));
}

sealed class Op(Instruction instruction)
{
    public Instruction Instruction { get; } = instruction;

    /// <summary>Where a jump goes, or a test that holds.</summary>
    public int Then { get; set; }

    public int Otherwise { get; set; }

    /// <summary>Where an exception goes; -1 if it leaves the procedure.</summary>
    public int Handler { get; set; } = -1;

    /// <summary>The counts that it compares, each with the other side; see <see cref="Counters"/>.</summary>
    public ImmutableArray<(Cycle Cycle, Operand Other)> Compares { get; set; } = [];

    /// <summary>The slots that must not wait for a load.</summary>
    public int[] Needed { get; set; } = [];

    /// <summary>The slots whose values can still matter before it runs.</summary>
    public int[] Live { get; set; } = [];

    /// <summary>The same, while a call that it made is running.</summary>
    public int[] LiveInCall { get; set; } = [];
}

sealed record Goto(Origin Origin) : Instruction(Origin);

sealed record Test(Origin Origin, Operand Condition) : Instruction(Origin);

sealed record Leave(Origin Origin, Operand? Value) : Instruction(Origin);

sealed record Rethrow(Origin Origin) : Instruction(Origin);
