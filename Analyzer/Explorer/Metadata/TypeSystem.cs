namespace RgCheck.Explorer.Metadata;

/// <summary>
/// The entry to this folder: all the types of one program. Assemblies are opened, and types and methods made, as the
/// explored code first names them. Generics are always fully instantiated. Everything here may be used from any thread.
/// </summary>
sealed class TypeSystem
{
    public const string CoreName = "System.Private.CoreLib";
    public const string TaskName = "System.Threading.Tasks.Task";
    public const string VersionAdvice = "build against the assemblies that the code runs with, on .NET 10";

    readonly ConcurrentDictionary<string, ClrType> coreTypes = new();
    readonly ConcurrentDictionary<string, ClrType> placeholders = new();

    public TypeSystem(CompiledProgram program)
    {
        Assemblies = new(program, this);
        Dispatch = new(this);
    }

    public AssemblyFinder Assemblies { get; }
    public VirtualDispatch Dispatch { get; }
    public Casts Casts { get; } = new();

    public ClrType Object => field ??= Core("System.Object");
    public ClrType String => field ??= Core("System.String");

    /// <summary>The field that says whether a task is complete.</summary>
    public Field TaskState => field ??= Core(TaskName).FieldNamed("m_stateFlags");

    /// <summary>A type of the core library, by its metadata name.</summary>
    public ClrType Core(string fullName) =>
        coreTypes.GetOrAdd(fullName, static (name, types) => types.CoreTemplate(name).Plain, this);

    public ClrType Core(string fullName, params ImmutableArray<ClrType> arguments) =>
        Core(fullName).Template!.With(arguments);

    /// <summary>The placeholder for a type parameter of a type or of a method.</summary>
    public ClrType Parameter(int position, bool ofMethod) =>
        placeholders.GetOrAdd($"{(ofMethod ? "!!" : "!")}{position}", name =>
            new(this, TypeForm.Parameter, null, name)
        );

    public ClrType Missing(string name, string reason, bool isStruct) =>
        placeholders.GetOrAdd(name, _ => new(this, TypeForm.Missing, null, name) { Absence = (reason, isStruct) });

    TypeTemplate CoreTemplate(string fullName) =>
        Assemblies.Find(CoreName).FindType(fullName)
        ?? throw new UnsupportedException($"the runtime has no type '{fullName}'; {VersionAdvice}");
}

/// <summary>The arguments for the type parameters in a signature. One that has none stays a placeholder.</summary>
readonly record struct GenericContext(ImmutableArray<ClrType> OfType, ImmutableArray<ClrType> OfMethod)
{
    public static GenericContext Open => new([], []);
}
