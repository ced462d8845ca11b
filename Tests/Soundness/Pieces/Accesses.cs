using RgCheck.Tests.Soundness.Drafting;

namespace RgCheck.Tests.Soundness.Pieces;

/// <summary>The ways to read and write a cell: how strongly, and by what path the code reaches it.</summary>
static class Accesses
{
    enum Order
    {
        Volatile,
        Plain,
        Interlocked,
        Relaxed,
        OneWay,
        Full,
    }

    enum Path
    {
        Direct,
        Method,
        GenericMethod,
        RefParameter,
        RefResult,
        RefLocal,
        Pinned,
    }

    /// <summary>An expression.</summary>
    /// <param name="plainPercent">How often it is a plain read.</param>
    public static string Read(Draft draft, Cell cell, int plainPercent = 25, ReadNeed need = ReadNeed.Exact)
    {
        if (cell.Layer is { } layer)
            return $"{cell.Name}.{layer.AddGetter(need)}()";
        if (!cell.IsVariable)
            return cell.Term;

        Order order = PickOrder(draft, "read", plainPercent);
        return Reach(draft, cell, "0", (place, _) => Load(place, order));
    }

    /// <summary>A statement.</summary>
    /// <param name="plainPercent">How often it is a plain write.</param>
    public static string Write(Draft draft, Cell cell, string value, int plainPercent = 20)
    {
        if (cell.Layer is { } layer)
            return $"{cell.Name}.{layer.AddSetter()}({value});";
        if (!cell.IsVariable)
            return $"{cell.Term} = {value};";

        Order order = PickOrder(draft, "write", plainPercent);
        return Reach(draft, cell, value, (place, stored) => Store(place, stored, order), isRead: false) + ";";
    }

    static Order PickOrder(Draft draft, string access, int plainPercent)
    {
        if (draft.Choices.Sometimes($"plain {access}", plainPercent))
            return Order.Plain;

        Order[] others =
        [
            Order.Volatile,
            Order.Interlocked,
            Order.Interlocked,
            Order.Relaxed,
            Order.OneWay,
            Order.Full,
        ];
        return draft.Choices.Mostly(access, 60, others);
    }

    static string Load(string place, Order order) =>
        order switch
        {
            Order.Plain => place,
            Order.Volatile => $"Volatile.Read(ref {place})",
            Order.Interlocked => $"Interlocked.CompareExchange(ref {place}, 0, 0)",
            Order.OneWay => $"Atomic.Read(ref {place}, Ordering.Acquire)",
            _ => $"Atomic.Read(ref {place}, Ordering.{order})",
        };

    static string Store(string place, string value, Order order) =>
        order switch
        {
            Order.Plain => $"{place} = {value}",
            Order.Volatile => $"Volatile.Write(ref {place}, {value})",
            Order.Interlocked => $"Interlocked.Exchange(ref {place}, {value})",
            Order.OneWay => $"Atomic.Write(ref {place}, {value}, Ordering.Release)",
            _ => $"Atomic.Write(ref {place}, {value}, Ordering.{order})",
        };

    /// <param name="access">Gives the access, from the variable and the value to store.</param>
    static string Reach(Draft draft, Cell cell, string value, Func<string, string, string> access, bool isRead = true)
    {
        Path path = draft.Choices.Mostly<Path>(75);
        if (path == Path.Direct || (path == Path.Pinned && cell.Storage == Storage.Native))
            return access(cell.Term, value);

        string helper = draft.Fresh(isRead ? "Load" : "Store");
        if (path == Path.RefResult)
        {
            draft.Subject.Add($"ref int {helper}() => ref {cell.Term};");
            return access($"{helper}()", value);
        }

        string head = $"{(isRead ? "int" : "void")} {helper}";
        string Body(string place) => $"{(isRead ? "return " : "")}{access(place, "value")};";
        (string declaration, string call) = path switch
        {
            Path.Method => ($"{head}(int value) {{ {Body(cell.Term)} }}", $"{helper}({value})"),
            Path.GenericMethod => ($"{head}<T>(int value) {{ {Body(cell.Term)} }}", $"{helper}<long>({value})"),
            Path.RefParameter => (
                $"static {head}(ref int place, int value) {{ {Body("place")} }}",
                $"{helper}(ref {cell.Term}, {value})"
            ),
            Path.RefLocal => (
                $"{head}(int value) {{ ref int place = ref {cell.Term}; {Body("place")} }}",
                $"{helper}({value})"
            ),
            _ => ($"{head}(int value) {{ fixed (int* place = &{cell.Term}) {Body("*place")} }}", $"{helper}({value})"),
        };
        draft.Subject.Add(declaration);
        return call;
    }
}
