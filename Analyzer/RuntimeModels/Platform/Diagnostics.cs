using System.Diagnostics;
using System.Diagnostics.Tracing;

namespace RgCheck.RuntimeModels.Platform;

/// <summary>No debugger is attached, and nothing listens to events or to debug output.</summary>
[Replaces(
    "System.Diagnostics.Debugger",
    "System.Diagnostics.Debug",
    "System.Diagnostics.TraceInternal",
    "System.Diagnostics.Tracing.EventSource"
)]
static class Diagnostics
{
    public static bool get_IsAttached() => false;

    public static void NotifyOfCrossThreadDependency() { }

    public static void Fail(string? message) => FailAssertion();

    public static void Fail(string? message, string? detailMessage) => FailAssertion();

    public static void Write(string? message) { }

    public static void WriteLine(string? message) { }

    public static void TraceEvent(TraceEventType eventType, int id, string? format, object?[]? args) { }

    public static bool get_IsSupported() => false;

    public static bool IsEnabled(EventSource self) => false;
}

/// <summary>An exception has no stack trace.</summary>
[Replaces("System.Exception")]
static class StackTraces
{
    public static string? get_StackTrace(Exception self) => null;

    public static string? get_Source(Exception self) => null;

    public static bool IsImmutableAgileException(Exception exception) => true;

    public static void GetFrozenStackTrace(nint exception, nint stackTrace) { }

    public static void SetCurrentStackTrace(Exception self) { }
}
