namespace RgCheck.Explorer.Translation;

/// <summary>One IL instruction or statement of a method, whatever its type arguments are.</summary>
sealed class Site(MethodSource source, int offset, SiteKind kind, string member) : Identity
{
    public MethodSource Source => source;
    public int Offset => offset;
    public SiteKind Kind => kind;
    public string Member => member;
    public CodeOwner Owner => source.Owner;

    /// <summary>The same in every run.</summary>
    public ulong Hash { get; } = StableHash.Combine(source.Hash, offset);

    public CodeSite Description => field ??= source.Describe(this);
}

/// <summary>What all instantiations of a method share: its name, its statements and its sites.</summary>
sealed class MethodSource
{
    readonly ConcurrentDictionary<(int Offset, SiteKind Kind), Site> sites = new(1, 31);
    readonly string assembly = "";

    /// <summary>For code that the explorer makes up.</summary>
    public MethodSource(string name)
    {
        Name = name;
        Owner = CodeOwner.Runtime;
        Hash = StableHash.Of(name);
    }

    public MethodSource(Method method)
    {
        Name = method.DisplayName;
        Owner = method.Assembly.Owner;
        assembly = method.Assembly.Name;
        int row = System.Reflection.Metadata.Ecma335.MetadataTokens.GetRowNumber(method.Handle);
        int overload = method
            .Owner.Template!.MethodsByName[method.Name]
            .Count(other => System.Reflection.Metadata.Ecma335.MetadataTokens.GetRowNumber(other) < row);
        Hash = StableHash.Combine(StableHash.Of($"{method.Owner.TemplateName}.{method.Name}"), overload);
        Statements = method.Assembly.Symbols?.StatementsOf(method.Handle) ?? [];
    }

    public string Name { get; }
    public CodeOwner Owner { get; }
    public ulong Hash { get; }

    /// <summary>In the order of their offsets. A stretch of IL that belongs to no statement has no range.</summary>
    public ImmutableArray<(int Offset, SourceRange? Range)> Statements { get; } = [];

    /// <summary>The stretches of IL that a backward jump spans.</summary>
    public ImmutableArray<(int Start, int End)> Loops { get; set; } = [];

    public Site SiteAt(int offset, SiteKind kind, string member = "") =>
        sites.GetOrAdd(
            (offset, kind),
            static (key, state) => new(state.Source, key.Offset, key.Kind, state.Member),
            (Source: this, Member: member)
        );

    public bool IsInLoop(Site site) => Loops.Any(loop => loop.Start <= site.Offset && site.Offset <= loop.End);

    /// <summary>The site of the statement that a site is part of, if it is part of one.</summary>
    public Site? StatementOf(Site site)
    {
        (int offset, SourceRange? range) = Statements.LastOrDefault(statement => statement.Offset <= site.Offset);
        return range is null ? null : SiteAt(offset, SiteKind.Statement);
    }

    public CodeSite Describe(Site site)
    {
        SourceRange? range = RangeOf(site);
        int ordinal = range is null
            ? 0
            : sites.Values.Count(other =>
                other.Offset < site.Offset
                && other.Kind == site.Kind
                && other.Member == site.Member
                && RangeOf(other) == range
            );
        return new(site.Id, Owner, assembly, Name, range, site.Kind, site.Member, ordinal);
    }

    /// <summary>Code that the compiler adds, as for the end of a <c>lock</c>, is shown at the statement before it.</summary>
    SourceRange? RangeOf(Site site) =>
        Statements.LastOrDefault(statement => statement.Offset <= site.Offset && statement.Range is not null).Range
        ?? Statements.FirstOrDefault(statement => statement.Range is not null).Range;
}
