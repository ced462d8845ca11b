using System.Globalization;
using System.Numerics;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Conditions;

/// <summary>Reads what <see cref="PlanWriter"/> wrote.</summary>
public sealed class PlanReader
{
    static readonly Dictionary<string, Op> Operations = Enum.GetValues(typeof(Op))
        .Cast<Op>()
        .ToDictionary(SmtLib.Symbol);

    readonly Dictionary<string, Term> variables = [];
    readonly Dictionary<string, Term> words = new() { ["true"] = Formula.True, ["false"] = Formula.False };

    public static ProofPlan Read(string file)
    {
        var reader = new PlanReader();
        List<SExpression> items = SExpression.Parse(file.Substring(PlanWriter.Header.Length).Replace("\n// ", "\n"));
        foreach (SExpression item in items)
        {
            if (item.Items is [{ Text: "declare" }, var variable, var sort])
                reader.variables.Add(variable.Text, Term.Variable(variable.Text.TrimEnd('|'), SortOf(sort)));
            else if (item.Items is [{ Text: "define" }, var name, var term])
                reader.words.Add(name.Text, reader.TermOf(term));
        }
        return reader.Value(items[^1], typeof(ProofPlan)) as ProofPlan
            ?? throw new FormatException("The file holds no plan.");
    }

    object? Value(SExpression source, Type type)
    {
        if (type == typeof(Term))
            return TermOf(source);
        if (source.IsQuoted)
            return source.Text;
        if (source.Items is not { } items)
        {
            type = Nullable.GetUnderlyingType(type) ?? type;
            return source.Text == "none" ? null
                : type.IsEnum ? Enum.Parse(type, source.Text)
                : Convert.ChangeType(source.Text, type, CultureInfo.InvariantCulture);
        }
        if (type.IsGenericType)
        {
            Type element = type.GetGenericArguments()[0];
            var array = Array.CreateInstance(element, items.Count);
            for (int i = 0; i < items.Count; i++)
                array.SetValue(Value(items[i], element), i);
            return ((Func<int[], ImmutableArray<int>>)Freeze)
                .Method.GetGenericMethodDefinition()
                .MakeGenericMethod(element)
                .Invoke(null, [array]);
        }
        var constructor = PlanWriter.Constructor(
            type.IsAbstract ? type.Assembly.GetType($"{type.Namespace}.{items[0].Text}", true) : type
        );
        return constructor.Invoke([
            .. constructor.GetParameters().Select((parameter, i) => Value(items[i + 1], parameter.ParameterType)),
        ]);
    }

    static ImmutableArray<T> Freeze<T>(T[] items) => [.. items];

    Term TermOf(SExpression source) =>
        source switch
        {
            { IsQuoted: true } => variables[source.Text],
            { Items: null } => words.TryGetValue(source.Text, out Term? term)
                ? term
                : Arithmetic.Number(Number(source)),
            { Items: [{ Text: "fill" }, var value, var sort] } => TermGraph.Build(
                Op.Fill,
                SortOf(sort),
                [TermOf(value)]
            ),
            _ => TermGraph.Build(Operations[source.Items[0].Text], Sort.Bool, [.. source.Items.Skip(1).Select(TermOf)]),
        };

    static Sort SortOf(SExpression source) =>
        source switch
        {
            { Items: [_, var element] } => SortOf(element).Array(),
            { Items: [_, var low, var high] } => Sort.Within(new(Number(low), Number(high))),
            _ => source.Text == "Bool" ? Sort.Bool : Sort.Unbounded,
        };

    static BigInteger Number(SExpression word) => BigInteger.Parse(word.Text, CultureInfo.InvariantCulture);
}
