using System.Runtime.InteropServices;

namespace RgCheck.RuntimeModels.Platform;

/// <summary>What code asks about its machine and its process. No environment variable is set.</summary>
[Replaces("System.Environment", "System.Runtime.InteropServices.RuntimeInformation")]
static class Machine
{
    public static int get_ProcessorCount() => ProcessorCount();

    /// <summary>Only the runtime can ask, and only to decide whether to spin before it blocks.</summary>
    public static bool get_IsSingleProcessor() => true;

    public static int get_CurrentManagedThreadId() => Threading.Threads.CurrentId();

    public static int get_ProcessId() => 1;

    public static int get_SystemPageSize() => 4096;

    public static bool get_HasShutdownStarted() => false;

    public static Architecture get_ProcessArchitecture() => IsX86() ? Architecture.X64 : Architecture.Arm64;

    public static Architecture get_OSArchitecture() => get_ProcessArchitecture();

    public static string? GetEnvironmentVariableCore(string variable) => null;

    public static void FailFast(string? message) => Natives.FailFast();

    public static void FailFast(string? message, Exception? exception) => Natives.FailFast();
}

/// <summary>No switch or setting of the runtime is set, and code cannot be generated.</summary>
[Replaces("System.AppContext", "System.Runtime.CompilerServices.RuntimeFeature")]
static class Settings
{
    public static bool TryGetSwitch(string switchName, out bool isEnabled)
    {
        isEnabled = false;
        return false;
    }

    public static object? GetData(string name) => null;

    public static bool get_IsDynamicCodeSupported() => false;

    public static bool get_IsDynamicCodeCompiled() => false;
}

/// <summary>The culture is the invariant one, and a resource's text is its name.</summary>
[Replaces(
    "System.Globalization.GlobalizationMode",
    "System.Globalization.CultureInfo",
    "System.SR",
    "System.Resources.ResourceManager"
)]
static class Cultures
{
    public static bool get_Invariant() => true;

    public static bool get_PredefinedCulturesOnly() => true;

    public static System.Globalization.CultureInfo InitializeUserDefaultCulture() =>
        System.Globalization.CultureInfo.InvariantCulture;

    public static System.Globalization.CultureInfo InitializeUserDefaultUICulture() =>
        System.Globalization.CultureInfo.InvariantCulture;

    public static string GetResourceString(string resourceKey) => resourceKey;

    public static void Constructor(System.Resources.ResourceManager self, Type resourceSource) { }

    public static void Constructor(
        System.Resources.ResourceManager self,
        string baseName,
        System.Reflection.Assembly assembly
    ) { }

    public static string GetString(
        System.Resources.ResourceManager self,
        string name,
        System.Globalization.CultureInfo? culture
    ) => name;
}
