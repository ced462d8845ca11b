using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// What a contract says of tokens. A method takes those that its precondition names with <c>Owns</c>, and ends with no
/// others in its hands than its postcondition names. The rest of the caller's stay as they are, with the lists that they
/// head: the method's proof covers the case that another thread has them, and so shows that it never touches them.
/// </summary>
sealed class HandsRule
{
    readonly Walk walk;
    readonly Method method;
    readonly IReadOnlyList<Value> arguments;
    readonly PathState entry;
    readonly List<(Heap Heap, Term Node)> taken;

    public HandsRule(Walk walk, Method method, IReadOnlyList<Value> arguments)
    {
        (this.walk, this.method, this.arguments, entry) = (walk, method, arguments, walk.Path);
        taken = Named(method.Requires, null);
    }

    /// <summary>Whether the contract alone tells a caller what becomes of its tokens.</summary>
    public bool Suffices =>
        !walk.Plan.Knowledge.Knows(Fact.ClauseAsksOwner, walk.Plan.Knowledge)
        && taken
            .Concat(Named(method.Ensures, method.Result is { } type ? walk.Plan.Fresh("result", type) : null))
            .ToList()
            is [_, ..] named
        && !named.Any(each => IsQuantified(each.Node));

    IEnumerable<Heap> Heaps =>
        Tokens
            .Heaps(walk.Plan)
            .Where(heap =>
                Tokens.Of(walk, heap).Books.All(book => walk.IsShared(book) || entry.Private.ContainsKey(book))
            );

    /// <summary>A private static method that is given or gives tokens works on an instance's. It is proved there, and its calls are inlined.</summary>
    public static bool PassesTokens(Method method) =>
        !method.IsEntry
        && method
            .Procedure.Body.Parameters.Select(parameter => (parameter.Type as ByRefType)?.Target ?? parameter.Type)
            .Append(method.Result)
            .Any(type => type?.PointsInto?.Tokens is not null);

    /// <summary>Whether the node at <see cref="Literals.Address"/> is in my hands on the path.</summary>
    public static Term InHand(Walk walk, Heap heap, PathState path) =>
        TokensOn(walk, heap, path).IsAt(Literals.Address, Tokens.InHand, walk.World.Thread);

    public void Prove(Value? result, bool threw, SourceSpan span)
    {
        foreach (Heap heap in method.IsTeardown || walk.IsStatic ? [] : Heaps)
        {
            walk.Prove(
                new(
                    Rule.Token,
                    $"'{method.Procedure.Name}' may end here with a '{heap.Name}' in its hands, which is then lost; store it, link it, free it, or hand it back with Owns in a postcondition",
                    span
                ),
                "the tokens",
                Left(heap, result, threw)
            );
        }
    }

    /// <summary>After a call by contract.</summary>
    public void Assume(Value? result, bool threw)
    {
        Term Kept(Heap heap, Term node) =>
            And(
                TokensOn(walk, heap, entry).IsAt(node, Tokens.InHand, walk.World.Thread),
                Not(IsAmong(taken, heap, node))
            );
        foreach (Heap heap in Heaps.Where(heap => Tokens.Of(walk.Plan, walk.World, heap, entry.Shared) is not null))
        {
            walk.Assume(
                And(
                    TokenRule
                        .Unchanged(
                            walk.World,
                            heap,
                            TokensOn(walk, heap, entry),
                            TokensOn(walk, heap, walk.Path),
                            entry.Shared,
                            walk.Path.Shared,
                            node => Kept(heap, node)
                        )
                        .Append(Left(heap, result, threw))
                )
            );
        }

        // The postcondition holds without the tokens that the caller kept, so what it hands over is none of them.
        walk.SetAside = Kept;
        Term handed = And(
            method
                .Ensures.Where(_ => !threw && Heaps.Any())
                .Select(clause => ContractRule.Postcondition(walk, method, clause, arguments, entry, result))
        );
        walk.SetAside = null;
        walk.Assume(handed);
    }

    static Tokens TokensOn(Walk walk, Heap heap, PathState path) =>
        new(walk.Plan, heap, root =>
            path.Private.GetValueOrDefault(root) ?? walk.Read((ImplicitRoot)root, path.Shared)
        );

    static bool IsQuantified(Term node) => node.Variables().Any(Literals.IsBound);

    static Term IsAmong(List<(Heap Heap, Term Node)> named, Heap heap, Term node) =>
        Or(named.Where(each => each.Heap == heap && !IsQuantified(each.Node)).Select(each => Equal(each.Node, node)));

    Term Left(Heap heap, Value? result, bool threw) =>
        ForAll(
            Literals.Address,
            Or(
                Not(InHand(walk, heap, walk.Path)),
                And(InHand(walk, heap, entry), threw ? True : Not(IsAmong(taken, heap, Literals.Address))),
                threw ? False : IsAmong(Named(method.Ensures, result), heap, Literals.Address)
            )
        );

    List<(Heap Heap, Term Node)> Named(ImmutableArray<Clause> clauses, Value? result)
    {
        walk.AskedTokens.Clear();
        foreach (Clause clause in Tokens.Heaps(walk.Plan).Any() ? clauses : [])
            ContractRule.Postcondition(walk, method, clause, arguments, entry, result);
        return [.. walk.AskedTokens];
    }
}
