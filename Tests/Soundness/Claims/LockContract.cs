using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>
/// An <see cref="ILock"/> never throws at a client that keeps the interface's rules, whatever its own contracts say, and
/// however the client interleaves its calls on two locks of one class.
/// </summary>
static class LockContract
{
    public static void Write(Draft draft)
    {
        bool isAbstract = draft.Choices.Sometimes("through the interface", 40);
        string lockClass = LockClasses.Spinning(draft, isAbstract ? MemoryModel.DotNet : null, memoPercent: 90);
        string type = isAbstract ? "ILock" : lockClass;
        draft.Subject.Add($"readonly {type} a = new {lockClass}(), b = new {lockClass}();");

        string calls = draft.Choices.Pick(
            "calls",
            "a.Enter(n); a.Exit(n);",
            "a.Enter(n); a.Exit(n); a.Enter(n); a.Exit(n);",
            "a.Enter(n); b.Enter(n); b.Exit(n); a.Exit(n);",
            "a.Enter(n); b.Enter(n); a.Exit(n); b.Exit(n);"
        );
        var contract = new Contract("n == Me && Me < a.Threads && Me < b.Threads");
        draft.Subject.Add($"{contract} public void Use(int n) {{ {calls} }}");

        // Nothing here promises progress, and a lock that keeps a static monitor can block another of its class.
        draft.Client.MayHang = true;
        draft.Client.Instance();
        draft.Client.OnThread(0, "subject.Use(0);");
        if (draft.Choices.Sometimes("contended", 40))
            draft.Client.OnThread(1, "subject.Use(1);");
    }
}
