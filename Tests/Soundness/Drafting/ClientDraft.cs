namespace RgCheck.Tests.Soundness.Drafting;

/// <summary>
/// The scenario of a program, while it is being written. It keeps every precondition and all that docs/limits.md trusts,
/// and asserts only what follows from the specification. Thread number <c>i</c> has the id <c>i</c>.
/// </summary>
sealed class ClientDraft(MemoryModel model)
{
    public const string Name = "Client";

    readonly List<string> members = [];
    readonly List<string> setup = [];
    readonly SortedDictionary<int, List<string>> threads = [];
    readonly List<string> last = [];

    /// <summary>Whether a thread may wait for ever without breaking a promise.</summary>
    public bool MayHang { get; set; }

    public void Add(string member)
    {
        if (!members.Contains(member))
            members.Add(member);
    }

    /// <summary>Declares a field that holds an instance of the subject.</summary>
    public void Instance(string field = "subject", string value = "new Subject()")
    {
        Add($"Subject {field};");
        First($"{field} = {value};");
    }

    /// <summary>Adds statements that run before the threads start.</summary>
    public void First(string statements) => setup.Add(statements);

    public void OnThread(int thread, string statements)
    {
        threads.TryAdd(thread, []);
        threads[thread].Add(statements);
    }

    /// <summary>Adds statements that run after the threads have ended.</summary>
    public void Last(string statements) => last.Add(statements);

    public string Source()
    {
        List<string> all = [.. members, $"public {Name}() {Block(setup)}"];
        foreach ((int thread, List<string> statements) in threads)
            all.Add($"[Thread] void Thread{thread}() {Block(statements)}");
        if (last.Count > 0)
            all.Add($"[Finally] void Last() {Block(last)}");

        return $"[Scenario(MemoryModel.{model})]\nunsafe class {Name}\n{{\n    {string.Join("\n    ", all)}\n}}";
    }

    static string Block(List<string> statements) => $"{{ {string.Join(" ", statements)} }}";
}
