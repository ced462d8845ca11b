// expect: clean
// twin reset-early expects RG1009: `void Producer() => source.Core.SetResult(7);` -> `void Producer() { source.Core.SetResult(7); source.Core.Reset(); }`
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using System.Threading.Tasks.Sources;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>A source may be reset only once its result has been taken.</summary>
[Scenario(MemoryModel.X86Tso)]
public sealed class ReusedValueTaskSource
{
    sealed class Source : IValueTaskSource<int>
    {
        public ManualResetValueTaskSourceCore<int> Core;
        public int GetResult(short token) => Core.GetResult(token);
        public ValueTaskSourceStatus GetStatus(short token) => Core.GetStatus(token);
        public void OnCompleted(Action<object?> next, object? state, short token, ValueTaskSourceOnCompletedFlags flags) =>
            Core.OnCompleted(next, state, token, flags);
    }

    readonly Source source = new();

    [Thread] void Producer() => source.Core.SetResult(7);

    [Thread] async ValueTask Consumer() => Assert(await new ValueTask<int>(source, 0) == 7);
}
