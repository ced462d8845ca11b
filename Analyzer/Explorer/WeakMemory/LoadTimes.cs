namespace RgCheck.Explorer.WeakMemory;

/// <summary>Keeps a thread's <see cref="Window"/> up to date as its loads take effect.</summary>
sealed class LoadTimes(ThreadView view)
{
    /// <summary>Gives the value, tainted if loads through it must not run before this one.</summary>
    public Value NoteLoad(PendingAccess load, Sharing sharing, Value value, int? stale, bool isForwarded)
    {
        bool acquires = view.Model.Acquires(load.Kind, load.Strength);
        if (NeedsWatching(load, sharing, acquires))
            view.Knowledge.UsageOf(load.Location).Watch(view.Thread);

        int latest = view.Window.ReadTime;
        if (load.Kind == AccessKind.Update && !acquires)
            view.Window = view.Window.Tick();

        int time = TimeOf(load, value, stale, isForwarded);
        if (acquires)
        {
            Acquire(time < latest ? time : view.Window.Now);
            return value.WithoutTaint();
        }

        if (time == 0)
            return value;

        view.Knowledge.Learn(Fact.RemembersOldValues, view.Thread);
        if (view.Model.KeepsReadsOfOneLocation && !isForwarded)
            view.Window = view.Window.Forget(load.Location, time);

        Taint taint = TaintOf(load, value);
        if (!taint.IsNone)
            view.Window = view.Window.Advance(
                new(PastKind.Reached, Stamp: Math.Max(taint.Reference, taint.Index)),
                time
            );

        view.Window = view.Window.Advance(new(PastKind.LatestRead, Load: load), time);
        return value with { Taint = taint };
    }

    /// <summary>No later load runs before this time.</summary>
    public void Acquire(int time)
    {
        if (time == 0)
            return;

        bool hadTaints = view.Window.ReadTime > 0;
        view.Window = view.Window.Since(time);
        if (hadTaints && view.Window.ReadTime == 0)
            view.Held.Change(static value => value.WithoutTaint());
    }

    bool NeedsWatching(PendingAccess load, Sharing sharing, bool acquires)
    {
        if (sharing == Sharing.None || load.Kind != AccessKind.Read)
            return false;

        return view.Window.MayOvertake(load) || (sharing == Sharing.Racy && !acquires);
    }

    int TimeOf(PendingAccess load, Value value, int? stale, bool isForwarded)
    {
        Window window = view.Window;
        if (load.Kind == AccessKind.Update)
            return window.Now;

        return isForwarded ? Math.Max(window.Floor(load.Taint), window.Floor(value.Taint)) : window.TimeOf(load, stale);
    }

    /// <summary>A compiler may guess an index, but not a reference.</summary>
    Taint TaintOf(PendingAccess load, Value value)
    {
        if (value.Object is { } name)
            return new(view.Knowledge.StampOf(load.Site, name), 0);

        bool canBeIndex =
            view.Model.TakesCodeAsWritten && value.Kind == ValueKind.Number && load.Scalar != Scalar.Reference;
        return canBeIndex ? new(0, view.Knowledge.StampOf(load.Site, null)) : default;
    }
}
