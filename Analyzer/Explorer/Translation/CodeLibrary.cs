using System.Reflection.Metadata;

namespace RgCheck.Explorer.Translation;

/// <summary>
/// The entry to this folder: the code of each method that an execution has called. That is the method's own IL, turned
/// into ops for a register machine, unless a model replaces it. A method with neither gets code that refuses to run.
/// </summary>
sealed class CodeLibrary(TypeSystem types)
{
    readonly ConcurrentDictionary<Method, Code> codes = new();
    readonly ConcurrentDictionary<Method, Code> invokers = new();
    readonly ConcurrentDictionary<(LoadedAssembly Assembly, MethodDefinitionHandle Handle), MethodSource> sources =
        new();

    public TypeSystem Types => types;

    public ModelCatalog Models => field ??= new(types);

    public UseGraphs UsesAsShipped => field ??= new(this, keepsAssertions: false);

    public UseGraphs UsesWithAssertions => field ??= new(this, keepsAssertions: true);

    public Code CodeOf(Method method) =>
        codes.GetOrAdd(method, static (key, library) => library.TranslateOrRefuse(key), this);

    /// <inheritdoc cref="Invokers"/>
    public Code InvokerOf(Method method) => invokers.GetOrAdd(method, Invokers.For, Models);

    public MethodSource SourceOf(Method method) =>
        sources.GetOrAdd((method.Assembly, method.Handle), static (_, first) => new(first), method);

    static Code Refusal(Method method, string reason)
    {
        var builder = new CodeBuilder(new(method.DisplayName));
        builder.Refuse(reason);
        return builder.Finish(method);
    }

    /// <summary>Damaged metadata shows in many ways, since the reader checks it only as far as it has to.</summary>
    static bool IsDamage(Exception failure) =>
        failure
            is BadImageFormatException
                or KeyNotFoundException
                or IndexOutOfRangeException
                or ArgumentException
                or InvalidCastException
                or InvalidOperationException;

    Code TranslateOrRefuse(Method method)
    {
        try
        {
            return Translate(method);
        }
        catch (UnsupportedException unsupported)
        {
            return Refusal(method, unsupported.Message);
        }
        catch (Exception failure) when (IsDamage(failure))
        {
            return Refusal(
                method,
                $"the assembly '{method.Assembly.Name}' is damaged in '{method}' ({failure.Message.TrimEnd('.')}); build or restore it again"
            );
        }
    }

    Code Translate(Method method)
    {
        if ((Models.ReplacementOf(method) ?? Models.TargetOf(method)) is { } other)
            return CodeOf(other);

        if (method.Owner.IsDelegate && method.Name == "Invoke")
            return Delegates.Invoke(method);

        if (method.HasBody)
        {
            Code body = MethodTranslator.Translate(this, method);
            return method.IsSynchronized ? Wrappers.Synchronized(method, body) : body;
        }

        if (method.AttributeArguments("UnsafeAccessorAttribute") is { } accessor)
            return Wrappers.UnsafeAccessor(method, accessor);

        throw new UnsupportedException(
            $"'{FailurePart.Code}' reaches native code ({method}), which RgCheck never runs; {UnsupportedException.UseStandIn}"
        );
    }
}
