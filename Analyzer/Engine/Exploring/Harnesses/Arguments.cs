using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>The small values that a client passes in one call. A reference is null or one object, and a ref is the thread's own.</summary>
sealed class Arguments(ImmutableArray<(Field Parameter, bool IsRef, long Value)> chosen)
{
    const int MostLists = 36;

    public static IEnumerable<Arguments> For(Method method, int threads, bool constructs)
    {
        IEnumerable<ImmutableArray<(Field, bool, long)>> lists =
        [
            [],
        ];
        foreach (
            (Local parameter, int position) in method
                .Procedure.Body.Parameters.Select((parameter, i) => (parameter, i))
                .Skip(method.IsStatic ? 0 : 1)
        )
        {
            var variable = new Field("", parameter.Name, (parameter.Type as ByRefType)?.Target ?? parameter.Type, null);
            long[] values = method.OutParameters.Contains(position) ? [0] : Values(variable.Type, threads, constructs);
            lists =
            [
                .. lists
                    .SelectMany(list =>
                        values.Select(value => list.Add((variable, parameter.Type is ByRefType, value)))
                    )
                    .OrderBy(list => list.Sum(each => (double)(ulong)each.Item3))
                    .Take(MostLists),
            ];
        }
        return lists.Select(list => new Arguments(list));
    }

    public Value[] Make(Machine machine) =>
        [
            .. chosen.Select(each =>
            {
                Value[] cells =
                [
                    .. (
                        each.Parameter.Type is StructType whole
                            ? machine.Objects.CellTypes(whole)
                            : [each.Parameter.Type]
                    ).Select(cell => Cell(machine, cell, each.Value)),
                ];
                if (!each.IsRef)
                    return Value.Of(cells);
                long variable = machine.Objects.FieldCell(Objects.Statics + 1 + machine.Me, each.Parameter);
                for (int i = 0; i < cells.Length; i++)
                    machine.Poke(variable + i, cells[i]);
                return new(ValueKind.Address, variable);
            }),
        ];

    public string Show(Session session) =>
        string.Join(
            ", ",
            chosen.Select(each =>
                each.IsRef ? each.Parameter.Name
                : each.Parameter.Type is ObjectType or ArrayType or StructType && each.Value != 0 ? "new()"
                : Traces.Format(session, Value.Number(each.Value), each.Parameter.Type)
            )
        );

    static long[] Values(DataType type, int threads, bool constructs) =>
        type switch
        {
            IntegerType { IsSigned: false } unsigned when constructs => [0, threads, Numbers.Fit(-1, unsigned)],
            IntegerType when constructs => [threads, 1, 0, -1],
            IntegerType integer =>
            [
                .. Enumerable.Range(0, threads).Select(id => (long)id),
                Numbers.Fit(-1, integer),
                (long)(ulong)integer.Range.High,
            ],
            BoolType or StructType or ArrayType or ObjectType { Heap: null } => [0, 1],
            OpaqueType { IsWide: true } => [1, 2],
            _ => [0],
        };

    static Value Cell(Machine machine, DataType type, long value) =>
        type switch
        {
            ObjectType { Heap: null } when value != 0 => new(
                ValueKind.Object,
                machine.Objects.Number(type, 0, 0, new(IsInterned: true))
            ),
            ArrayType array when value != 0 => new(
                ValueKind.Object,
                machine.Objects.Number(type, 0, 0, new(1, machine.Objects.Width(array.Element), IsInterned: true))
            ),
            IntegerType or BoolType or OpaqueType { IsWide: true } => Value.Number(value),
            _ => default,
        };
}
