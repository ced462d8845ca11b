using RgCheck.Tests.Soundness.Drafting;

namespace RgCheck.Tests.Soundness.Pieces;

/// <summary>The types that a handle can hide in.</summary>
static class Wrappers
{
    enum AnyWrapper
    {
        Struct,
        StructWithPrivateField,
        RefStruct,
        Class,
        ArrayOfOne,
    }

    enum GenericWrapper
    {
        GenericStruct,
        RecordStruct,
        Tuple,
        NullableStruct,
        Object,
        KeyValuePair,
        List,
        Closure,
    }

    enum AddressWrapper
    {
        VoidPointer,
        NativeInteger,
        Long,
        BytePointer,
    }

    enum ArrayWrapper
    {
        SystemArray,
        Interface,
        Segment,
    }

    /// <summary>Puts a parcel in up to two more.</summary>
    public static Parcel Around(Draft draft, Parcel parcel)
    {
        int depth = draft.Choices.Pick("wrappers", 0, 0, 1, 1, 1, 2);
        for (int level = 0; level < depth && !parcel.IsRefStruct; level++)
            parcel = Once(draft, parcel);
        return parcel;
    }

    static Parcel Once(Draft draft, Parcel inner)
    {
        if (inner.IsPointer && draft.Choices.Sometimes("as an address", 55))
            return AsAddress(draft, inner);
        if (inner.Type == "int[]" && draft.Choices.Sometimes("as a view", 20))
            return AsView(draft, inner);
        if (inner.CanBeTypeArgument && draft.Choices.Sometimes("in a generic type", 40))
            return InGenericType(draft, inner);

        return InDeclaredType(draft, inner);
    }

    static Parcel InDeclaredType(Draft draft, Parcel inner)
    {
        AnyWrapper wrapper = draft.Choices.Mostly<AnyWrapper>(40);
        if (wrapper == AnyWrapper.ArrayOfOne)
            return inner.In($"{inner.Type}[]", item => $"new {inner.Type}[] {{ {item} }}", box => $"{box}[0]", HasItem);

        string name = draft.Fresh("Box");
        if (wrapper == AnyWrapper.StructWithPrivateField)
        {
            string members = $"readonly {inner.Type} kept = item; public {inner.Type} Item => kept;";
            draft.AddType($"public readonly unsafe struct {name}({inner.Type} item) {{ {members} }}");
            return inner.In(name, item => $"new {name}({item})", box => $"{box}.Item");
        }

        string kind = wrapper switch
        {
            AnyWrapper.Class => "class",
            AnyWrapper.RefStruct => "ref struct",
            _ => "struct",
        };
        draft.AddType($"public unsafe {kind} {name} {{ public int Tag; public {inner.Type} Item; }}");
        Func<string, string>? isFull = wrapper == AnyWrapper.Class ? IsNotNull : null;
        Parcel outer = inner.In(name, item => $"new {name} {{ Item = {item} }}", box => $"{box}.Item", isFull);
        return outer with { IsRefStruct = wrapper == AnyWrapper.RefStruct };
    }

    static Parcel InGenericType(Draft draft, Parcel inner)
    {
        string type = inner.Type;
        GenericWrapper wrapper = draft.Choices.Any<GenericWrapper>();
        if (wrapper is GenericWrapper.GenericStruct or GenericWrapper.NullableStruct)
            draft.AddType("public struct Slot<T> { public T Item; }");
        if (wrapper == GenericWrapper.RecordStruct)
            draft.AddType("public readonly record struct Entry<T>(T Item);");

        string InSlot(string item) => $"new Slot<{type}> {{ Item = {item} }}";
        return wrapper switch
        {
            GenericWrapper.GenericStruct => inner.In($"Slot<{type}>", InSlot, box => $"{box}.Item"),
            GenericWrapper.RecordStruct => inner.In(
                $"Entry<{type}>",
                item => $"new Entry<{type}>({item})",
                box => $"{box}.Item"
            ),
            GenericWrapper.Tuple => inner.In($"(int, {type})", item => $"(0, {item})", box => $"{box}.Item2"),
            GenericWrapper.NullableStruct => inner.In(
                $"Nullable<Slot<{type}>>",
                item => $"((Slot<{type}>?){InSlot(item)})",
                box => $"{box}.Value.Item",
                box => $"{box}.HasValue"
            ),
            GenericWrapper.Object => Cast(inner, "object", IsNotNull),
            GenericWrapper.KeyValuePair => inner.In(
                $"KeyValuePair<int, {type}>",
                item => $"new KeyValuePair<int, {type}>(0, {item})",
                box => $"{box}.Value"
            ),
            GenericWrapper.List => inner.In(
                $"List<{type}>",
                item => $"new List<{type}> {{ {item} }}",
                box => $"{box}[0]",
                IsNotNull
            ),
            _ => inner.In($"Func<{type}>", item => $"new Func<{type}>(() => {item})", box => $"{box}()", IsNotNull),
        };
    }

    static Parcel AsAddress(Draft draft, Parcel inner) =>
        draft.Choices.Any<AddressWrapper>() switch
        {
            AddressWrapper.VoidPointer => Cast(inner, "void*"),
            AddressWrapper.NativeInteger => Cast(inner, "nint"),
            AddressWrapper.Long => Cast(inner, "long"),
            _ => Cast(inner, "byte*"),
        };

    static Parcel AsView(Draft draft, Parcel inner) =>
        draft.Choices.Any<ArrayWrapper>() switch
        {
            ArrayWrapper.SystemArray => Cast(inner, "Array"),
            ArrayWrapper.Interface => Cast(inner, "IReadOnlyList<int>"),
            _ => inner.In("ArraySegment<int>", item => $"new ArraySegment<int>({item})", box => $"{box}.Array"),
        };

    static Parcel Cast(Parcel inner, string type, Func<string, string>? isFull = null) =>
        inner.In(type, item => $"(({type})({item}))", box => $"(({inner.Type}){box})", isFull);

    static string IsNotNull(string box) => $"{box} != null";

    static string HasItem(string box) => $"{box} != null && {box}.Length > 0";
}
