namespace RgCheck.Tests.Solving;

/// <summary>A test that needs cvc5 on the PATH.</summary>
[AttributeUsage(AttributeTargets.Method)]
sealed class Cvc5TheoryAttribute : TheoryAttribute
{
    public Cvc5TheoryAttribute()
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        Skip = folders.Any(folder => File.Exists(Path.Combine(folder, "cvc5"))) ? null : "Needs cvc5";
    }
}
