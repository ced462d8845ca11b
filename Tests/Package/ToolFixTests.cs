using System.Text;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Solving;

namespace RgCheck.Tests.Package;

/// <summary>What <c>rgcheck fix</c> does to files.</summary>
[Collection(nameof(Consumer))]
public sealed class ToolFixTests(Consumer project)
{
    const string Delivery = ToolTests.Delivery;

    [Fact]
    public async Task A_fix_keeps_each_files_encoding_and_line_ends()
    {
        const string Store = "        System.Threading.Volatile.Write(ref x, 1);\n";
        (Encoding Encoding, string LineEnd)[] forms =
        [
            (new UTF8Encoding(false), "\n"),
            (Encoding.UTF8, "\r\n"),
            (Encoding.Unicode, "\r\n"),
            (Encoding.BigEndianUnicode, "\n"),
            (Encoding.Latin1, "\r\n"),
        ];
        byte[] Saved(string text, int i) =>
            [
                .. forms[i].Encoding.Preamble,
                .. forms[i]
                    .Encoding.GetBytes(
                        text.With("class Delivery", $"class Delivery{i}").ReplaceLineEndings(forms[i].LineEnd)
                    ),
            ];
        string[] paths = [.. forms.Select((_, i) => project.PathOf($"Delivery{i}"))];
        string source = "using System.Threading;\n" + Delivery;
        project.Write();
        foreach ((int i, string path) in paths.Index())
            await File.WriteAllBytesAsync(path, Saved(source, i));

        Assert.Contains(
            "+        Interlocked.MemoryBarrier();",
            (await project.RunToolAsync(["fix", "--diff", .. paths])).AssertExit(1).Output,
            StringComparison.Ordinal
        );
        Assert.All(paths, (path, i) => Assert.Equal(Saved(source, i), File.ReadAllBytes(path)));

        (await project.RunToolAsync(["fix", .. paths])).AssertExit(0);
        Assert.All(paths, (path, i) =>
            Assert.Equal(
                Saved(source.With(Store, $"{Store}        Interlocked.MemoryBarrier();\n"), i),
                File.ReadAllBytes(path)
            )
        );
    }

    [Fact]
    public async Task A_fix_that_cannot_write_one_file_changes_none()
    {
        project.Write(("First", Delivery), ("Second", Delivery.With("class Delivery", "class Second")));
        var locked = new FileInfo(project.PathOf("Second")) { IsReadOnly = true };

        Command fix = await project.RunToolAsync("fix", "First.cs", "Second.cs");

        locked.IsReadOnly = false;
        Assert.Contains("cannot write", fix.AssertExit(2).ErrorOutput, StringComparison.Ordinal);
        Assert.Equal((Delivery, 3), (project.Read("First"), Directory.GetFiles(project.Folder).Length));
    }

    [UnixFact]
    public async Task A_fix_keeps_the_files_permissions_and_owner()
    {
        async Task<string> ListAsync() =>
            string.Join(
                ' ',
                (await Command.RunAsync("ls", project.Folder, "-ln", "Delivery.cs"))
                    .AssertExit(0)
                    .Output.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Take(4)
            );
        project.Write(("Delivery", Delivery));
        (
            await Command.RunAsync(
                "sh",
                project.Folder,
                "-c",
                "chmod 640 Delivery.cs" + (Environment.IsPrivilegedProcess ? " && chown 1234:1234 Delivery.cs" : "")
            )
        ).AssertExit(0);
        string before = await ListAsync();

        (await project.RunToolAsync("fix", "Delivery.cs")).AssertExit(0);

        Assert.NotEqual(Delivery, project.Read("Delivery"));
        Assert.Equal(before, await ListAsync());
    }

    [UnixFact]
    public async Task Git_applies_the_diff_and_gets_what_the_fix_writes()
    {
        const string Ending =
            "using RgCheck;\n\n\n\n\n\n\n\n\nclass Gate\n{\n    int open;\n    // für\n    [Fence(Ordering.Release)] public void Open() { open = 1; }\n}";
        byte[][] saved =
        [
            Encoding.UTF8.GetBytes(Delivery),
            [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Ending.ReplaceLineEndings("\r\n"))],
            Encoding.Latin1.GetBytes(Ending.With("Gate", "Door") + "\n"),
        ];
        string[] names = ["A.cs", "B.cs", "C.cs"];
        void Save() => Array.ForEach([0, 1, 2], i => File.WriteAllBytes(project.PathOf(names[i]), saved[i]));
        project.Write();
        Save();
        (await project.RunToolAsync(["fix", .. names])).AssertExit(0);
        byte[][] written = [.. names.Select(name => File.ReadAllBytes(project.PathOf(name)))];
        Save();

        (
            await Command.RunAsync(
                "sh",
                project.Folder,
                "-c",
                "\"$0\" fix --diff A.cs B.cs C.cs | git apply -p0",
                project.Tool("rgcheck")
            )
        ).AssertExit(0);

        Assert.All(names, (name, i) => Assert.NotEqual(saved[i], written[i]));
        Assert.Equal(written, names.Select(name => File.ReadAllBytes(project.PathOf(name))));
    }

    [Fact]
    public async Task A_file_that_two_projects_share_gets_the_fixes_of_both()
    {
        const string Gate = """
            class Gate
            {
                int left, right;
            #if One
                [RgCheck.Fence(RgCheck.Ordering.Release)] public void Left() { left = 1; }
            #else
                [RgCheck.Fence(RgCheck.Ordering.Release)] public void Right() { right = 1; }
            #endif
            }
            """;
        project.Write(("Gate", Gate));
        string[] projects =
        [
            project.AddProject("One", """<Compile Include="../Consumer/Gate.cs" />"""),
            project.AddProject("Two", """<Compile Include="../Consumer/Gate.cs" />"""),
        ];

        (await project.RunToolAsync(["fix", .. projects])).AssertExit(0);

        Assert.Equal(2, project.Read("Gate").Split("Volatile.Write").Length - 1);
    }
}
