using RgCheck.Engine.Solving;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Solving;

public sealed class StartTests : IDisposable
{
    static readonly SolverSettings Good = TestSolver.Settings;
    static readonly string Dotnet = Good.DotnetPath ?? "dotnet";

    readonly Scratch scratch = new();

    string Missing => Path.Combine(scratch.Folder, "missing");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_missing_Z3_has_no_fallback_and_says_what_to_do()
    {
        var message = Failure(Good with { Z3Path = Missing });
        Assert.Contains($"RgCheckZ3Path names '{Missing}', which is not a file", message);
        Assert.Matches("install .* with '.+'", message);
    }

    [Fact]
    public void A_file_that_is_not_Z3_is_refused() =>
        Assert.Contains("is not a Z3 library", Failure(Good with { Z3Path = Good.HostPath }));

    [Fact]
    public void A_missing_host_is_named() =>
        Assert.Contains($"'{Missing}' is missing", Failure(Good with { HostPath = Missing }));

    [Fact]
    public void An_unset_host_is_reported() =>
        Assert.Contains("RgCheckHostPath is not set", Failure(new(null, null, null)));

    [Fact]
    public void A_host_that_cannot_run_is_reported()
    {
        var host = Path.Combine(scratch.Folder, "host.dll");
        File.WriteAllText(host, "not an assembly");
        Assert.Contains("stopped before it answered", Failure(Good with { HostPath = host }));
    }

    [Fact]
    public void A_missing_dotnet_is_named() =>
        Assert.Contains($"cannot run '{Missing}'", Failure(Good with { DotnetPath = Missing }));

    [Fact]
    public void A_path_that_no_system_allows_is_reported() =>
        Assert.Contains("cannot start", Failure(Good with { Z3Path = "a\0b" }));

    [Fact]
    public void The_escapes_of_the_build_are_undone() =>
        Assert.Contains($"'{Missing}C#;x'", Failure(Good with { Z3Path = Missing + "C{hash}{semicolon}x" }));

    [UnixFact]
    public void Output_that_is_no_frame_is_no_answer() =>
        Assert.Contains(
            "unexpected output",
            Failure(Good with { DotnetPath = scratch.Script("echo unsat; exec cat") })
        );

    [UnixFact]
    public void A_flood_of_errors_does_not_block_the_host() =>
        AssertWorks(Good with { DotnetPath = scratch.Script($"seq 200000 >&2; exec '{Dotnet}' \"$@\"") });

    [UnixFact]
    public void Paths_may_hold_spaces_quotes_and_backslashes()
    {
        var folder = Directory.CreateDirectory(Path.Combine(scratch.Folder, "it's a \"host\" é")).FullName;
        foreach (var file in Directory.GetFiles(Path.GetDirectoryName(Good.HostPath)!))
        {
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)));
        }

        var copied = Good with { HostPath = Path.Combine(folder, Path.GetFileName(Good.HostPath)!) };
        AssertWorks(copied);
        var z3 = Path.Combine(folder, "a \\\"b\\\\");
        Assert.Contains($"'{z3}'", Failure(copied with { Z3Path = z3 }));
    }

    static void AssertWorks(SolverSettings settings)
    {
        using var pool = new PrivatePool(settings);
        using var lease = pool.Rent();
        Assert.Equal(Answer.Unsat, lease.Check(Queries.Unsat));
    }

    static string Failure(SolverSettings settings)
    {
        SolverPool.Warm(settings);
        using var lease = SolverPool.Rent(settings);
        return lease.Failure();
    }
}
