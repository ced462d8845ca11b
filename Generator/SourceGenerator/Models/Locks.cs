// Entering acquires and leaving releases, and no more. A waiter spins, so one that nothing wakes shows as a hang.
using System;
using RgCheck;

namespace RgCheckModels
{
    sealed class Lock
    {
        int owner,
            depth;

        // Its monitor is another lock.
        internal readonly Lock Monitor;

        public Lock() => Monitor = new Lock(null);

        Lock(Lock monitor) => Monitor = monitor;

        public bool IsHeldByCurrentThread => Atomic.Read(ref owner, Ordering.Acquire) == Intrinsics.ThreadId();

        public void Enter() => TryEnter(-1);

        public bool TryEnter() => TryEnter(0);

        public bool TryEnter(TimeSpan timeout) => TryEnter((int)timeout.TotalMilliseconds);

        public bool TryEnter(int milliseconds)
        {
            int seen;
            while (
                (seen = Atomic.CompareExchange(ref owner, Intrinsics.ThreadId(), 0, Ordering.Acquire)) != 0
                && seen != Intrinsics.ThreadId()
            )
            {
                if (Waits.GivesUp(milliseconds))
                    return false;
            }
            depth++;
            return true;
        }

        public void Exit()
        {
            CheckHeld();
            if (--depth == 0)
                Atomic.Write(ref owner, 0, Ordering.Release);
        }

        public Scope EnterScope()
        {
            Enter();
            return new Scope { Gate = this };
        }

        internal int Leave()
        {
            int entered = depth;
            depth = 1;
            Exit();
            return entered;
        }

        internal void Return(int entered)
        {
            Enter();
            depth = entered;
        }

        internal void CheckHeld()
        {
            if (depth == 0 || !IsHeldByCurrentThread)
                throw new System.Threading.SynchronizationLockException();
        }

        public struct Scope
        {
            internal Lock Gate;

            public void Dispose()
            {
                Gate?.Exit();
                Gate = null;
            }
        }
    }

    // Any object can hold any field, so each is taken for a lock and for a list of waiters.
    static class Monitor
    {
        public static void Enter(object gate) => Of(gate).Enter();

        public static void Exit(object gate) => Of(gate).Exit();

        public static bool IsEntered(object gate) => Of(gate).IsHeldByCurrentThread;

        public static bool TryEnter(object gate) => Of(gate).TryEnter();

        public static bool TryEnter(object gate, int milliseconds) => Of(gate).TryEnter(milliseconds);

        public static bool TryEnter(object gate, TimeSpan timeout) => Of(gate).TryEnter(timeout);

        public static void Enter(object gate, ref bool taken) => TryEnter(gate, -1, ref taken);

        public static void TryEnter(object gate, ref bool taken) => TryEnter(gate, 0, ref taken);

        public static void TryEnter(object gate, int milliseconds, ref bool taken) =>
            taken = taken ? throw new ArgumentException() : Of(gate).TryEnter(milliseconds);

        public static bool Wait(object gate) => Wait(gate, -1);

        public static bool Wait(object gate, TimeSpan timeout) => Wait(gate, (int)timeout.TotalMilliseconds);

        public static bool Wait(object gate, int milliseconds)
        {
            Of(gate).CheckHeld();
            var waiters = Intrinsics.As<Waiters>(gate);
            uint me = 1u << Intrinsics.ThreadId();
            Atomic.Write(ref waiters.Threads, waiters.Threads | me, Ordering.Relaxed);
            int entered = Of(gate).Leave();
            while ((Atomic.Read(ref waiters.Threads, Ordering.Acquire) & me) != 0 && !Waits.GivesUp(milliseconds)) { }
            Of(gate).Return(entered);
            bool pulsed = (waiters.Threads & me) == 0;
            if (!pulsed)
                Atomic.Write(ref waiters.Threads, waiters.Threads & ~me, Ordering.Relaxed);
            return pulsed;
        }

        // Which waiter wakes is not documented, so it may be any.
        public static void Pulse(object gate)
        {
            Of(gate).CheckHeld();
            var waiters = Intrinsics.As<Waiters>(gate);
            uint all = waiters.Threads,
                rest = all;
            while ((rest & (rest - 1)) != 0 && Intrinsics.Any<bool>())
                rest &= rest - 1;
            Atomic.Write(ref waiters.Threads, all & ~(rest & ~(rest - 1)), Ordering.Relaxed);
        }

        public static void PulseAll(object gate)
        {
            Of(gate).CheckHeld();
            Atomic.Write(ref Intrinsics.As<Waiters>(gate).Threads, 0, Ordering.Relaxed);
        }

        static Lock Of(object gate) =>
            Intrinsics.As<Lock>(gate ?? throw new ArgumentNullException()).Monitor ?? Intrinsics.As<Lock>(gate);

        sealed class Waiters
        {
            public uint Threads;
        }
    }

    struct SpinLock
    {
        int owner;
        readonly bool ignoresOwner;

        public SpinLock(bool tracksOwner) => (owner, ignoresOwner) = (0, !tracksOwner);

        public bool IsHeld => Atomic.Read(ref owner, Ordering.Acquire) != 0;
        public bool IsHeldByCurrentThread => Atomic.Read(ref owner, Ordering.Acquire) == Intrinsics.ThreadId();

        public void Enter(ref bool taken) => TryEnter(-1, ref taken);

        public void TryEnter(ref bool taken) => TryEnter(0, ref taken);

        public void TryEnter(int milliseconds, ref bool taken)
        {
            if (taken)
                throw new ArgumentException();
            int seen;
            while ((seen = Atomic.CompareExchange(ref owner, Intrinsics.ThreadId(), 0, Ordering.Acquire)) != 0)
            {
                if (seen == Intrinsics.ThreadId() && !ignoresOwner)
                    throw new System.Threading.LockRecursionException();
                if (Waits.GivesUp(milliseconds))
                    return;
            }
            taken = true;
        }

        public void Exit() => Exit(true);

        public void Exit(bool useMemoryBarrier)
        {
            if (!ignoresOwner && !IsHeldByCurrentThread)
                throw new System.Threading.SynchronizationLockException();
            Atomic.Write(ref owner, 0, Ordering.Release);
            if (useMemoryBarrier)
                System.Threading.Interlocked.MemoryBarrier();
        }
    }
}
