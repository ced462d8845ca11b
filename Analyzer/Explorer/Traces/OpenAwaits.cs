using RgCheck.Explorer.Interpreter;

namespace RgCheck.Explorer.Traces;

/// <summary>
/// Tracks which <c>await</c>s of an execution have not been resumed, and for which thread each one is, so that a hang can
/// be shown at its <c>await</c>. Calls of one async method are taken to resume in the order in which they waited.
/// </summary>
sealed class OpenAwaits
{
    readonly List<(ObjectName Owner, AwaitEvent Await)> open = [];

    /// <summary>For each thread, whose async method it is running.</summary>
    readonly Dictionary<ObjectName, ObjectName> worksFor = [];

    public void Open(ObjectName thread, AwaitEvent awaiting) =>
        open.Add((worksFor.GetValueOrDefault(thread, thread), awaiting));

    public void Resume(ObjectName thread, ResumeEvent resuming)
    {
        int position = open.FindIndex(each => each.Await.Method == resuming.Method);
        if (position < 0)
            return;

        worksFor[thread] = open[position].Owner;
        open.RemoveAt(position);
    }

    /// <summary>An <c>await</c> that only waits for another of the open ones is passed over.</summary>
    public CodePlace? OpenAwaitOf(ObjectName thread)
    {
        var own = open.Where(each => each.Owner == thread).Select(each => each.Await).ToList();
        return (own.Count > 0 ? own[0] : open.FirstOrDefault().Await)?.Place;
    }
}
