namespace RgCheck.RuntimeModels.Platform;

/// <summary>Each clock gives an uncertain value, so a test of it goes both ways. Local time is UTC.</summary>
[Replaces("Interop+Sys")]
static class Clocks
{
    const long TicksFrom1970To2020 = 15_778_368_000_000_000;
    const long MillisecondsSinceStart = 1_000_000;
    const long NanosecondsPerMillisecond = 1_000_000;

    public static long GetSystemTimeAsTicks() => Uncertain(TicksFrom1970To2020);

    public static long GetLowResolutionTimestamp() => Uncertain(MillisecondsSinceStart);

    public static long GetTimestamp() => Uncertain(MillisecondsSinceStart * NanosecondsPerMillisecond);
}

[Replaces("System.TimeZoneInfo")]
static class TimeZones
{
    public static TimeSpan GetDateTimeNowUtcOffsetFromUtc(DateTime time, out bool isAmbiguousLocalDst)
    {
        isAmbiguousLocalDst = false;
        return TimeSpan.Zero;
    }

    public static TimeSpan GetLocalUtcOffset(DateTime dateTime, int flags) => TimeSpan.Zero;
}
