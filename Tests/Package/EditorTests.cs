using RgCheck.Tests.Barriers;
using RgCheck.Tests.Samples;

namespace RgCheck.Tests.Package;

/// <summary>The package in a real language server.</summary>
[Collection(nameof(Consumer))]
public sealed class EditorTests(Consumer project)
{
    [Fact]
    public async Task A_squiggle_comes_and_goes_with_the_fence()
    {
        string fenced = Sample.Source("PetersonLock"),
            unfenced = WrittenBarrier.WithoutFences(fenced);
        project.Write(("Peterson", fenced));
        await project.InstallAsync("csharp-ls", "0.28.0");
        using var editor = new LanguageClient(project.Tool("csharp-ls"), project.PathOf("Peterson"));

        await editor.OpenAsync(fenced);
        Assert.Equal([("RG0007", "PetersonLock")], await editor.DiagnosticsAsync(fenced));

        await editor.ChangeAsync(unfenced);
        Assert.Equal([("RG2001", "Volatile.Read(ref wants[other])")], await editor.DiagnosticsAsync(unfenced));

        await editor.ChangeAsync(fenced);
        Assert.Equal([("RG0007", "PetersonLock")], await editor.DiagnosticsAsync(fenced));
    }
}
