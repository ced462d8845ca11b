namespace RgCheck.Engine.Solving;

/// <summary>Keeps solver hosts running between uses, so that a rebuild under the compiler server starts none.</summary>
public static class SolverPool
{
    static readonly IdleHosts Idle = new(2 * Environment.ProcessorCount);

    /// <summary>Starts a host in the background, unless one is idle. Never throws or blocks.</summary>
    public static void Warm(SolverSettings s) => Idle.Warm(new HostCommand(s, HostLimits.Default));

    /// <summary>A solver in a fresh state. Never throws: its first check takes an idle host or starts one.</summary>
    public static SolverLease Rent(SolverSettings s) => new(new HostCommand(s, HostLimits.Default), Idle);
}
