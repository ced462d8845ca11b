// A signal releases, and the wait that it ends acquires.
using System;
using RgCheck;

namespace RgCheckModels
{
    static class Waits
    {
        public static bool GivesUp(int milliseconds) =>
            milliseconds < -1
                ? throw new ArgumentOutOfRangeException()
                : milliseconds == 0 || (milliseconds != -1 && Intrinsics.Any<bool>());

        public static void Check(bool isDisposed)
        {
            if (isDisposed)
                throw new ObjectDisposedException(null);
        }
    }

    struct SpinWait
    {
        public int Count => Intrinsics.Any<int>();
        public bool NextSpinWillYield => Intrinsics.Any<bool>();

        public static void SpinUntil(Func<bool> condition) => SpinUntil(condition, -1);

        public static bool SpinUntil(Func<bool> condition, int milliseconds)
        {
            while (!condition())
            {
                if (Waits.GivesUp(milliseconds))
                    return false;
            }
            return true;
        }

        public void SpinOnce() { }

        public void SpinOnce(int sleepThreshold) { }

        public void Reset() { }
    }

    sealed class SemaphoreSlim
    {
        readonly int most;
        int count;
        bool isDisposed;

        public SemaphoreSlim(int initial)
            : this(initial, int.MaxValue) { }

        public SemaphoreSlim(int initial, int most) =>
            (count, this.most) = (
                initial,
                initial >= 0 && initial <= most && most > 0 ? most : throw new ArgumentOutOfRangeException()
            );

        public int CurrentCount => Atomic.Read(ref count, Ordering.Acquire);

        public void Wait() => Wait(-1, default);

        public void Wait(CancellationToken token) => Wait(-1, token);

        public bool Wait(int milliseconds) => Wait(milliseconds, default);

        public bool Wait(TimeSpan timeout) => Wait((int)timeout.TotalMilliseconds);

        public bool Wait(int milliseconds, CancellationToken token)
        {
            Waits.Check(isDisposed);
            while (true)
            {
                token.ThrowIfCancellationRequested();
                int seen = CurrentCount;
                if (seen > 0 && Atomic.CompareExchange(ref count, seen - 1, seen, Ordering.Acquire) == seen)
                    return true;
                if (seen == 0 && Waits.GivesUp(milliseconds))
                    return false;
            }
        }

        public int Release() => Release(1);

        public int Release(int released)
        {
            Waits.Check(isDisposed);
            if (released < 1)
                throw new ArgumentOutOfRangeException();
            while (true)
            {
                int seen = CurrentCount;
                if (released > most - seen)
                    throw new System.Threading.SemaphoreFullException();
                if (Atomic.CompareExchange(ref count, seen + released, seen, Ordering.Release) == seen)
                    return seen;
            }
        }

        public void Dispose() => isDisposed = true;
    }

    sealed class ManualResetEventSlim
    {
        bool isSet,
            isDisposed;

        public ManualResetEventSlim() { }

        public ManualResetEventSlim(bool isSet) => this.isSet = isSet;

        public ManualResetEventSlim(bool isSet, int spins) => this.isSet = isSet;

        public bool IsSet => Atomic.Read(ref isSet, Ordering.Acquire);

        public void Wait() => Wait(-1, default);

        public void Wait(CancellationToken token) => Wait(-1, token);

        public bool Wait(int milliseconds) => Wait(milliseconds, default);

        public bool Wait(TimeSpan timeout) => Wait((int)timeout.TotalMilliseconds);

        public bool Wait(int milliseconds, CancellationToken token)
        {
            Waits.Check(isDisposed);
            for (token.ThrowIfCancellationRequested(); !IsSet; token.ThrowIfCancellationRequested())
            {
                if (Waits.GivesUp(milliseconds))
                    return false;
            }
            return true;
        }

        public void Set() => Atomic.Write(ref isSet, true, Ordering.Release);

        public void Reset() => Atomic.Write(ref isSet, false, Ordering.Release);

        public void Dispose() => isDisposed = true;
    }

    abstract class WaitHandle
    {
        readonly bool resets;

        internal int State;
        internal bool IsDisposed;

        protected WaitHandle(bool isSet, bool resets) => (State, this.resets) = (isSet ? 1 : 0, resets);

        public bool WaitOne() => WaitOne(-1);

        public bool WaitOne(TimeSpan timeout) => WaitOne((int)timeout.TotalMilliseconds);

        public bool WaitOne(int milliseconds)
        {
            Waits.Check(IsDisposed);
            while (Atomic.CompareExchange(ref State, resets ? 0 : 1, 1, Ordering.Acquire) == 0)
            {
                if (Waits.GivesUp(milliseconds))
                    return false;
            }
            return true;
        }

        public void Dispose() => IsDisposed = true;
    }

    abstract class EventWaitHandle : WaitHandle
    {
        protected EventWaitHandle(bool isSet, bool resets)
            : base(isSet, resets) { }

        public bool Set() => Become(1);

        public bool Reset() => Become(0);

        bool Become(int state)
        {
            Waits.Check(IsDisposed);
            Atomic.Write(ref State, state, Ordering.Release);
            return true;
        }
    }

    sealed class ManualResetEvent : EventWaitHandle
    {
        public ManualResetEvent(bool isSet)
            : base(isSet, false) { }
    }

    sealed class AutoResetEvent : EventWaitHandle
    {
        public AutoResetEvent(bool isSet)
            : base(isSet, true) { }
    }

    sealed class CancellationTokenSource
    {
        bool cancelled,
            isDisposed;

        public bool IsCancellationRequested => Atomic.Read(ref cancelled, Ordering.Acquire);
        public CancellationToken Token => new CancellationToken { Source = this };

        public void Cancel() =>
            Atomic.Write(ref cancelled, isDisposed ? throw new ObjectDisposedException(null) : true, Ordering.Release);

        public void Dispose() => isDisposed = true;
    }

    struct CancellationToken
    {
        internal CancellationTokenSource Source;

        public static CancellationToken None => default;

        public bool CanBeCanceled => Source != null;
        public bool IsCancellationRequested => Source != null && Source.IsCancellationRequested;

        public void ThrowIfCancellationRequested()
        {
            if (IsCancellationRequested)
                throw new OperationCanceledException();
        }
    }
}
