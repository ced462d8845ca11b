using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>The allocators of native memory. A block has the type that it is cast to at once.</summary>
static class AllocatorModels
{
    const string Native = "System.Runtime.InteropServices.NativeMemory.",
        Marshal = "System.Runtime.InteropServices.Marshal.";

    public static Dictionary<string, Model> All { get; } =
        new()
        {
            [Native + "Alloc"] = call => Allocate(call, Bytes(call), "NativeMemory.Free"),
            [Native + "AllocZeroed"] = call => Allocate(call, Bytes(call), "NativeMemory.Free", isZeroed: true),
            [Native + "AlignedAlloc"] = AllocateAligned,
            [Marshal + "AllocHGlobal"] = call => Allocate(call, call.Values[0], "Marshal.FreeHGlobal"),
            [Native + "Free"] = call => Free(call, "NativeMemory.Free"),
            [Native + "AlignedFree"] = call => Free(call, "NativeMemory.AlignedFree"),
            [Marshal + "FreeHGlobal"] = call => Free(call, "Marshal.FreeHGlobal"),
        };

    static Operand Bytes(LibraryCall call) =>
        call.Values is [var count, var size]
            ? call.Emitter.Compute(call.Source, size.Type, new Binary(Operator.Multiply, count, size))
            : call.Values[0];

    static Local AllocateAligned(LibraryCall call)
    {
        call.Emit(
            new Demand(
                call.Origin,
                SystemModels.IsPowerOfTwo(call, call.Values[1]),
                $"the alignment in '{call.Origin.Text}' may not be a power of two"
            )
        );
        return Allocate(call, call.Values[0], "NativeMemory.AlignedFree");
    }

    static Local Allocate(LibraryCall call, Operand bytes, string allocator, bool isZeroed = false) =>
        call.Source.Parent is IConversionOperation cast
        && call.Emitter.TypeOf(cast) is PointerType { Heap.Cell: not null } type
            ? call.Emitter.Compute(call.Source, type, new NewBlock(bytes, isZeroed, allocator))
            : throw NotModelledException.For(
                call.Source,
                "an allocation that is not cast at once to a pointer to its elements"
            );

    static Operand? Free(LibraryCall call, string allocator) =>
        call.Emitter.Value(Unsafe.Typed(call.Argument(0))) is { Type: PointerType { Heap.Cell: not null } } address
            ? call.Emit(new Free(call.Origin, address, allocator))
            : throw NotModelledException.For(
                call.Source,
                "freeing an address that is not cast to a pointer to its elements"
            );
}
