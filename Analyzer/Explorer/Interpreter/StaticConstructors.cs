using RgCheck.Explorer.Translation;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Interpreter;

/// <summary>
/// Runs a type's static constructor when the type is first used. Most touch nothing but their own type, and have run
/// ahead of time: see <see cref="StaticImage"/>. Any other runs on the first thread that needs it, as ordinary code,
/// while other threads that need it wait.
/// </summary>
static class StaticConstructors
{
    public static Flow Ensure(Machine machine, Calls calls, Op op)
    {
        ClrType type = op.Type!;
        if (machine.Initialized.Contains(type) || machine.World.Statics.IsInitializedAhead(type))
            return Flow.Next;

        machine.Sandbox?.Refuse();
        if (RunsBeforeScenario(type) || MayRunEarly(type))
            machine.World.Knowledge.Learn(Fact.HasImpureInitializer, type);

        machine.Initialized = machine.Initialized.Add(type);
        Value statics = Value.Reference(machine.World.Names.Statics(type, null));
        Value typeObject = Value.Reference(machine.World.Names.TypeObject(type));
        calls.Enter(
            machine.World.Library.Models.Helper("Initialize"),
            statics,
            Value.Handle(type.StaticConstructor!),
            typeObject
        );
        return Flow.Moved;
    }

    /// <summary>The runtime's own types are taken to be initialized by the time that a scenario starts.</summary>
    public static bool RunsBeforeScenario(ClrType type) => type.Template!.Assembly.Owner == CodeOwner.Runtime;

    /// <summary>With only field initializers and no static constructor of its own, a type may be initialized before its first use.</summary>
    public static bool MayRunEarly(ClrType type) =>
        type.Template!.Assembly.Owner == CodeOwner.User
        && type.Template.Has(System.Reflection.TypeAttributes.BeforeFieldInit);
}
