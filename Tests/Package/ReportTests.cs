using PuppeteerSharp;
using RgCheck.Tests.Barriers;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Package;

/// <summary>The HTML report, as a browser shows it.</summary>
[Collection(nameof(Consumer))]
public sealed class ReportTests(Consumer project)
{
    const string Markup =
        Checker.Usings
        + """
            [Verified]
            public partial class Trusting { public void Take(int n) { Assume(n > 0 /* </li><img src=x onerror=alert(1)> */); Assert(n != 0); } }

            [Scenario]
            public class Failing { [Thread] public void Run() => throw new InvalidOperationException("</pre><script>alert(1)</script>"); }
            """;

    [BrowserFact]
    public async Task It_shows_verdicts_lanes_and_barriers_and_keeps_the_users_text_as_text()
    {
        project.Write(
            ("Peterson", WrittenBarrier.WithoutFences(Sample.Source("PetersonLock"))),
            ("Ticket", Sample.Source("TicketLock")),
            ("Markup", Markup)
        );
        (
            await project.RunToolAsync("check", "Peterson.cs", "Ticket.cs", "Markup.cs", "--html", "report.html")
        ).AssertExit(1);

        // The sandbox does not work for root, which is who runs tests in a container.
        await using IBrowser browser = await Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = BrowserFactAttribute.Browser,
                Args = ["--no-sandbox"],
                Timeout = (int)Command.Patience.TotalMilliseconds,
            }
        );
        IPage page = await browser.NewPageAsync();
        int requests = 0;
        page.Request += (_, _) => Interlocked.Increment(ref requests);
        await page.GoToAsync(
            new Uri(project.PathOf("report.html")).AbsoluteUri,
            (int)Command.Patience.TotalMilliseconds
        );
        Task<string[]> TextsAsync(string selector) =>
            page.EvaluateFunctionAsync<string[]>(
                "selector => [...document.querySelectorAll(selector)].map(each => each.innerText)",
                selector
            );
        async Task<BoundingBox> BoxAsync(string selector) =>
            await (await page.QuerySelectorAsync(selector)).BoundingBoxAsync();

        Assert.Equal(["fails", "fails", "proved", "proved"], await TextsAsync("#verdicts .badge"));
        Assert.Contains(await TextsAsync("#assumptions li"), text => text.Contains("n > 0", StringComparison.Ordinal));
        Assert.Contains(await TextsAsync("pre"), text => text.Contains("</pre><script>", StringComparison.Ordinal));
        Assert.Empty(await TextsAsync("script, img"));
        Assert.Equal(1, requests);

        Assert.Equal(["thread 0", "thread 1"], await TextsAsync("#problem-2 .lanes thead th"));
        Assert.Contains(
            "reordered: ahead of the write to 'turn'",
            (await TextsAsync(".early"))[0],
            StringComparison.Ordinal
        );
        Assert.StartsWith(
            "stops: the InvalidOperationException",
            Assert.Single(await TextsAsync(".failure")),
            StringComparison.Ordinal
        );
        Assert.Contains(await TextsAsync("#problem-2 .late"), text =>
            text.Contains("'turn'", StringComparison.Ordinal)
        );
        (BoundingBox left, BoundingBox right) = (
            await BoxAsync("#problem-2 td:nth-child(2) .step"),
            await BoxAsync("#problem-2 td:nth-child(3) .step")
        );
        Assert.True(left.X + left.Width < right.X);

        Assert.Matches(
            @"(?s)^Volatile.Write\(ref serving.*not needed.*needed.*under Arm64.*needed.*under DotNet",
            (await TextsAsync(".barriers tbody tr"))[^1]
        );
        Assert.Equal(3, (await TextsAsync(".barriers .bad")).Length);

        await page.SetViewportAsync(new() { Width = 380, Height = 800 });
        Assert.Equal(380, await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
    }
}
