// expect: RG0003
// The static constructor hands out an instance before the statics are set. The runtime does not make an instance method
// wait for an explicit static constructor. Real run: one thread calls Start(); another polls Registry.Current, and
// Limit() gives 0.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

public static class Registry { public static volatile Service? Current; }

[Verified]
public sealed partial class Service
{
    static readonly int limit;
    static Service() { Registry.Current = new Service(); Thread.Sleep(500); limit = 10; }
    public static void Start() { }
    [Ensures("Result<int>() == 10")] public int Limit() => limit;
}
