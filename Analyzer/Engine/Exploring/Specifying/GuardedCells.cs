using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>Tells which cells a guard covers.</summary>
static class GuardedCells
{
    /// <summary>The index or the node that the guard's clause takes for the cell; null if it does not cover the cell.</summary>
    public static Value? Find(Machine machine, Guard guard, long cell)
    {
        (Objects objects, Field field) = (machine.Objects, guard.Field);
        int owner = Objects.OwnerOf(cell);
        bool Covers(long start) => start <= cell && cell < start + objects.Width(field.Type);
        long position = (cell - Objects.ElementCell(owner)) / objects[owner].Width;
        if (guard.Heap is { IsNative: true } heap)
        {
            long node = Objects.ElementCell(owner, position * objects[owner].Width);
            return objects[owner].Heap == heap && Covers(node + objects.OffsetOf(field, heap.Cell))
                ? new(ValueKind.Address, node)
                : null;
        }
        if (guard.Heap is not null)
            return objects.FieldAt(cell) == field ? new(ValueKind.Object, owner) : null;
        Value instance = machine.Session.Client.Instance(machine);
        long variable =
            field.IsStatic ? objects.FieldCell(Objects.Statics, field)
            : instance.Kind == ValueKind.Address
                ? instance.Bits + objects.OffsetOf(field, objects.FieldAt(instance.Bits)!.Type)
            : objects.FieldCell(instance.Object, field);
        return (field.Type is ArrayType ? machine.Peek(variable).Object == owner : Covers(variable))
            ? Value.Number(position)
            : null;
    }
}
