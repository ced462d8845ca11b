// expect: clean
// twin two-permits expects RG1007: `PermitLimit = 1` -> `PermitLimit = 2`
// package: System.Threading.RateLimiting 10.0.0
using System;
using System.Threading;
using System.Threading.Tasks;
using System.Threading.RateLimiting;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>A ConcurrencyLimiter with one permit lets one caller in, and queues the other.</summary>
[Scenario]
public sealed class RateLimitingConcurrency
{
    readonly ConcurrencyLimiter limiter = new(new ConcurrencyLimiterOptions { PermitLimit = 1, QueueLimit = 1 });
    int count;

    async Task Add() { using (await limiter.AcquireAsync()) count++; }

    [Thread] Task First() => Add();

    [Thread] Task Second() => Add();

    [Finally] void Check() => Assert(count == 2);
}
