using RgCheck.Engine.Exploring.Uses;
using RgCheck.Explorer.Translation;

namespace RgCheck.Explorer.Interpreter;

/// <summary>
/// The runtime may delete a read whose value is unused, volatile or not, so it orders nothing. A read that its method only
/// returns is unused in just those calls whose result is, since the JIT may inline each of them.
/// </summary>
static class UnusedReads
{
    /// <summary>Whether the running op is a load that a compiler may delete.</summary>
    public static bool MayDelete(Machine machine)
    {
        Frame running = machine.Frame;
        if (machine.Setup.Model.TakesCodeAsWritten || running.Op.Kind != OpKind.Load || UseGraphs.IsModel(running.Code))
            return false;

        CodeLibrary library = machine.World.Library;
        UseGraphs uses = machine.Setup.ChecksInnerAssertions ? library.UsesWithAssertions : library.UsesAsShipped;
        IReadOnlyList<Frame> frames = machine.Stack.Frames;
        for (int depth = machine.Stack.Depth; ; depth--)
        {
            Frame frame = frames[depth];
            Fate fate = uses.FateOfResult(frame.Code, frame.Next);
            if (fate != Fate.Returned)
                return fate == Fate.Unused;

            if (depth == 0 || !UseGraphs.MayBeInlined(frame.Code) || !IsCall(frames[depth - 1].Op))
                return false;
        }
    }

    /// <summary>Virtual calls count too, because the JIT guesses their targets.</summary>
    static bool IsCall(Op op) => op.Kind is OpKind.Call or OpKind.CallVirtual or OpKind.CallPointer or OpKind.CallBound;
}
