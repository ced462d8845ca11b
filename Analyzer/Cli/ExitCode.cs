namespace RgCheck.Cli;

enum ExitCode
{
    Clean,
    Findings,
    NotChecked,
}
