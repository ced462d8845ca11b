using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;

namespace RgCheck.Tests.Compiling;

/// <summary>Method bodies as text, with names for metadata tokens, whose numbers shift when a member is added.</summary>
static class Disassembly
{
    const BindingFlags Declared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static;

    static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value);

    public static byte[] Emit(Compilation compilation, OptimizationLevel level)
    {
        using var image = new MemoryStream();
        var result = compilation
            .WithOptions(compilation.Options.WithOptimizationLevel(level).WithDeterministic(true))
            .Emit(image);
        Assert.True(result.Success, string.Join("\n", result.Diagnostics));
        return image.ToArray();
    }

    /// <summary>The body of each method and constructor of the named type, by its signature.</summary>
    public static Dictionary<string, string> Of(string typeName, Compilation compilation, OptimizationLevel level)
    {
        var context = new AssemblyLoadContext(typeName, isCollectible: true);
        using var image = new MemoryStream(Emit(compilation, level));
        Type type = context.LoadFromStream(image).GetTypes().Single(type => type.Name.Split('`')[0] == typeName);
        var bodies = type.GetMembers(Declared)
            .OfType<MethodBase>()
            .ToDictionary(method => $"{method}", method => string.Join("\n", Lines(method)));
        context.Unload();
        return bodies;
    }

    static IEnumerable<string> Lines(MethodBase method)
    {
        MethodBody body = method.GetMethodBody()!;
        yield return $"{method.MethodImplementationFlags}, stack {body.MaxStackSize}, locals {string.Join(", ", body.LocalVariables)}, handlers {string.Join(", ", body.ExceptionHandlingClauses)}";
        byte[] il = body.GetILAsByteArray()!;
        for (int at = 0; at < il.Length; )
        {
            OpCode code = Codes[il[at] == OpCodes.Prefix1.Value ? (short)(il[at] << 8 | il[at + 1]) : il[at]];
            at += code.Size;
            byte[] operand = il[at..(at += OperandSize(code.OperandType, il, at))];
            yield return $"{code} {Operand(method, code.OperandType, operand)}".TrimEnd();
        }
    }

    static int OperandSize(OperandType type, byte[] il, int at) =>
        type switch
        {
            OperandType.InlineNone => 0,
            OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
            OperandType.InlineVar => 2,
            OperandType.InlineI8 or OperandType.InlineR => 8,
            OperandType.InlineSwitch => 4 + 4 * BitConverter.ToInt32(il, at),
            _ => 4,
        };

    static string Operand(MethodBase method, OperandType type, byte[] bytes)
    {
        if (type == OperandType.InlineString)
            return method.Module.ResolveString(BitConverter.ToInt32(bytes));
        if (
            type
            is not (
                OperandType.InlineField
                or OperandType.InlineMethod
                or OperandType.InlineTok
                or OperandType.InlineType
            )
        )
            return Convert.ToHexString(bytes);
        MemberInfo member = method.Module.ResolveMember(
            BitConverter.ToInt32(bytes),
            method.DeclaringType!.GetGenericArguments(),
            method.IsGenericMethod ? method.GetGenericArguments() : null
        )!;
        return $"{member.DeclaringType}::{member}";
    }
}
