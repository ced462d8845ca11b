using RgCheck.Logic.Program;

namespace RgCheck.Logic.Rules;

/// <summary>A referent gets to where code outside the proof can have it.</summary>
sealed record Crossing(Referent Referent, SourceSpan Span);

/// <summary>What each holder may lead to, and what crosses the border. It only ever grows.</summary>
sealed class Holdings
{
    static readonly Referent[] OnlyOutside = [OutsideReferent.Instance];

    readonly Dictionary<Holder, HashSet<Referent>> referents = [];
    readonly HashSet<Crossing> crossings = [];

    /// <summary>Rises whenever something is added.</summary>
    public int Size { get; private set; }

    public IReadOnlyCollection<Crossing> Crossings => crossings;

    public IEnumerable<Holder> Holders => referents.Keys;

    public Referent[] In(Holder holder)
    {
        if (holder == Holder.Outside)
            return OnlyOutside;

        return referents.TryGetValue(holder, out HashSet<Referent>? known) ? [.. known] : [];
    }

    /// <summary>What any part of a value of the type may lead to.</summary>
    public IEnumerable<Referent> InAllParts(Holder holder, DataType type) =>
        type is StructType whole
            ? whole.Fields.SelectMany(field => InAllParts(holder.Part(field.Position), field.Type))
            : In(holder);

    /// <summary>Copies a value, a struct field by field.</summary>
    public void Copy(Holder source, Holder target, DataType type, SourceSpan span)
    {
        if (type is not StructType whole)
        {
            Add(target, In(source), type, span);
            return;
        }

        foreach (Field field in whole.Fields)
            Copy(source.Part(field.Position), target.Part(field.Position), field.Type, span);
    }

    /// <param name="type">That of the value, which is no struct.</param>
    public void Add(Holder target, IEnumerable<Referent> added, DataType type, SourceSpan span)
    {
        foreach (Referent referent in added.Where(each => CanLeadTo(type, each)))
        {
            if (target == Holder.Outside)
                Cross(referent, span);
            else
                Keep(target, referent);
        }
    }

    static bool CanLeadTo(DataType type, Referent referent) =>
        (type, referent) switch
        {
            (BoolType, _) => false,
            (IntegerType, OutsideReferent) => false,
            (IntegerType { Bits: < 64 }, DistanceReferent) => false,
            _ => true,
        };

    void Keep(Holder holder, Referent referent)
    {
        if (!referents.TryGetValue(holder, out HashSet<Referent>? known))
            referents[holder] = known = [];
        if (known.Add(referent))
            Size++;
    }

    void Cross(Referent referent, SourceSpan span)
    {
        if (referent is not OutsideReferent && crossings.Add(new(referent, span)))
            Size++;
    }

    /// <summary>Whoever has an array or a <c>ref</c> can read what it holds, and can put anything there.</summary>
    public void OpenWhatHasCrossed()
    {
        foreach (Crossing crossing in crossings.ToArray())
        {
            if (crossing.Referent is ArrayReferent array)
                Open(array.Elements, array.Element, crossing.Span);
            else if (crossing.Referent is VariableReferent variable)
                Open(variable.Holder, variable.Type, crossing.Span);
        }
    }

    void Open(Holder holder, DataType type, SourceSpan span)
    {
        Copy(holder, Holder.Outside, type, span);
        Copy(Holder.Outside, holder, type, span);
    }
}
