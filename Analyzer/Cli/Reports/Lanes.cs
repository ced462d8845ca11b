using RgCheck.Engine;

namespace RgCheck.Cli.Reports;

/// <summary>
/// An execution as a column for each thread, with time going down. A bracket joins an access to the one that it overtakes.
/// If that one has not taken effect when the execution fails, it is drawn below the last step.
/// </summary>
sealed class Lanes
{
    readonly Step[] steps;
    readonly string[] threads;

    /// <summary>The overtaken accesses that are still in flight at the end.</summary>
    readonly (string Thread, string Access)[] pending;

    /// <summary>The rows of each access that overtakes and of the one that it overtakes.</summary>
    readonly (string Thread, int First, int Last)[] brackets;

    Lanes(Step[] steps)
    {
        this.steps = steps;
        threads = [.. steps.Select(step => step.Thread).Distinct()];
        pending =
        [
            .. steps
                .Where(step => step is { Ahead: not "", Overtakes: null })
                .Select(step => (step.Thread, step.Ahead))
                .Distinct(),
        ];
        brackets =
        [
            .. steps
                .Index()
                .Where(each => each.Item.Ahead != "")
                .Select(each => Joining(each.Item.Thread, each.Index, OvertakenRow(each.Item)))
                .Where(bracket => bracket.First < bracket.Last),
        ];
    }

    public static Html Of(Step[] steps) => new Lanes(steps).Table();

    static (string Thread, int First, int Last) Joining(string thread, int row, int other) =>
        (thread, Math.Min(row, other), Math.Max(row, other));

    int OvertakenRow(Step step) => step.Overtakes ?? steps.Length + Array.IndexOf(pending, (step.Thread, step.Ahead));

    Html Table()
    {
        IEnumerable<Html> headings = threads.Select(thread => Html.Of($"<th scope='col'>{thread}</th>"));
        IEnumerable<Html> rows = [.. steps.Select(StepRow), .. pending.Select(PendingRow)];
        return $"<div class='wide'><table class='lanes'><thead><tr><td></td>{headings}</tr></thead><tbody>{rows}</tbody></table></div>";
    }

    Html StepRow(Step step, int row)
    {
        bool startsLoop = step.Repeats && (row == 0 || !steps[row - 1].Repeats);
        Html banner = startsLoop ? LoopBanner() : default;
        IEnumerable<Html> cells = Cells(row, step.Thread, Box(step, row));
        return $"{banner}<tr class='{(step.Repeats ? "repeats" : "")}'><th scope='row'>{row + 1}</th>{cells}</tr>";
    }

    Html LoopBanner() =>
        $"<tr class='loop'><td></td><th colspan='{threads.Length}'>↻ From here on, these steps repeat for ever</th></tr>";

    Html PendingRow((string Thread, string Access) overtaken, int position)
    {
        Html box =
            $"<div class='step late pending'>{overtaken.Access}<em>overtaken: has not taken effect yet</em></div>";
        return $"<tr><th scope='row'></th>{Cells(steps.Length + position, overtaken.Thread, box)}</tr>";
    }

    IEnumerable<Html> Cells(int row, string owner, Html box) =>
        threads.Select(thread =>
            Html.Of($"<td class='{Bracket(thread, row)}'>{(thread == owner ? box : default)}</td>")
        );

    Html Box(Step step, int row)
    {
        (string style, string? note) = step switch
        {
            { IsFailure: true } => ("failure", null),
            { Ahead: not "" } => ("early", $"reordered: ahead of {step.Ahead}"),
            _ when steps[..row].Any(other => other.Overtakes == row) => ("late", "overtaken: takes effect only now"),
            _ when steps.Any(other => other.Overtakes == row) => (
                "late",
                "overtaken: a later read gets an older value"
            ),
            _ => ("", null),
        };
        Html remark = note is null ? default : Html.Of($"<em>{note}</em>");
        return $"<div class='step {style}'>{step.Action} <span class='line'>{step.Where}</span>{remark}</div>";
    }

    string Bracket(string thread, int row)
    {
        var crossing = Array.FindAll(brackets, each => each.Thread == thread && each.First <= row && row <= each.Last);
        if (crossing.Length == 0)
            return "";
        if (crossing.All(each => each.First == row))
            return "opens";
        return crossing.All(each => each.Last == row) ? "closes" : "spans";
    }
}
