namespace RgCheck.Engine.Scenarios.Wire;

/// <summary>
/// The first byte of what the engine asks of a host that explores. Both compile the files of this folder. A host keeps the
/// last few programs, and has at most one scenario open.
/// </summary>
enum Question : byte
{
    /// <summary>A program's id, then the program.</summary>
    Load,

    /// <summary>A program's id, then a scenario. The reply says whether the host has that program.</summary>
    Open,

    /// <summary>A search request. The reply is its result.</summary>
    Search,

    /// <summary>The reply lists the sites.</summary>
    BarrierSites,

    /// <summary>Frees what the searches of the open scenario have learned.</summary>
    Close,
}

/// <summary>The first byte of a reply.</summary>
enum Reply : byte
{
    Done,

    OutOfMemory,

    /// <summary>The explorer threw an exception, whose description follows.</summary>
    Fault,
}
