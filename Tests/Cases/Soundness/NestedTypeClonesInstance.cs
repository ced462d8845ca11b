// expect: RG0003|RG1
// As SubclassClonesInstance, by two other routes: a nested type calls MemberwiseClone, or a subclass makes a delegate of it.
// The clone shares the array but has a monitor of its own, so Echo(1) can return another thread's 2. Each route alone must be refused.
using RgCheck;

namespace Cases;

[Verified]
public partial class Echoer
{
    [GuardedBy("this")] readonly int[] scratch = new int[1];

    [Ensures("Result<int>() == v")]
    public int Echo(int v) { lock (this) { scratch[0] = v; return scratch[0]; } }

    public static class Copier { public static object Copy(Echoer e) => e.MemberwiseClone(); }
}

class Heir : Echoer { public System.Func<object> Copier => MemberwiseClone; }
