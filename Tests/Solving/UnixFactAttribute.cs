namespace RgCheck.Tests.Solving;

/// <summary>A test that needs a shell, or file names that Windows forbids.</summary>
[AttributeUsage(AttributeTargets.Method)]
sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs Unix" : null;
}
