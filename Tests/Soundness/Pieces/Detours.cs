using RgCheck.Tests.Soundness.Drafting;

namespace RgCheck.Tests.Soundness.Pieces;

/// <summary>Ways for a value to get from one local to another, on which a proof could lose track of what it is.</summary>
static class Detours
{
    enum Detour
    {
        Branch,
        Conditional,
        SwitchExpression,
        LoopOverSharedState,
        LongCountedLoop,
        LoopThatLags,
        Goto,
        Finally,
        RefLocal,
        RefConditional,
        PointerToLocal,
        LocalFunction,
        Helper,
        HelperWithContract,
        OutOfHelperWithContract,
        Recursion,
        PrivateField,
        Swap,
        GenericHelper,
        GenericHelperWithContract,
        LocalArray,
        LayerField,
    }

    /// <summary>Statements that declare <c>parcel</c>, and give it the value after up to two detours.</summary>
    public static string Into(Draft draft, Parcel parcel, string value)
    {
        int count = draft.Choices.Pick("detours", 0, 0, 1, 1, 1, 2);
        List<string> statements = [];
        for (int taken = 0; taken < count; taken++)
        {
            string source = draft.Fresh("from");
            string target = draft.Fresh("to");
            statements.Add($"{parcel.Type} {source} = {value}; {parcel.Type} {target} = default;");
            statements.Add(Move(draft, parcel, source, target));
            value = target;
        }

        statements.Add($"{parcel.Type} parcel = {value};");
        return string.Join(" ", statements);
    }

    static string Move(Draft draft, Parcel parcel, string from, string to)
    {
        string type = parcel.Type;
        Detour detour = draft.Choices.Pick(
            nameof(Detour),
            [.. Enum.GetValues<Detour>(), Detour.LoopOverSharedState, Detour.LoopOverSharedState]
        );
        bool isPossible = detour switch
        {
            Detour.LayerField when parcel.IsPrivate => false,
            >= Detour.Swap => parcel.CanBeTypeArgument,
            Detour.PrivateField or Detour.LocalFunction or Detour.PointerToLocal => !parcel.IsRefStruct,
            _ => true,
        };
        if (!isPossible)
            detour = Detour.Branch;

        string name = draft.Fresh("via");
        string Shared() => $"Volatile.Read(ref {Fillers.Spare(draft)})";
        return detour switch
        {
            Detour.Branch => $"if ({Shared()} == 0) {to} = {from};",
            Detour.Conditional => $"{to} = {Shared()} != 0 ? {to} : {from};",
            Detour.SwitchExpression => $"{to} = {Shared()} switch {{ 0 => {from}, _ => {to} }};",
            Detour.LoopOverSharedState =>
                $"int {name} = 0; while ({Shared()} == {name}) {{ {to} = {from}; {name} = 7; }}",
            Detour.LongCountedLoop => $"for (int {name} = 0; {name} < 70; {name}++) {to} = {from};",
            Detour.LoopThatLags =>
                $"{type} {name} = default; for (int i = {Shared()}; i < 2; i++) {{ {to} = {name}; {name} = {from}; }}",
            Detour.Goto =>
                $"int {name} = 0; {name}: if ({Shared()} == {name}) {{ {to} = {from}; {name} = 7; goto {name}; }}",
            Detour.Finally => $"try {{ }} finally {{ {to} = {from}; }}",
            Detour.RefLocal => $"ref {type} {name} = ref {to}; {name} = {from};",
            Detour.RefConditional => $"{type} {name} = default; ({Shared()} == 0 ? ref {to} : ref {name}) = {from};",
            Detour.PointerToLocal => $"{type} {name} = default; *(&{name}) = {from}; {to} = {name};",
            Detour.LocalFunction => $"{name}(); void {name}() {{ {to} = {from}; }}",
            Detour.Swap => $"({from}, {to}) = ({to}, {from});",
            Detour.LocalArray => $"{type}[] {name} = [{from}]; {to} = {name}[0];",
            _ => ThroughMember(draft, detour, type, from, to),
        };
    }

    static string ThroughMember(Draft draft, Detour detour, string type, string from, string to)
    {
        string name = draft.Fresh("Pass");
        string call = $"{to} = {name}({from});";
        var byContract = new Contract();
        (string declaration, string use) = detour switch
        {
            Detour.Helper => ($"static {type} {name}({type} item) => item;", call),
            Detour.HelperWithContract => ($"{byContract} static {type} {name}({type} item) => item;", call),
            Detour.OutOfHelperWithContract => (
                $"{byContract} static void {name}({type} item, out {type} copy) => copy = item;",
                $"{name}({from}, out {to});"
            ),
            Detour.Recursion => (
                $"{byContract} static {type} {name}({type} item, int depth = 1) => depth > 0 ? {name}(item, 0) : item;",
                call
            ),
            Detour.GenericHelper => ($"static T {name}<T>(T item) => item;", call),
            Detour.GenericHelperWithContract => ($"{byContract} static T {name}<T>(T item) => item;", call),
            Detour.PrivateField => (
                $"""[GuardedBy("this")] {type} {name};""",
                $"lock (this) {name} = {from}; lock (this) {to} = {name};"
            ),
            _ => (
                $"readonly {Locker(draft, type)} {name} = new();",
                $"{name}.Swap({from}); {to} = {name}.Swap(default);"
            ),
        };
        draft.Subject.Add(declaration);
        return use;
    }

    /// <summary>Adds a layer that keeps one value, and returns its name.</summary>
    static string Locker(Draft draft, string type)
    {
        TypeDraft layer = draft.AddVerified(draft.Fresh("Locker"));
        layer.Add(
            $$"""
            readonly object gate = new();
            [GuardedBy(nameof(gate))] {{type}} kept;
            [Atomic("true")] public {{type}} Swap({{type}} item) { lock (gate) { {{type}} old = kept; kept = item; return old; } }
            """
        );
        return layer.Name;
    }
}
