namespace RgCheck.SolverHost;

/// <summary>What a host does for its client: it either solves or explores.</summary>
interface IService
{
    /// <summary>Whether the client could go on with another host, so that this one may exit when it is left idle.</summary>
    bool MayRetire { get; }

    byte[] Answer(byte[] request);
}
