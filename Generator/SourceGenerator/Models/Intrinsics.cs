// The models are compiled at the user's language version, so they keep to C# 7.3. The lowering gives these their meaning.

namespace RgCheckModels
{
    static class Intrinsics
    {
        public static extern T Any<T>();

        public static extern T As<T>(object value);

        public static extern object Hold<T>(ref T variable);

        public static extern ref T At<T>(object start, long index);

        public static extern ref TTo Reinterpret<TFrom, TTo>(ref TFrom variable);

        public static extern bool Same<T>(T left, T right);

        public static extern bool HasReferences<T>();

        public static extern bool IsX86();

        public static extern int ThreadId();

        public static extern void FenceAll();
    }
}
