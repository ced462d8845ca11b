namespace RgCheck.Engine.Solving;

/// <summary>Words the host's failures, each as one line: a build prints no more of a message.</summary>
static class Messages
{
    const int MaxLength = 300;
    const int Z3OutOfMemoryExitCode = 101;

    public static string Stopped((int? ExitCode, string? FirstError) remains, HostCommand command) =>
        remains switch
        {
            (Z3OutOfMemoryExitCode, _) when !command.Explores =>
                $"the solver ran out of memory (its limit is {command.Limits.MemoryMegabytes} MB)",
            var (exitCode, error) => $"the {command.Role} stopped before it answered"
                + (exitCode is null ? "" : $" (exit code {exitCode})")
                + (error is null ? "" : $": {FirstLine(error)}"),
        };

    public static string TimedOut(HostLimits limits) =>
        $"the solver gave no answer in {limits.Reply.TotalSeconds:0.#} s and was stopped";

    public static string Unexpected(string reply) =>
        reply.IndexOf("(error", StringComparison.Ordinal) is >= 0 and var error
            ? $"the solver rejected a query: {FirstLine(reply.Substring(error))}"
            : $"the solver gave unexpected output: '{FirstLine(reply.Replace('\r', ' ').Replace('\n', ' '))}'";

    public static string FirstLine(string text)
    {
        var line = text.Trim().Split('\r', '\n')[0];
        return line.Length <= MaxLength ? line : line.Substring(0, MaxLength) + "...";
    }
}
