// expect: clean
// twin takes-effect-and-never-returns expects RG1010: `public void Park() { }` -> `public void Park() { Interlocked.Exchange(ref cell, 9); Ghost(Value = 9); while (true) { } }`
// twin takes-effect-and-then-waits expects clean: `Ghost(Value = 1); }` -> `Ghost(Value = 1); while (Volatile.Read(ref cell) == 7) { } }`
// twin a-read-slips-out expects RG2002: `Volatile.Read(ref cell) == 1; lock (gate) { } return` -> `cell == 1; lock (gate) { } return`
// twin read-under-the-lock expects clean: `bool set = Volatile.Read(ref cell) == 1; lock (gate) { } return set;` -> `lock (gate) return Volatile.Read(ref cell) == 1;`
// twin a-store-slips-out expects RG2002|RG2001: `public void Park() { }` -> `public void Park() { lock (gate) { } hint = 1; } int hint;`
// twin old-of-an-out-argument expects RG1010: `result == 3")]` -> `result == Old(result)")]`
// twin hands-out-itself expects RG0003: `public void Park() { }` -> `public object Park() => this;`
// twin keeps-a-lock expects RG0002: `public void Park() { }` -> `[Ensures("Holds(gate)")] public void Park() => Monitor.Enter(gate);`
// twin the-caller-writes-its-state expects RG0002: `flag = new();` -> `flag = new(); Ghost(flag.Value = 3);`
// twin real-code-reads-its-state expects RG0002: `flag.IsSet();` -> `Peek() == 1; int Peek() => flag.Value;`
// twin a-replaced-layer expects RG0003: `flag = new();` -> `flag = new(); Flag first = flag; flag = new(); first.Set();`
#pragma warning disable RG0010 // A type here has no clause on purpose.
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Verified, Invariant("Value == cell"), Rely("Implies(Old(cell) == 1, cell == 1)")]
public sealed partial class Flag
{
    [Ghost] public int Value;
    readonly object gate = new();
    int cell;

    [Atomic("Value == 1")] public void Set() { Interlocked.Exchange(ref cell, 1); Ghost(Value = 1); }

    [Atomic("Implies(Result<bool>(), Old(Value) == 1)")] public bool IsSet() { bool set = Volatile.Read(ref cell) == 1; lock (gate) { } return set; }

    [Atomic("Value == Old(Value)")] public void Park() { }

    [Atomic("result == 3")] public void Three(out int result) => result = 3;
}

[Verified]
public partial class User
{
    readonly Flag flag;

    public User() { flag = new(); }

    public bool Look() => flag.IsSet();
}
