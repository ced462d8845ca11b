using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>Concrete ghost collections. A set is its sorted members, and a map its sorted keys, each followed by a value that is not the default.</summary>
static class GhostCollections
{
    public static Value Evaluate(Machine machine, CollectionUse use, DataType result)
    {
        Value[] operands = [.. use.Operands.Select(machine.Get)];
        Value unknown = Value.Of([.. machine.Default(result).Cells.Select(_ => Value.Unknown)]);
        if (operands.Take(2).Any(operand => operand.Kind == ValueKind.Unknown))
            return unknown;
        (Value[] items, Value item) = (operands[0].Items, operands.ElementAtOrDefault(1));
        machine.Session.Spend(4 * items.Length);
        if (use.Member == CollectionMember.Equals)
            return Value.Truth(operands[0].SameAs(item));
        if (((StructType)use.Operands[0].Type).Collection!.Kind == CollectionKind.Map)
        {
            IEnumerable<(Value Key, Value Value)> entries = Enumerable
                .Range(0, items.Length / 2)
                .Select(i => (items[2 * i], items[(2 * i) + 1]));
            return use.Member == CollectionMember.Item
                ? entries
                    .Where(entry => entry.Key.SameAs(item))
                    .Select(entry => entry.Value)
                    .Append(machine.Default(result))
                    .First()
                : Of(
                    entries
                        .Where(entry => !entry.Key.SameAs(item))
                        .Append((Key: item, Value: operands[2]))
                        .Where(entry => !entry.Value.Cells.All(cell => cell.IsNull))
                        .OrderBy(entry => entry.Key.Bits)
                        .SelectMany(entry => new[] { entry.Key, entry.Value })
                );
        }
        int index = Array.FindIndex(items, each => each.SameAs(item));
        Value At(long position) => position >= 0 && position < items.Length ? items[position] : unknown;
        return use.Member switch
        {
            CollectionMember.Count => Value.Number(items.Length),
            CollectionMember.IsEmpty => Value.Truth(items.Length == 0),
            CollectionMember.IsDistinct => Value.Truth(
                items.Select(each => (each.Kind, each.Bits)).Distinct().Count() == items.Length
            ),
            CollectionMember.Head => At(0),
            CollectionMember.Last => At(items.Length - 1),
            CollectionMember.Item => At(item.Bits),
            CollectionMember.Tail => Of(items.Skip(1)),
            CollectionMember.Append => Of(items.Append(item)),
            CollectionMember.Prepend => Of(items.Prepend(item)),
            CollectionMember.Contains => Value.Truth(index >= 0),
            CollectionMember.IndexOf => Value.Number(index),
            CollectionMember.StartsWith => Value.Truth(index == 0),
            CollectionMember.All => Judging.All(items.Select(each => machine.Judge(use.Condition!, each))),
            CollectionMember.Pairs => Judging.All(
                items.Zip(items.Skip(1), (a, b) => machine.Judge(use.Condition!, a, b))
            ),
            CollectionMember.Add => index >= 0 ? operands[0] : Of(items.Append(item).OrderBy(each => each.Bits)),
            _ => Of(items.Where((_, position) => position != index)),
        };
    }

    static Value Of(IEnumerable<Value> items) =>
        items.Select(item => item with { Taint = Taint.None }).ToArray() is [_, ..] all
            ? new(ValueKind.Collection, 0, all)
            : default;
}
