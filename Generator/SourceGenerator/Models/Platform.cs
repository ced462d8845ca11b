// What code asks about its machine and its thread. Under DotNet and Arm64 the processor is Arm; under X86Tso and Sequential, x64.
using System;
using System.Runtime.InteropServices;

namespace RgCheckModels
{
    static class Environment
    {
        static readonly int Processors = Intrinsics.Any<bool>() ? 1 : 2;

        public static int ProcessorCount => Processors;
        public static bool Is64BitProcess => true;
    }

    static class IntPtr
    {
        public static int Size => 8;
    }

    static class X86Base
    {
        public static bool IsSupported => Intrinsics.IsX86();
    }

    static class ArmBase
    {
        public static bool IsSupported => !Intrinsics.IsX86();
    }

    static class RuntimeInformation
    {
        public static Architecture ProcessArchitecture => Intrinsics.IsX86() ? Architecture.X64 : Architecture.Arm64;
    }

    static class RuntimeHelpers
    {
        public static bool IsReferenceOrContainsReferences<T>() => Intrinsics.HasReferences<T>();
    }

    static class Interlocked
    {
        public static void MemoryBarrierProcessWide() => Intrinsics.FenceAll();
    }

    sealed class Thread
    {
        [ThreadStatic]
        static Thread current;

        public static Thread CurrentThread => current ?? (current = new Thread());
        public int ManagedThreadId { get; } = Intrinsics.ThreadId();

        public static int GetCurrentProcessorId() =>
            Intrinsics.Any<bool>() ? 0
            : Intrinsics.Any<bool>() ? 1
            : 2;

        public static void Sleep(TimeSpan timeout) => Sleep((int)timeout.TotalMilliseconds);

        public static void Sleep(int milliseconds)
        {
            while (milliseconds < 0 && !Waits.GivesUp(milliseconds)) { }
        }
    }

    static class Timeout
    {
        public static readonly TimeSpan InfiniteTimeSpan = TimeSpan.FromMilliseconds(-1.0);
    }

    abstract class Type
    {
        public static bool operator ==(Type left, Type right) => ReferenceEquals(left, right);

        public static bool operator !=(Type left, Type right) => !ReferenceEquals(left, right);
    }

    // No clock is modelled: a wait with any timeout but the infinite one may end at any moment.
    struct TimeSpan
    {
        readonly double milliseconds;

        TimeSpan(double milliseconds) => this.milliseconds = milliseconds;

        public double TotalMilliseconds => milliseconds;

        public static TimeSpan FromMilliseconds(double value) => new TimeSpan(value);

        public static TimeSpan FromMilliseconds(long value) => new TimeSpan(value);

        public static TimeSpan FromSeconds(double value) => new TimeSpan(1000 * value);

        public static TimeSpan FromSeconds(long value) => new TimeSpan(1000 * value);
    }
}
