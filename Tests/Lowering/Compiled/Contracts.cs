using RgCheck.Explorer.Metadata;

namespace RgCheck.Tests.Lowering.Compiled;

/// <summary>Recognises the compiled types whose code a caller's proof does not follow.</summary>
static class Contracts
{
    const string LockInterface = "RgCheck.ILock";

    public static bool IsLock(ClrType type) =>
        type.Template is not null && type.AllInterfaces.Append(type).Any(each => each.TemplateName == LockInterface);

    public static bool IsLayer(ClrType type) =>
        type.IsReference
        && ScalarFields.IsUsers(type)
        && type.Template!.Definition.GetMethods().Select(type.MethodOf).Any(IsAtomic);

    public static bool IsAtomic(Method method) => method.HasAnnotation("AtomicAttribute");
}
