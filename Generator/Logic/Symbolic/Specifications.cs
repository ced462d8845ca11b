using RgCheck.Logic.Program;
using RgCheck.Logic.Rules;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>Turns a clause into a formula, by walking its code with no steps. A clause that throws is false.</summary>
static class Specifications
{
    /// <summary>The parameters that the clause takes, from those of its method: with or without the receiver, and refs by value.</summary>
    public static IReadOnlyList<Value> InScope(
        this Walk walk,
        Method method,
        Clause clause,
        IReadOnlyList<Value> arguments,
        PathState path
    ) =>
        [
            .. method
                .Procedure.Body.Parameters.Select(
                    (parameter, i) =>
                        parameter.Type is ByRefType byRef && (i > 0 || method.IsStatic)
                            ? walk.Peek(arguments[i], byRef.Target, path)
                            : arguments[i]
                )
                .Skip(clause.IsStatic && !method.IsStatic ? 1 : 0),
        ];

    public static Term Holds(
        this Walk walk,
        Clause clause,
        IReadOnlyList<Value> arguments,
        PathState old,
        IReadOnlyList<Value> oldArguments,
        (Value, DataType)? result = null
    ) =>
        walk.Holds(
            arguments,
            new(
                clause.Procedure,
                null,
                Mode.Specification,
                Interpreter.Bind(old, clause.Procedure, oldArguments),
                result
            )
        );

    /// <summary>For code that is nested in the current procedure and reads its locals.</summary>
    public static Term Holds(this Walk walk, Procedure nested, IReadOnlyList<Value> arguments, Mode mode) =>
        walk.Holds(
            arguments,
            new(nested, walk.Frame, (mode & Mode.Old) | Mode.Specification, walk.Frame.Entry, walk.Frame.Result)
        );

    public static Term Quantify(this Walk walk, Quantified quantified, Origin origin)
    {
        MoverRule.Look(walk, origin, null);
        // Naming a bound variable by its depth makes equal clauses equal terms.
        ImmutableArray<Local> parameters = quantified.Body.Body.Parameters;
        if (parameters.Any(parameter => parameter.Type is StructType or BoolType or ArrayType))
            throw RefusedException.Invalid("a quantifier ranges over integers, references or pointers");
        Term[] bound =
        [
            .. parameters.Select(
                (parameter, i) =>
                    Term.Variable(
                        FormattableString.Invariant($"x{walk.Depth}.{i}@bound"),
                        HeapRule.Tracked(walk, parameter.Type) is null ? Value.SortOf(parameter.Type) : Sort.Unbounded
                    )
            ),
        ];
        Term body = walk.Holds(
            quantified.Body,
            [.. bound.Select(variable => new Scalar(variable))],
            walk.ModeOf(origin)
        );
        // A body that compares two states is about the nodes that are shared in both.
        bool twoStates =
            body.Variables()
                .Intersect(walk.Frame.Entry.Shared.Except(walk.Path.Shared).SelectMany(term => term.Variables()))
                .Any() && walk.Formulates is not null;
        Term IsShared(Heap heap, Term node, Origin at) =>
            Ledger.Of(walk.Plan, heap, root => walk.Read(root, at)).IsShared(node);
        Term domain = Formula.And(
            parameters.Zip(bound, (parameter, node) =>
                HeapRule.Tracked(walk, parameter.Type) is not { } heap
                    ? Formula.True
                    : Formula.And(
                        IsShared(heap, node, origin),
                        twoStates ? IsShared(heap, node, origin with { Mode = origin.Mode | Mode.Old }) : Formula.True
                    )
            )
        );
        Term all = bound.Aggregate(
            Formula.Implies(domain, quantified.IsUniversal ? body : Formula.Not(body)),
            (inner, variable) => FiniteQuantifier.ForAll(variable, inner)
        );
        return quantified.IsUniversal ? all : Formula.Not(all);
    }

    /// <summary>The result of a procedure in the current state; null if it may throw.</summary>
    public static Value? Compute(this Walk walk, Procedure procedure, IReadOnlyList<Value> arguments)
    {
        var frame = new Frame(procedure, null, Mode.Specification, walk.Path);
        return walk.Evaluate(arguments, frame) is { } value && frame.Escaped.Count == 0 ? value : null;
    }

    /// <summary>The result of a procedure in the current state, wherever it does not throw.</summary>
    public static Value? ComputeUnlessThrown(this Walk walk, Procedure procedure, IReadOnlyList<Value> arguments) =>
        walk.Evaluate(arguments, new Frame(procedure, null, Mode.Specification, walk.Path));

    /// <summary>The number that code nested in a running procedure gives on a path.</summary>
    public static Term Number(this Walk walk, Procedure nested, Frame around, PathState path)
    {
        (var frame, PathState outer) = (new Frame(nested, around, Mode.Specification, around.Entry), walk.Path);
        walk.Path = path;
        Value? value = walk.Evaluate([], frame);
        walk.Path = outer;
        return value is not null && frame.Escaped.Count == 0
            ? value.AsTerm()
            : throw RefusedException.Invalid("a measure and a helpful thread may not throw");
    }

    static Term Holds(this Walk walk, IReadOnlyList<Value> arguments, Frame frame) =>
        walk.Evaluate(arguments, frame) is { } value
            ? Formula.And(Formula.Not(Formula.Or(frame.Escaped.Select(path => path.Guard))), value.AsTerm())
            : Formula.False;

    static Value? Evaluate(this Walk walk, IReadOnlyList<Value> arguments, Frame frame)
    {
        PathState outer = walk.Path;
        walk.Path = outer with { Guard = Formula.True, Open = [], History = [] };
        walk.Depth++;
        try
        {
            walk.Run(frame, arguments);
            return walk.Join(frame.Returns);
        }
        finally
        {
            walk.Depth--;
            walk.Path = outer;
        }
    }
}
