namespace RgCheck.RuntimeModels.Memory;

/// <summary>The C allocator. An address is never given out twice, so a use after a free is always seen.</summary>
[Replaces("Interop+Sys")]
static unsafe class NativeHeap
{
    const nuint AnyAlignment = 1;

    public static void* Malloc(nuint size) => Allocate(size, 0, isZeroed: false);

    public static void* Calloc(nuint count, nuint size) => Allocate(count * size, 0, isZeroed: true);

    public static void* AlignedAlloc(nuint alignment, nuint size) => Allocate(size, alignment, isZeroed: false);

    public static void Free(void* block) => Natives.Free(block, 0);

    public static void AlignedFree(void* block) => Natives.Free(block, AnyAlignment);

    public static void* Realloc(void* block, nuint size) => Moved(block, Malloc(size), size, 0);

    public static void* AlignedRealloc(void* block, nuint alignment, nuint size) =>
        Moved(block, AlignedAlloc(alignment, size), size, AnyAlignment);

    static void* Moved(void* old, void* fresh, nuint size, nuint alignment)
    {
        if (old is null)
            return fresh;

        Bytes.Memmove(ref *(byte*)fresh, ref *(byte*)old, Math.Min(size, BytesLeft(ref *(byte*)old)));
        Natives.Free(old, alignment);
        return fresh;
    }
}
