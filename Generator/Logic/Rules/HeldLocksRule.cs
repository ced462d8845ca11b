using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// What a contract says of the locks that it does not name with <c>Holds</c>: the caller holds none of them, and the
/// method leaves them as it found them, also if it throws. One that the postcondition names is held at most once.
/// Both are stable, since only a thread's own steps change what it holds.
/// </summary>
sealed class HeldLocksRule
{
    readonly Walk walk;
    readonly BookRoot[] books;
    readonly List<(BookRoot Holders, Term Gate)> before,
        after;

    public HeldLocksRule(Walk walk, Method method, IReadOnlyList<Value> arguments)
    {
        (this.walk, Result) = (walk, method.Result is { } type ? walk.Plan.Fresh("result", type) : null);
        books =
        [
            .. walk
                .World.Layout.Keys.OfType<BookRoot>()
                .Where(root => root.Book == Book.Holders)
                .OrderBy(root => root.Name, StringComparer.Ordinal),
        ];
        List<(BookRoot, Term)> Named(ImmutableArray<Clause> clauses)
        {
            walk.AskedLocks.Clear();
            foreach (Clause clause in books.Length == 0 ? [] : clauses)
                ContractRule.Postcondition(walk, method, clause, arguments, walk.Path, Result);
            return [.. walk.AskedLocks];
        }
        (before, after) = (Named(method.Requires), Named(method.Ensures));
    }

    /// <summary>Stands for the result, by which a postcondition may name a lock.</summary>
    public Value? Result { get; }

    /// <summary>Whether the caller might hold a lock that the contract is silent on.</summary>
    public bool IsSilent => books.Length > 0 && before.Count == 0;

    public bool NamesAny => before.Count + after.Count > 0;

    public bool NamesAStaticLock => before.Concat(after).Any(each => each.Holders.Subject is true);

    public Term Precondition =>
        And(
            books.Select(book =>
                And(ForOthers(book, before, gate => Not(Held(book, gate, walk.Path))), Once(book, walk.Path))
            )
        );

    public Term Postcondition(PathState entry, bool threw) =>
        And(
            books.Select(book =>
                And(
                    ForOthers(book, threw ? [] : after, gate =>
                        And(
                            Equal(Held(book, gate, entry), Held(book, gate, walk.Path)),
                            Implies(
                                Held(book, gate, entry),
                                Equal(Depth(book, gate, entry), Depth(book, gate, walk.Path))
                            )
                        )
                    ),
                    threw ? True : Once(book, walk.Path)
                )
            )
        );

    public void Prove(Method method, PathState entry, SourceSpan? returns, Value? result)
    {
        if (books.Length == 0)
            return;
        walk.Prove(
            new(
                Rule.Postcondition,
                $"'{method.Procedure.Name}' may {(returns is null ? "throw" : "return here")} with a lock taken or given up, and no postcondition says so with Holds",
                returns ?? method.Procedure.Span
            ),
            $"the locking of '{method.Procedure.Name}'",
            (Result?.Terms() ?? [])
                .Zip(result?.Terms() ?? [], (any, actual) => (any, actual))
                .Aggregate(Postcondition(entry, returns is null), (goal, part) =>
                    result!.Leaves().All(leaf => leaf is Scalar) ? goal.Substitute(part.any, part.actual) : goal
                )
        );
    }

    static bool IsQuantified(Term gate) => gate.Variables().Any(Literals.IsBound);

    static Term ForOthers(BookRoot book, List<(BookRoot Holders, Term Gate)> named, Func<Term, Term> holds)
    {
        Term[] gates = [.. named.Where(each => each.Holders == book).Select(each => each.Gate)];
        return gates.Any(IsQuantified)
            ? True
            : ForAll(
                Literals.Address,
                Or(Or(gates.Select(gate => Equal(gate, Literals.Address))), holds(Literals.Address))
            );
    }

    Term Once(BookRoot book, PathState path) =>
        And(
            after
                .Where(each => each.Holders == book && !IsQuantified(each.Gate))
                .Select(each =>
                    Implies(Held(book, each.Gate, path), Equal(Depth(book, each.Gate, path), Arithmetic.Zero))
                )
        );

    Term Held(BookRoot book, Term gate, PathState path) =>
        Equal(Select(walk.World.Content(book, path.Shared).AsTerm(), gate), LockRule.Mine(walk.World.Thread));

    Term Depth(BookRoot book, Term gate, PathState path) =>
        walk.IsShared(LockRule.Depths(book))
            ? Select(walk.World.Content(LockRule.Depths(book), path.Shared).AsTerm(), gate)
            : Arithmetic.Zero;
}
