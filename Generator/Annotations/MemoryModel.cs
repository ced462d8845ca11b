namespace RgCheck;

/// <summary>Which of a thread's accesses may take effect out of program order.</summary>
public enum MemoryModel
{
    /// <summary>What the .NET runtime promises. It covers the JIT and every processor.</summary>
    DotNet,

    /// <summary>Armv8, with the accesses taken as written.</summary>
    Arm64,

    /// <summary>x86 and x64, with the accesses taken as written: only a read may overtake a write.</summary>
    X86Tso,

    /// <summary>Every access takes effect in program order.</summary>
    Sequential,
}
