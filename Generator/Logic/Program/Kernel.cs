using RgCheck.Logic.Memory;

namespace RgCheck.Logic.Program;

/// <summary>A call of an atomic method of a lower layer or, with no receiver, of its constructor. Only the contract is used.</summary>
/// <param name="Threads">How many threads the layer is proved for.</param>
public sealed record LayerCall(
    Origin Origin,
    Local? Target,
    Operand? Receiver,
    ImmutableArray<Operand> Arguments,
    Method Contract,
    StructType Layer,
    MemoryRules ProvedUnder,
    int? Threads,
    Promise Promise
) : Instruction(Origin);

/// <summary>Ghost code that says how the links of a list have changed.</summary>
public sealed record ListOperation(Origin Origin, ListAction Action, Operand Node, Operand? After = null)
    : Instruction(Origin);

public enum ListAction
{
    StartList,
    Link,
    Unlink,
}

public sealed record TokenQuery(TokenQuestion Question, Operand Node) : Expression;

public enum TokenQuestion
{
    Owns,
    ListOf,
    Members,
}

/// <summary>A use of <c>Processors</c>. The target gets the CPU.</summary>
public sealed record CpuOperation(Origin Origin, Local Target, CpuAction Action, Operand Cpus, Operand? Count = null)
    : Instruction(Origin);

public enum CpuAction
{
    Create,
    Current,
    DisablePreemption,
    EnablePreemption,
}
