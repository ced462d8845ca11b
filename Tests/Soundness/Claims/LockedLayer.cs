using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>
/// Every call returns, though the subject calls a layer while it holds a lock. That is so unless the lock which the layer
/// takes is the same one. The layer makes its lock, gets it in a parcel, or finds it in a static field.
/// </summary>
static class LockedLayer
{
    public static void Write(Draft draft)
    {
        bool isFair = draft.Choices.Sometimes("fair lock", 25);
        string lockClass = isFair
            ? LockClasses.Fair(draft)
            : LockClasses.Spinning(draft, MemoryModel.DotNet, promisesProgress: true);
        string promise = isFair ? "StarvationFree" : "DeadlockFree";
        TypeDraft layer = draft.AddVerified("Lower");
        foreach (TypeDraft type in (TypeDraft[])[layer, draft.Subject])
        {
            type.Attribute(promise);
            type.Threads = 2;
        }

        const string Requires = """[Requires("n == Me")]""";

        string id = isFair ? "" : "n";
        string Holding(string statement) =>
            $"if (n < gate.Threads) {{ gate.Enter({id}); {statement} gate.Exit({id}); }}";

        layer.Add($"readonly {lockClass} gate;");
        layer.Add($$"""{{Requires}} [Atomic("true")] public void Touch(int n) { {{Holding("")}} }""");
        draft.Subject.Add($"readonly {lockClass} gate; readonly Lower lower;");
        draft.Subject.Add($"{Requires} public void Run(int n) {{ {Holding("lower.Touch(n);")} }}");

        bool isShared = !draft.Choices.Sometimes("the layer gets a lock of its own", 20);
        if (draft.Choices.Sometimes("the layer makes its lock", 35))
            Apart(draft, layer);
        else if (draft.Choices.Sometimes("through a static", 20))
            ThroughStatic(draft, layer, lockClass, isShared);
        else
            ThroughConstructor(draft, layer, lockClass, isShared);

        draft.Client.Instance();
        draft.Client.OnThread(0, "subject.Run(0);");
    }

    static void Apart(Draft draft, TypeDraft layer)
    {
        layer.Add("public Lower() { gate = new(); }");
        draft.Subject.Add("public Subject() { gate = new(); lower = new(); }");
    }

    static void ThroughConstructor(Draft draft, TypeDraft layer, string lockClass, bool isShared)
    {
        Parcel parcel = Wrappers.Around(draft, Parcel.Of(lockClass));
        string unpack = parcel.Unpack(given => $"gate = {given};")("parcel");
        layer.Add($"public Lower({parcel.Type} parcel) {{ {unpack} ArgumentNullException.ThrowIfNull(gate); }}");

        string packed = parcel.Pack(isShared ? "gate" : $"new {lockClass}()");
        string prepare = Detours.Into(draft, parcel, packed);
        draft.Subject.Add($"public Subject() {{ gate = new(); {prepare} lower = new(parcel); }}");
    }

    static void ThroughStatic(Draft draft, TypeDraft layer, string lockClass, bool isShared)
    {
        const string Take = "gate = Outside.Gate; ArgumentNullException.ThrowIfNull(gate);";
        string modifier = draft.Choices.Pick("the static is", "readonly ", "");
        draft.AddType($"public static class Outside {{ public static {modifier}{lockClass} Gate = new(); }}");
        layer.Add($"public Lower() {{ {Take} }}");
        draft.Subject.Add($"public Subject() {{ {(isShared ? Take : "gate = new();")} lower = new(); }}");
    }
}
