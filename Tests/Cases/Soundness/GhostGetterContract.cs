// expect: RG1|RG0002
// A contract on a ghost property's accessor is neither proved nor refused. Real run: ((IView)new Bag()).Size is 0.
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

public interface IView { int Size { get; } }
[Verified, Invariant("size == 0")]
public sealed partial class Bag : IView
{
    int size;
    [Ghost] public int Size { [Ensures("Result<int>() == 1")] get => size; }
    [Ensures("Result<int>() == 0")] public int Count() => size;
}
