using System.Reflection;
using System.Reflection.Emit;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;

namespace RgCheck.Explorer.Translation;

/// <summary>One IL instruction, with its short forms spelled out: <c>ldarg.1</c> is <c>ldarg 1</c>.</summary>
/// <param name="Operand">A number, the bits of a float, a token, or the offset that a branch goes to.</param>
/// <param name="Next">The offset of the instruction after it.</param>
readonly record struct Instruction(int Offset, ILOpCode Code, long Operand, int Next)
{
    static readonly Dictionary<ILOpCode, OperandType> OperandTypes = typeof(OpCodes)
        .GetFields(BindingFlags.Public | BindingFlags.Static)
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => (ILOpCode)(ushort)code.Value, code => code.OperandType);

    /// <summary>Where a <c>switch</c> may go.</summary>
    public ImmutableArray<int> Cases { get; private init; } = [];

    public EntityHandle Token => MetadataTokens.EntityHandle((int)Operand);

    public ImmutableArray<int> Targets => Code.IsBranch() ? [(int)Operand] : Cases;

    /// <exception cref="BadImageFormatException">The bytes are not IL.</exception>
    public static Dictionary<int, Instruction> DecodeAll(BlobReader il)
    {
        Dictionary<int, Instruction> all = [];
        while (il.RemainingBytes > 0)
        {
            Instruction instruction = LongForm(Decode(ref il));
            all[instruction.Offset] = instruction;
        }

        return all;
    }

    static Instruction Decode(ref BlobReader il)
    {
        const int twoBytePrefix = 0xFE;
        int offset = il.Offset;
        int first = il.ReadByte();
        var code = (ILOpCode)(first == twoBytePrefix ? (first << 8) | il.ReadByte() : first);
        if (!OperandTypes.TryGetValue(code, out OperandType type))
            throw new BadImageFormatException("A method holds an instruction that does not exist.");

        if (type == OperandType.InlineSwitch)
            return DecodeSwitch(offset, ref il);

        long operand = type switch
        {
            OperandType.InlineNone => 0,
            OperandType.ShortInlineVar => il.ReadByte(),
            OperandType.ShortInlineI or OperandType.ShortInlineBrTarget => il.ReadSByte(),
            OperandType.InlineVar => il.ReadUInt16(),
            OperandType.InlineI8 or OperandType.InlineR => il.ReadInt64(),
            _ => il.ReadInt32(),
        };
        return code.IsBranch()
            ? new(offset, code.GetLongBranch(), il.Offset + operand, il.Offset)
            : new(offset, code, operand, il.Offset);
    }

    static Instruction DecodeSwitch(int offset, ref BlobReader il)
    {
        List<int> distances = [];
        for (int count = il.ReadInt32(); distances.Count < count; )
            distances.Add(il.ReadInt32());

        int next = il.Offset;
        return new(offset, ILOpCode.Switch, 0, next) { Cases = [.. distances.Select(distance => next + distance)] };
    }

    static Instruction LongForm(Instruction instruction)
    {
        Instruction Numbered(ILOpCode code, ILOpCode zero) =>
            instruction with
            {
                Code = code,
                Operand = (int)instruction.Code - (int)zero,
            };

        return instruction.Code switch
        {
            >= ILOpCode.Ldarg_0 and <= ILOpCode.Ldarg_3 => Numbered(ILOpCode.Ldarg, ILOpCode.Ldarg_0),
            >= ILOpCode.Ldloc_0 and <= ILOpCode.Ldloc_3 => Numbered(ILOpCode.Ldloc, ILOpCode.Ldloc_0),
            >= ILOpCode.Stloc_0 and <= ILOpCode.Stloc_3 => Numbered(ILOpCode.Stloc, ILOpCode.Stloc_0),
            >= ILOpCode.Ldc_i4_m1 and <= ILOpCode.Ldc_i4_8 => Numbered(ILOpCode.Ldc_i4, ILOpCode.Ldc_i4_0),
            ILOpCode.Ldarg_s => instruction with { Code = ILOpCode.Ldarg },
            ILOpCode.Ldarga_s => instruction with { Code = ILOpCode.Ldarga },
            ILOpCode.Starg_s => instruction with { Code = ILOpCode.Starg },
            ILOpCode.Ldloc_s => instruction with { Code = ILOpCode.Ldloc },
            ILOpCode.Ldloca_s => instruction with { Code = ILOpCode.Ldloca },
            ILOpCode.Stloc_s => instruction with { Code = ILOpCode.Stloc },
            ILOpCode.Ldc_i4_s => instruction with { Code = ILOpCode.Ldc_i4 },
            _ => instruction,
        };
    }
}
