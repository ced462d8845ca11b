using RgCheck.Logic.Program;

namespace RgCheck.Tests.Lowering;

static class Refusals
{
    /// <summary>Those in a procedure, and in all that it calls.</summary>
    public static List<Refusal> In(Procedure start)
    {
        List<Refusal> refusals = [];
        HashSet<Procedure> seen = [start];
        var open = new Stack<Instruction>(InstructionsOf(start));
        while (open.TryPop(out Instruction? instruction))
        {
            if (instruction is Refusal refusal)
                refusals.Add(refusal);

            IEnumerable<Instruction> inner = instruction switch
            {
                When guarded => guarded.Body,
                Call call when seen.Add(call.Callee) => InstructionsOf(call.Callee),
                _ => [],
            };
            foreach (Instruction each in inner)
                open.Push(each);
        }
        return refusals;
    }

    static IEnumerable<Instruction> InstructionsOf(Procedure procedure) =>
        procedure.Body.Blocks.SelectMany(block => block.Instructions);
}
