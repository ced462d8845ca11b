namespace RgCheckModels
{
    static class Math
    {
        public static int Abs(int value) => value < 0 ? checked(-value) : value;

        public static long Abs(long value) => value < 0 ? checked(-value) : value;
    }

    static class BitOperations
    {
        public static int PopCount(uint value) => PopCount((ulong)value);

        public static int PopCount(ulong value) => value == 0 ? 0 : 1 + PopCount(value & (value - 1));

        public static int Log2(uint value) => Log2((ulong)value);

        public static int Log2(ulong value) => value <= 1 ? 0 : 1 + Log2(value >> 1);

        public static int LeadingZeroCount(uint value) => value == 0 ? 32 : 31 - Log2(value);

        public static int LeadingZeroCount(ulong value) => value == 0 ? 64 : 63 - Log2(value);

        public static int TrailingZeroCount(int value) => TrailingZeroCount(unchecked((uint)value));

        public static int TrailingZeroCount(long value) => TrailingZeroCount(unchecked((ulong)value));

        public static int TrailingZeroCount(uint value) => value == 0 ? 32 : TrailingZeroCount((ulong)value);

        public static int TrailingZeroCount(ulong value) => PopCount(unchecked(~value & (value - 1)));
    }
}
