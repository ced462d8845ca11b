// RgCheck's own types that run. Turning preemption off may put a thread on any CPU that is free.
using System;
using RgCheck;

namespace RgCheckModels
{
    sealed class Processors
    {
        readonly int[] runners,
            held = new int[32];

        public Processors(int count) => runners = new int[count > 0 ? count : throw new ArgumentOutOfRangeException()];

        public int Count => runners.Length;
        public int Current => Mine > 0 ? Mine - 1 : AnyCpu();

        ref int Mine => ref held[Intrinsics.ThreadId()];

        public void DisablePreemption()
        {
            int cpu = Mine == 0 ? AnyCpu() : throw new InvalidOperationException();
            while (Atomic.CompareExchange(ref runners[cpu], 1, 0, Ordering.Acquire) != 0)
                cpu = AnyCpu();
            Mine = cpu + 1;
        }

        public void EnablePreemption()
        {
            Atomic.Write(ref runners[Mine > 0 ? Mine - 1 : throw new InvalidOperationException()], 0, Ordering.Release);
            Mine = 0;
        }

        int AnyCpu()
        {
            int cpu = 0;
            while (cpu + 1 < Count && Intrinsics.Any<bool>())
                cpu++;
            return cpu;
        }
    }

    sealed class ConditionVariable
    {
        readonly Lock sync = new Lock();
        int arrived,
            woken;

        public void Wait(ILock gate, int thread)
        {
            sync.Enter();
            int turn = ++arrived;
            sync.Exit();
            gate.Exit(thread);
            while (Atomic.Read(ref woken, Ordering.Acquire) < turn) { }
            gate.Enter(thread);
        }

        public void Signal() => Wake(1);

        public void Broadcast() => Wake(int.MaxValue);

        void Wake(int most)
        {
            sync.Enter();
            Atomic.Write(ref woken, woken + System.Math.Min(most, arrived - woken), Ordering.Release);
            sync.Exit();
        }
    }
}
