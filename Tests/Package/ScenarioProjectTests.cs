using RgCheck.Tests.Samples;

namespace RgCheck.Tests.Package;

/// <summary>Scenarios in a test project, of code that lies in a project that it references through another.</summary>
[Collection(nameof(Consumer))]
public sealed class ScenarioProjectTests(Consumer project)
{
    const string Mailbox = """
        using System.Threading;

        public sealed class Mailbox
        {
            int data;
            bool ready;
            public void Post(int value) { data = value; Volatile.Write(ref ready, true); }
            public int Peek() { if (!ready) return -1; return data; }
        }

        """;

    const string Delivery = """
        using RgCheck;
        using Xunit;

        [Scenario]
        sealed class Delivery
        {
            readonly Mailbox box = new();
            [Thread] void Sender() => box.Post(7);
            [Thread] void Receiver() => Assert.NotEqual(0, box.Peek());
        }
        """;

    const string PlainProject = """
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup><TargetFramework>net10.0</TargetFramework><NuGetAudit>false</NuGetAudit></PropertyGroup>
          <ItemGroup>ITEMS</ItemGroup>
        </Project>
        """;

    [Fact]
    public async Task A_barrier_that_a_library_lacks_is_found_on_its_line_fixed_by_the_tool_and_missed_again()
    {
        string library = Write("C# library/Library.csproj", PlainProject.With("ITEMS", ""));
        string source = Write("C# library/Mailbox.cs", Mailbox);
        string middle = Write(
            "Middle/Middle.csproj",
            PlainProject.With("ITEMS", $"<ProjectReference Include='{library}' />")
        );
        string tests = project.AddProject(
            "LibraryTests",
            $"<ProjectReference Include='{middle}' /><PackageReference Include='xunit.assert' Version='2.9.3' />"
        );
        await File.WriteAllTextAsync(tests, (await File.ReadAllTextAsync(tests)).With("net8.0;net10.0", "net10.0"));
        Write("LibraryTests/Delivery.cs", Delivery);
        Task<Command> BuildAsync(params string[] options) => project.RunAsync(["build", tests, "-tl:off", .. options]);

        string error = (await BuildAsync()).AssertOneError();
        Assert.True(error.StartsWith($"{source}(8,30): error RG2001", StringComparison.Ordinal), error);
        Assert.Matches(
            @"the assertion .Assert.*use Volatile.Read on line 8 \('rgcheck fix' can make the edit\)",
            error
        );

        (await project.RunToolAsync("fix", tests, "--no-restore")).AssertExit(0);
        Assert.Equal(Mailbox.With("!ready", "!Volatile.Read(ref ready)"), await File.ReadAllTextAsync(source));
        (await BuildAsync("--no-restore")).AssertExit(0);

        // Only the body of a method changes, so the library's reference assembly does not.
        await File.WriteAllTextAsync(source, Mailbox);
        Assert.Equal(error, (await BuildAsync("--no-restore")).AssertOneError());
    }

    /// <summary>Writes a file in a folder beside the shared project's, and returns its path.</summary>
    string Write(string name, string text)
    {
        string path = Path.GetFullPath(Path.Combine(project.Folder, "..", name));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        return path;
    }
}
