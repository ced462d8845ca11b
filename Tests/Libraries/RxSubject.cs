// expect: clean
// twin trusts-has-observers expects RG1007: `subject.Subscribe(_ => { }, () => completions++)` -> `subject.HasObservers ? null : subject.Subscribe(_ => completions++)`
// package: System.Reactive 6.1.0
using System;
using System.Threading;
using System.Threading.Tasks;
using System.Reactive.Subjects;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>A subscriber hears of a Subject's completion once, however the two race.</summary>
[Scenario]
public sealed class RxSubject
{
    readonly Subject<int> subject = new();
    int completions;

    [Thread] void Subscriber() => _ = subject.Subscribe(_ => { }, () => completions++);

    [Thread] void Source() { subject.OnNext(1); subject.OnCompleted(); }

    [Finally] void Check() => Assert(completions == 1);
}
