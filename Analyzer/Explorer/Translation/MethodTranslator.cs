using System.Reflection.Metadata;

namespace RgCheck.Explorer.Translation;

/// <summary>
/// Translates the IL of one instantiated method into ops, block by block. Only blocks that can be reached are translated,
/// and an instruction that cannot be becomes a refusal, so that it matters only if an execution gets there.
/// </summary>
sealed class MethodTranslator
{
    const int BeforeFirstInstruction = -1;

    readonly MethodContext context;
    readonly CodeBuilder builder;
    readonly Dictionary<int, Instruction> instructions;
    readonly Blocks blocks;
    readonly Regions regions;
    readonly Func<Instruction, bool>[] translators;
    readonly Dictionary<int, SourceRange?> statements;

    MethodTranslator(CodeLibrary library, Method method)
    {
        MethodBodyBlock body = method.Assembly.File.GetMethodBody(method.Definition.RelativeVirtualAddress);
        builder = new(library.SourceOf(method));
        builder.Site = builder.Source.SiteAt(BeforeFirstInstruction, SiteKind.Other);
        context = new(library, method, builder) { ZeroesLocals = body.LocalVariablesInitialized };
        instructions = Instruction.DecodeAll(body.GetILReader());
        blocks = new(context.Stack, instructions.Values);
        statements = builder.Source.Statements.ToDictionary(
            statement => statement.Offset,
            statement => statement.Range
        );
        builder.Source.Loops = blocks.Loops;

        var variables = new VariableInstructions(context, body, instructions.Values);
        regions = new(context, body.ExceptionRegions, blocks);
        translators =
        [
            variables.TryTranslate,
            new ArithmeticInstructions(context).TryTranslate,
            new MemoryInstructions(context).TryTranslate,
            new CallInstructions(context).TryTranslate,
            new ObjectInstructions(context).TryTranslate,
        ];
    }

    public static Code Translate(CodeLibrary library, Method method) => new MethodTranslator(library, method).Run();

    Code Run()
    {
        Method method = context.Method;
        bool startsUse =
            (method.IsStatic || method.IsConstructor || method.Owner.IsValueType) && method.Name != ".cctor";
        if (
            startsUse
            && method.Owner.StaticConstructor is not null
            && !method.Owner.Template!.Has(System.Reflection.TypeAttributes.BeforeFieldInit)
        )
            builder.Emit(new(OpKind.InitializeType, []) { Type = method.Owner });

        builder.Jump(blocks.Reach(0));
        var branches = new BranchInstructions(context, blocks, regions);
        while (blocks.TakeNext() is { } label)
        {
            builder.Mark(label);
            TranslateBlock(label.Offset, branches);
        }

        return builder.Finish(method, PromiseOf(method));
    }

    void TranslateBlock(int offset, BranchInstructions branches)
    {
        while (true)
        {
            Instruction instruction = instructions[offset];
            Begin(instruction);
            try
            {
                if (branches.TryTranslate(instruction))
                    return;

                TranslateStraight(instruction);
            }
            catch (UnsupportedException unsupported)
            {
                builder.Refuse(unsupported.Message);
                ClearPrefixes();
                return;
            }

            offset = instruction.Next;
            if (blocks.StartsAt(offset))
            {
                builder.Jump(blocks.Reach(offset));
                return;
            }
        }
    }

    void Begin(Instruction instruction)
    {
        builder.ReleaseTemporaries();
        regions.MoveTo(instruction.Offset);
        if (statements.TryGetValue(instruction.Offset, out SourceRange? range))
        {
            builder.Site = builder.Source.SiteAt(
                instruction.Offset,
                range is null ? SiteKind.Other : SiteKind.Statement
            );
            builder.Emit(new(OpKind.Statement, []));
        }

        builder.Site = builder.Source.SiteAt(instruction.Offset, SiteKind.Other);
    }

    void TranslateStraight(Instruction instruction)
    {
        switch (instruction.Code)
        {
            case ILOpCode.Volatile:
                context.IsVolatile = true;
                return;
            case ILOpCode.Readonly:
                context.IsReadOnly = true;
                return;
            case ILOpCode.Constrained:
                context.Constraint = context.TypeIn(instruction);
                return;
            case ILOpCode.Nop or ILOpCode.Break or ILOpCode.Tail or ILOpCode.Unaligned:
                return;
        }

        if (!Array.Exists(translators, translate => translate(instruction)))
            throw new UnsupportedException(
                $"RgCheck cannot run the IL instruction '{instruction.Code}' in '{context.Method}'; {UnsupportedException.UseStandIn}"
            );

        ClearPrefixes();
    }

    void ClearPrefixes()
    {
        context.IsVolatile = false;
        context.IsReadOnly = false;
        context.Constraint = null;
    }

    /// <summary>A promise on a type speaks of each method that is not private.</summary>
    static Promise PromiseOf(Method method)
    {
        if (method.Assembly.Owner == CodeOwner.Runtime)
            return Promise.None;

        bool isEntry = method.Access != System.Reflection.MethodAttributes.Private && !method.IsConstructor;
        bool Promises(string attribute) =>
            method.HasAnnotation(attribute)
            || (
                isEntry
                && Attributes.HasAnnotation(
                    method.Assembly.Reader,
                    method.Owner.Template!.Definition.GetCustomAttributes(),
                    attribute
                )
            );

        if (Promises("StarvationFreeAttribute"))
            return Promise.StarvationFree;

        return Promises("DeadlockFreeAttribute") ? Promise.DeadlockFree : Promise.None;
    }
}
