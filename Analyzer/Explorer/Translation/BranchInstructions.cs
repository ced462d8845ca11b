using System.Reflection.Metadata;

namespace RgCheck.Explorer.Translation;

/// <summary>Translates the instructions that end a block.</summary>
sealed class BranchInstructions(MethodContext context, Blocks blocks, Regions regions)
{
    readonly CodeBuilder builder = context.Builder;
    readonly EvaluationStack stack = context.Stack;

    public bool TryTranslate(Instruction instruction)
    {
        switch (instruction.Code)
        {
            case ILOpCode.Br:
                builder.Jump(blocks.Reach((int)instruction.Operand));
                return true;
            case ILOpCode.Brtrue:
                Branch(stack.Pop(), (int)instruction.Operand, instruction.Next);
                return true;
            case ILOpCode.Brfalse:
                Branch(stack.Pop(), instruction.Next, (int)instruction.Operand);
                return true;
            case >= ILOpCode.Beq and <= ILOpCode.Blt_un:
                new ArithmeticInstructions(context).Compare(instruction.Code);
                Branch(stack.Pop(), (int)instruction.Operand, instruction.Next);
                return true;
            case ILOpCode.Switch:
                Switch(instruction);
                return true;
            case ILOpCode.Ret:
                ClrType result = context.Method.Result;
                builder.Return(result.IsVoid ? default : context.As(result.Scalar, stack.Pop()));
                return true;
            default:
                return TryTranslateHandling(instruction);
        }
    }

    bool TryTranslateHandling(Instruction instruction)
    {
        switch (instruction.Code)
        {
            case ILOpCode.Throw:
                context.Describe(SiteKind.Throw, "");
                builder.Emit(new(OpKind.Throw, [stack.Pop().Slot]));
                return true;
            case ILOpCode.Rethrow:
                builder.Emit(
                    new(OpKind.Throw, [regions.HandlerAround(instruction.Offset, cleansUp: false).ExceptionSlot])
                );
                return true;
            case ILOpCode.Leave:
                Leave(instruction);
                return true;
            case ILOpCode.Endfinally:
                Region cleaning = regions.HandlerAround(instruction.Offset, cleansUp: true);
                builder.Emit(
                    new(OpKind.EndFinally, [cleaning.ExceptionSlot, cleaning.ResumeSlot]) { Region = cleaning }
                );
                return true;
            case ILOpCode.Endfilter:
                Region filter = builder.Filter ?? throw new BadImageFormatException("A filter ends outside a filter.");
                builder.Emit(new(OpKind.EndFilter, [stack.Pop().Slot, filter.ExceptionSlot]) { Region = filter });
                return true;
            default:
                return false;
        }
    }

    void Branch(Operand condition, int then, int otherwise)
    {
        // Libraries keep their vector code behind such constants. The user's code is translated whole, so that its sites can be counted.
        if (condition.Constant is { } constant && builder.Source.Owner != CodeOwner.User)
            builder.Jump(blocks.Reach(constant != 0 ? then : otherwise));
        else
            builder.Branch(condition, blocks.Reach(then), blocks.Reach(otherwise));
    }

    void Switch(Instruction instruction)
    {
        Operand value = stack.Pop();
        Operand[] rest = stack.Leave();
        foreach ((int target, int index) in instruction.Cases.Select((target, index) => (target, index)))
        {
            builder.ReleaseTemporaries();
            var nextCase = new Label(instruction.Next);
            Operand matches = builder.Compute(Operator.Equal, value, builder.Constant(index));
            builder.Branch(matches, blocks.Reach(target, rest), nextCase);
            builder.Mark(nextCase);
        }

        builder.Jump(blocks.Reach(instruction.Next, rest));
    }

    void Leave(Instruction instruction)
    {
        int target = (int)instruction.Operand;
        foreach (Region region in regions.FinallyBlocksBetween(instruction.Offset, target))
        {
            // The two slots of a region lie side by side.
            builder.Emit(new(OpKind.CallFinally, []) { Region = region }, new(region.ExceptionSlot, 2, Scalar.None));
            region.Continuations.Add(builder.Position);
        }

        builder.Jump(blocks.Reach(target, []));
    }
}
