using RgCheck.Logic.Program;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>Turns a clause into a formula, by walking its code with no steps. A clause that throws is false.</summary>
static class Specifications
{
    /// <summary>The parameters that the clause takes, from those of its method: with or without the receiver, and refs by value.</summary>
    public static IReadOnlyList<Value> InScope(this Walk walk, Method method, Clause clause, IReadOnlyList<Value> arguments, PathState path) =>
    [
        .. method.Procedure.Body.Parameters
            .Select((parameter, i) => parameter.Type is ByRefType byRef && (i > 0 || method.IsStatic) ? walk.Peek(arguments[i], byRef.Target, path) : arguments[i])
            .Skip(clause.IsStatic && !method.IsStatic ? 1 : 0),
    ];

    public static Term Holds(this Walk walk, Clause clause, IReadOnlyList<Value> arguments, PathState old, IReadOnlyList<Value> oldArguments, (Value, DataType)? result = null) =>
        walk.Holds(arguments, new(clause.Procedure, null, Mode.Specification, Interpreter.Bind(old, clause.Procedure, oldArguments), result));

    /// <summary>For code that is nested in the current procedure and reads its locals.</summary>
    public static Term Holds(this Walk walk, Procedure nested, IReadOnlyList<Value> arguments, Mode mode) =>
        walk.Holds(arguments, new(nested, walk.Frame, (mode & Mode.Old) | Mode.Specification, walk.Frame.Entry, walk.Frame.Result));

    public static Term Quantify(this Walk walk, Quantified quantified, Origin origin)
    {
        // Naming a bound variable by its depth makes equal clauses equal terms.
        Term[] bound = [.. quantified.Body.Body.Parameters.Select((parameter, i) =>
            Term.Variable(FormattableString.Invariant($"x{walk.Depth}.{i}@bound"), Value.SortOf(parameter.Type)))];
        Term body = walk.Holds(quantified.Body, [.. bound.Select(variable => new Scalar(variable))], walk.ModeOf(origin));
        Term all = bound.Aggregate(quantified.IsUniversal ? body : Formula.Not(body), (inner, variable) => FiniteQuantifier.ForAll(variable, inner));
        return quantified.IsUniversal ? all : Formula.Not(all);
    }

    static Term Holds(this Walk walk, IReadOnlyList<Value> arguments, Frame frame)
    {
        PathState outer = walk.Path;
        walk.Path = outer with { Guard = Formula.True, Open = [], History = [] };
        walk.Depth++;
        try
        {
            walk.Run(frame, arguments);
            Value? value = walk.Join(frame.Returns);
            return Formula.And(Formula.Not(Formula.Or(frame.Escaped.Select(path => path.Guard))), value?.AsTerm() ?? Formula.False);
        }
        finally
        {
            walk.Depth--;
            walk.Path = outer;
        }
    }
}
