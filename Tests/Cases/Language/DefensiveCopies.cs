// expect: clean
// twin constructor-gets-no-copy expects RG1003: `void Bump() => counter.Bump();` -> `counter.Bump(); void Bump() { }`
// twin plain-local-gets-no-copy expects RG1007: `using var lease` -> `var lease`
// twin element-gets-no-copy expects RG1007: `foreach (Lease each in leases)` -> `for (ref Lease each = ref leases[0]; ; )`
// twin deconstruct-gets-a-copy expects RG1007: `Assert(taken == 1 && local.N == 0)` -> `Assert(local.N == 1)`
// twin only-arm-is-a-copy expects RG1007: `(leases.Length == 1 ? local : throw new Exception()).Bump()` -> `(leases.Length == 1 ? ref local : ref local).Bump()`
// twin with-is-a-copy expects RG1007: `local with { N = 4 }` -> `local = local with { N = 4 }`
// twin copy-comes-before-arguments expects RG1007: `Assert(sum == 1)` -> `Assert(sum == 6)`
// A member that may change a struct works on a copy wherever the variable is readonly, or is no variable.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified, Invariant("counter.N == 0")]
public partial class Copies
{
    struct Counter
    {
        public int N;
        public void Bump() => N++;
        public int Add(int amount) => N += amount;
        public void Deconstruct(out int n, out int zero) => (n, zero) = (++N, 0);
    }

    struct Lease : IDisposable
    {
        public Counter Uses;
        public void Dispose() { }
    }

    readonly Counter counter;

    public Copies()
    {
        Bump();
        void Bump() => counter.Bump();
    }

    static int First(in Counter seen, int other) => seen.N;

    public void Variables()
    {
        using var lease = new Lease();
        lease.Uses.Bump();
        Assert(lease.Uses.N == 0);

        Lease[] leases = new Lease[1];
        foreach (Lease each in leases)
        {
            each.Uses.Bump();
            Assert(each.Uses.N == 0);
            break;
        }

        Counter local = new();
        var (taken, _) = local;
        Assert(taken == 1 && local.N == 0);

        (leases.Length == 1 ? local : throw new Exception()).Bump();
        First(local with { N = 4 }, 0);
        Assert(local.N == 0);

        ref readonly Counter view = ref local;
        int sum = view.Add(leases.Length == 1 ? local.Add(5) - 4 : 0);
        Assert(sum == 1);
    }
}
