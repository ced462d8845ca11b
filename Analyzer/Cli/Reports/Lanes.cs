using RgCheck.Engine;

namespace RgCheck.Cli.Reports;

/// <summary>An execution as a column for each thread, with time going down. A bracket joins an access to the one that it overtakes.</summary>
static class Lanes
{
    public static Html Of(Step[] steps)
    {
        string[] threads = [.. steps.Select(step => step.Thread).Distinct()];
        Html Cell(string thread, Step step, int row)
        {
            // An access that is still in flight at the failure has no row, so its bracket runs to the end.
            int[] early =
            [
                .. Enumerable
                    .Range(0, row + 1)
                    .Where(i =>
                        steps[i].Thread == thread && steps[i].Ahead != "" && row <= (steps[i].Overtakes ?? steps.Length)
                    ),
            ];
            string bracket =
                early.Length == 0 ? ""
                : early[0] == row ? "opens"
                : early.All(i => steps[i].Overtakes == row) ? "closes"
                : "spans";
            if (thread != step.Thread)
                return Html.Of($"<td class='{bracket}'></td>");
            string? note =
                step.Ahead != "" ? $"reordered: ahead of {step.Ahead}"
                : early.Any(i => steps[i].Overtakes == row) ? "overtaken: takes effect only now"
                : null;
            return Html.Of(
                $"<td class='{bracket}'><div class='step {(step.Ahead != "" ? "early" : note is null ? "" : "late")}'>{step.Action} <span class='line'>line {step.Span.Line}</span>{(note is null ? default : Html.Of($"<em>{note}</em>"))}</div></td>"
            );
        }

        IEnumerable<Html> rows = steps.Select(
            (step, row) =>
                Html.Of(
                    $"""
                    {(
                        step.Repeats && (row == 0 || !steps[row - 1].Repeats)
                            ? Html.Of(
                                $"<tr class='loop'><td></td><th colspan='{threads.Length}'>↻ From here on, these steps repeat for ever</th></tr>"
                            )
                            : default
                    )}
                    <tr class='{(step.Repeats ? "repeats" : "")}'><th scope='row'>{row + 1}</th>{threads.Select(
                        thread => Cell(thread, step, row)
                    )}</tr>
                    """
                )
        );
        return Html.Of(
            $"<div class='wide'><table class='lanes'><thead><tr><td></td>{threads.Select(thread => Html.Of($"<th scope='col'>{thread}</th>"))}</tr></thead><tbody>{rows}</tbody></table></div>"
        );
    }
}
