using RgCheck.Explorer.Interpreter;
using RgCheck.Explorer.Translation;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Harnesses;

/// <summary>
/// Makes the code of a scenario's main thread. It constructs the scenario, starts a thread for each <c>[Thread]</c>
/// method, waits for those, and runs the <c>[Finally]</c> methods. Whatever else was started may still be running then.
/// </summary>
sealed class ScenarioHarness(CodeLibrary library, ClrType scenario)
{
    const int MainNumber = 1;

    /// <summary>The main thread before its first step. It depends on which static constructors are known to be impure.</summary>
    public ThreadSnapshot MainThread(World world)
    {
        ClrType[] impure = [.. world.Knowledge.All<ClrType>(Fact.HasImpureInitializer).OrderBy(type => type.Hash)];
        Code code = MainCode(impure, world.Names);
        ObjectName name = world.Names.Allocated(0, null, new(Storage.Thread, null, Layout.HeaderSize), 0);
        var frame = new Frame(code, new Value[code.SlotCount]);
        frame.Freeze(isCalling: false);
        var identity = new ThreadIdentity(name, MainNumber, code.Source.Name, HasReusedName: false);
        return new ThreadSnapshot(identity, ThreadRole.Main, [frame])
        {
            Status = ThreadStatus.Spinning,
            IsAlone = true,
        }.Sealed();
    }

    static void Start(CodeBuilder builder, Code code, Operand instance, int number, ThreadRole role)
    {
        int[] inputs = Operand.SlotsOf(
            builder.Handle(code),
            instance,
            builder.Constant(number),
            builder.Constant((int)role)
        );
        builder.Emit(new(OpKind.Native, inputs) { Text = "StartScenarioThread" });
    }

    Code MainCode(ClrType[] impure, NameTable names)
    {
        Method constructor = scenario.MethodsNamed(".ctor").FirstOrDefault(each => each.Parameters.Length == 1)
            ?? throw new UnsupportedException($"the scenario '{scenario}' needs a constructor with no parameters");
        var builder = new CodeBuilder(new(scenario.Name));
        foreach (ClrType type in impure.Where(StaticConstructors.RunsBeforeScenario))
            builder.Emit(new(OpKind.InitializeType, []) { Type = type });

        Operand instance = builder.Emit(
            new(OpKind.NewObject, []) { Type = scenario },
            builder.Temporary(Scalar.Reference)
        );
        builder.Call(constructor, instance);

        ClrType[] early = [.. impure.Where(StaticConstructors.MayRunEarly)];
        int number = MainNumber;
        foreach (Method method in Marked("ThreadAttribute"))
            Start(builder, ThreadCode(method, early, names), instance, ++number, ThreadRole.Scenario);

        builder.Emit(new(OpKind.Native, []) { Text = "JoinScenarioThreads" });
        foreach (Method method in Marked("FinallyAttribute"))
            CallAndAwait(builder, method, instance);

        builder.Return();
        return builder.Finish(null);
    }

    IEnumerable<Method> Marked(string attribute) =>
        scenario
            .Template!.Definition.GetMethods()
            .Select(scenario.MethodOf)
            .Where(method => method.HasAnnotation(attribute));

    /// <param name="early">The types whose field initializers the thread may run before it needs them.</param>
    Code ThreadCode(Method method, ClrType[] early, NameTable names)
    {
        var builder = new CodeBuilder(new(method.Name));
        Operand instance = builder.Reserve(scenario);
        foreach (ClrType type in early)
        {
            Operand statics = builder.Reference(names.Statics(type, null));
            Operand typeObject = builder.Reference(names.TypeObject(type));
            Operand constructor = builder.Handle(type.StaticConstructor!);
            builder.Call(library.Models.Helper("PerhapsInitialize"), statics, constructor, typeObject);
        }

        CallAndAwait(builder, method, instance);
        builder.Call(library.Models.Helper("EndThread"));
        builder.Return();
        return builder.Finish(null);
    }

    void CallAndAwait(CodeBuilder builder, Method method, Operand instance)
    {
        Operand result = builder.Call(method, method.IsStatic ? [] : [instance]);
        ClrType type = method.Result;
        if (type.IsTask)
            builder.Call(library.Models.Helper("AwaitTask"), result);
        else if (type.TemplateName == "System.Threading.Tasks.ValueTask")
            builder.Call(library.Models.Helper("AwaitValueTask"), result);
        else if (type.TemplateName == "System.Threading.Tasks.ValueTask`1")
            builder.Call(library.Models.Helper("AwaitValueTaskOf").With(type.Arguments), result);
    }
}
