using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A call of code that has a proof of its own, from both sides.
/// <para>
/// The caller takes it that the callee cannot reach its state, and neither gives up nor takes again a lock that it holds.
/// The callee may write foreign memory, and may wait on any monitor that it can reach. So the caller may hold only hidden
/// monitors. If the callee may take any lock, all that the caller holds must be hidden.
/// </para>
/// <para>
/// A lower layer or an <c>ILock</c> spares its callers that last demand. In return it never calls into them, takes only hidden
/// locks, and has no method that leaves its caller with a lock that all instances share. A monitor or a <c>Lock</c> can be
/// entered again, so those must be hidden only if progress is promised.
/// </para>
/// </summary>
static class OutsideCallRule
{
    /// <summary>The caller's side, for a lower layer or an <c>ILock</c>.</summary>
    public static void Check(Walk walk, Origin origin)
    {
        CallerVariables.MayHaveChanged(walk);
        Border border = walk.Plan.Border;
        RequireHidden(
            walk,
            origin,
            LockKind.Monitor,
            site => border.IsHidden(site) && !border.IsUsedAsILock(site),
            $"this thread may hold the monitor of an object that '{origin.Text}' can reach and wait on; lock a private object instead"
        );
    }

    /// <summary>The caller's side, for any other verified code.</summary>
    public static void CheckUnrelated(Walk walk, Origin origin)
    {
        Check(walk, origin);

        string fault = $"this thread may hold a lock that '{origin.Text}' can reach and take; use a private lock";
        RequireHidden(walk, origin, LockKind.Contract, walk.Plan.Border.IsHidden, fault);
    }

    /// <summary>The callee's side: it does not run the code of a type whose proof may be waiting for it to return.</summary>
    public static void CheckCallee(CheckedType type, Procedure callee)
    {
        if (callee.VerifiedOwner is not { } owner || owner == type.FullName)
            return;
        if (callee.IsMemberOfLock)
            throw RefusedException.Unsupported(
                $"'{callee.Name}' may change who holds the lock; a client can use only Enter, Exit and Threads"
            );
        if (type.Lock is not null)
            throw RefusedException.Unsupported($"an ILock may not call into the verified type '{owner}'");
        if (type.UpperLayers.Contains(owner))
            throw RefusedException.Unsupported($"a lower layer may not call into '{owner}', which stands on it");
    }

    /// <summary>The callee's side: no caller can hold a lock that it needs.</summary>
    public static void CheckLock(Walk walk, LockKind kind, Operand gate, Origin origin)
    {
        PlanBuilder plan = walk.Plan;
        bool canBeEnteredAgain = kind is LockKind.Monitor or LockKind.Lock;
        if (!plan.Type.ServesProofs || (canBeEnteredAgain && !plan.Progress.IsClaimed))
            return;

        // The caller of a layer has no reference to it, but the client of a lock has one.
        bool isOwn = plan.Type.Lock is null ? plan.Border.IsSelfOrHidden(gate) : plan.Border.IsHidden(gate);
        if (!isOwn)
            throw RefusedException.Unsupported(
                $"a caller of '{plan.Type.Name}' may hold the lock in '{origin.Text}'; a lower layer or an ILock must make its own locks, and keep them to itself"
            );
    }

    /// <summary>The callee's side: a lock that one instance leaves with its caller is none that another instance needs.</summary>
    public static void CheckKeptLocks(Walk walk, Method method, HeldLocksRule locks)
    {
        if (walk.Plan.Type.ServesProofs && method.IsEntry && locks.NamesAStaticLock)
            walk.Report(
                Rule.Unsupported,
                $"'{method.Procedure.Name}' belongs to a lower layer or an ILock, so its callers may not hold a static lock of its",
                method.Procedure.Span
            );
    }

    static void RequireHidden(Walk walk, Origin origin, LockKind kind, Func<Local, bool> isHidden, string fault)
    {
        Term gate = Literals.Address;
        Term hidden = Or(walk.Plan.Objects.Where(made => isHidden(made.Value)).Select(made => Equal(gate, made.Key)));
        foreach (BookRoot book in LockRule.Books(walk, kind))
        {
            Term held = Equal(Select(walk.Read(book).AsTerm(), gate), LockRule.Mine(walk.World.Thread));
            walk.Establish(
                new(Rule.Precondition, fault, origin.Span),
                $"the call on line {origin.Span.Line}",
                ForAll(gate, Or(hidden, Not(held)))
            );
        }
    }
}
