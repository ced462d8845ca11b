// expect: clean
// twin unknown-letter expects RG0003: `{x:X8}` -> `{x:Q}`
// twin not-for-fractions expects RG0003: `{y:F2}` -> `{y:D2}`
// twin not-for-enums expects RG0003: `{day:G}` -> `{day:N}`
// twin too-wide expects RG0003: `{x,4}` -> `{x,100000000}`
// twin handler expects RG0003: `string Show` -> `Text Show`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[System.Runtime.CompilerServices.InterpolatedStringHandler]
public struct Text
{
    public Text(int length, int holes, out bool isWanted) => isWanted = true;
    public bool AppendLiteral(string text) => true;
    public bool AppendFormatted<T>(T value, int alignment = 0, string? format = null) => throw new FormatException();
}

[Verified]
public partial class Printer
{
    [Ensures("Result<string>() != null")]
    public string Show(int x, double y, DayOfWeek day) => $"{x:X8} {x,4} {x:#,0} {y:F2} {day:G}";
}
