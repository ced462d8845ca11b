using System.CommandLine;
using RgCheck.Cli;

ParseResult parsed = Commands.Root().Parse(args, new() { ResponseFileTokenReplacer = null });
try
{
    int code = await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false });
    return parsed.Errors.Count > 0 ? (int)ExitCode.NotChecked : code;
}
catch (Exception failure)
{
    bool isExpected =
        failure is InputException or IOException or UnauthorizedAccessException or OperationCanceledException;
    await Console.Error.WriteLineAsync($"rgcheck: {(isExpected ? failure.Message : $"a fault in RgCheck: {failure}")}");
    return (int)ExitCode.NotChecked;
}
