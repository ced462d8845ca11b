// expect: clean
// twin index expects RG1007: `s[1] == 2` -> `s[1] == 1`
// twin first-occurrence expects RG1007: `s.IndexOf(1) == 0` -> `s.IndexOf(1) == 2`
// twin repeats expects RG1007: `!s.IsDistinct` -> `s.IsDistinct`
// twin tail-keeps-a-repeat expects RG1007: `s.Tail.Contains(1)` -> `!s.Tail.Contains(1)`
// twin tail-drops expects RG1007: `!s.Tail.Tail.Contains(2)` -> `s.Tail.Tail.Contains(2)`
// twin pairs expects RG1007: `a != b` -> `a < b`
// twin equality expects RG1007: `s.Tail == none.Append(2).Append(1)` -> `s.Tail == none.Append(1).Append(2)`
// twin outside-is-anything expects RG1007: `none.Tail.IsEmpty` -> `log[log.Count] == 1`
// twin set-count expects RG1007: `set.Count == 2` -> `set.Count == 3`
// twin set-all expects RG1007: `set.All(x => x < 3)` -> `set.All(x => x < 2)`
// twin map expects RG1007: `map[2] == 0` -> `map[2] == 5`
// twin invariant expects RG1003: `log.Append(1)` -> `log.Append(0)`
// twin count-is-unbounded expects RG1007: `Assert(log.Count > 0);` -> `Assert(log.Count < int.MaxValue + 5L);`
// twin equals expects RG0003: `none.Tail.IsEmpty` -> `Equals(none, s)`
// twin real-use expects RG0002: `public void Log() {` -> `public void Log() { if (none.IsEmpty) return;`
// twin real-field expects RG0002: `[Ghost] Seq<int> log;` -> `Seq<int> log;`
// twin struct-elements expects RG0003: `[Ghost] Seq<int> log;` -> `[Ghost] Seq<int> log; [Ghost] Seq<(int, int)> pairs;`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential), Invariant("log.All(x => x > 0)")]
public partial class Collections
{
    [Ghost] readonly Seq<int> none, s = default(Seq<int>).Append(2).Append(1).Prepend(1);
    [Ghost] readonly Set<int> set = default(Set<int>).Add(1).Add(2).Add(1).Add(3).Remove(3).Remove(4);
    [Ghost] readonly Map<int, int> map = default(Map<int, int>).With(1, 5);
    [Ghost] Seq<int> log;

    public void Check()
    {
        Assert(s.Count == 3 && s.Head == 1 && s[1] == 2 && s.Last == 1 && s.IndexOf(1) == 0 && s.IndexOf(7) == -1 && !s.IsDistinct);
        Assert(s.Tail.Contains(1));
        Assert(!s.Tail.Tail.Contains(2));
        Assert(s.Pairs((a, b) => a != b) && s.Tail == none.Append(2).Append(1) && none.Tail.IsEmpty);
        Assert(set.Count == 2 && set.Contains(2) && !set.Contains(3) && set.All(x => x < 3));
        Assert(map[1] == 5 && map[2] == 0);
    }

    public void Log() { Ghost(log = log.Append(1)); Assert(log.Count > 0); }
}
