using System.Runtime.ExceptionServices;

namespace RgCheck.Explorer.Search;

/// <summary>Runs independent pieces of work on all cores.</summary>
static class Workers
{
    static readonly ParallelOptions Options = new() { MaxDegreeOfParallelism = Environment.ProcessorCount };

    public static void For(int count, Action<int> work)
    {
        try
        {
            Parallel.For(0, count, Options, work);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
