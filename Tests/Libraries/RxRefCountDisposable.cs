// expect: clean
// twin lease-kept expects RG1007: `shared.GetDisposable().Dispose()` -> `shared.GetDisposable()`
// package: System.Reactive 6.1.0
using System;
using System.Threading;
using System.Threading.Tasks;
using System.Reactive.Disposables;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>A RefCountDisposable disposes its resource once, after its owner and its last user are done.</summary>
[Scenario]
public sealed class RxRefCountDisposable
{
    readonly RefCountDisposable shared;
    int disposals;

    public RxRefCountDisposable() => shared = new(Disposable.Create(() => disposals++));

    [Thread] void User() => shared.GetDisposable().Dispose();

    [Thread] void Owner() => shared.Dispose();

    [Finally] void Check() => Assert(disposals == 1);
}
