// expect: clean
// twin unlocked expects RG1007: `lock (this) TryExecuteTask(task);` -> `TryExecuteTask(task);`
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>Tasks run where a TaskScheduler puts them: here on the pool, one at a time.</summary>
[Scenario]
public sealed class OwnScheduler
{
    sealed class OneAtATime : TaskScheduler
    {
        protected override void QueueTask(Task task) => ThreadPool.UnsafeQueueUserWorkItem(_ => { lock (this) TryExecuteTask(task); }, null);
        protected override bool TryExecuteTaskInline(Task task, bool wasQueued) => false;
        protected override IEnumerable<Task>? GetScheduledTasks() => null;
    }

    readonly TaskFactory factory = new(new OneAtATime());
    int count;

    [Thread] Task First() => factory.StartNew(() => { count++; });

    [Thread] Task Second() => factory.StartNew(() => { count++; });

    [Finally] void Check() => Assert(count == 2);
}
