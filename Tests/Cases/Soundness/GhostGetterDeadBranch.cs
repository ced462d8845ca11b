// expect: RG0002|RG0003
// Real code runs the getter with ghost state at its default, so it takes the branch that the proof found dead. Real
// run: after ((IView)table).Items![0] = 5, First() returns 5.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

public interface IView { int[]? Items { get; } }
[Verified, Invariant("items[0] == 0")]
public sealed partial class Table : IView
{
    readonly int[] items = new int[1];
    [Ghost] readonly bool closed;
    public Table() { Ghost(closed = true); }
    [Ghost] public int[]? Items => closed ? null : items;
    [Ensures("Result<int>() == 0")] public int First() => items[0];
}
