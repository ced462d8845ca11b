namespace RgCheck.Tests.Soundness.Drafting;

/// <summary>A verified type that is still being written.</summary>
sealed class TypeDraft(string name, MemoryModel model)
{
    readonly List<string> attributes = [];
    readonly List<string> bases = [];
    readonly List<string> members = [];

    public string Name => name;

    public string Kind { get; set; } = "class";

    /// <summary>Null for any number.</summary>
    public int? Threads { get; set; }

    public void Attribute(string attribute) => AddOnce(attributes, $"[{attribute}]");

    public void Invariant(string condition) => Attribute(Clause("Invariant", condition));

    public void Rely(string condition) => Attribute(Clause("Rely", condition));

    public void Implement(string type) => AddOnce(bases, type);

    /// <summary>Adds a member, unless the type has the same one already.</summary>
    public void Add(string member) => AddOnce(members, member);

    public string Source()
    {
        string threads = Threads is null ? "" : $", Threads = {Threads}";
        string baseList = bases.Count == 0 ? "" : $" : {string.Join(", ", bases)}";
        string[] lines =
        [
            $"[Verified(MemoryModel.{model}{threads})]",
            .. attributes,
            $"public unsafe partial {Kind} {name}{baseList}",
            "{",
            .. members.Select(member => "    " + member.ReplaceLineEndings("\n    ")),
            "}",
        ];
        return string.Join("\n", lines);
    }

    /// <summary>An attribute that holds a specification, without its brackets.</summary>
    public static string Clause(string attribute, string condition) =>
        $"{attribute}(\"{condition.Replace("\"", "\\\"", StringComparison.Ordinal)}\")";

    static void AddOnce(List<string> list, string item)
    {
        if (!list.Contains(item))
            list.Add(item);
    }
}
