// GetValue of 2.6.1 reads whether the value is made, and then the value, with no acquire between them.
// expect: clean
// twin own-factories expects RG1007: `factory.GetValue(1, _ => new Parcel { Weight = weight })` -> `new AtomicFactory<int, Parcel>().GetValue(1, _ => new Parcel { Weight = weight })`
// twin dotnet-model expects RG2001: `MemoryModel.X86Tso` -> `MemoryModel.DotNet`
// package: BitFaster.Caching 2.6.1
using System;
using System.Threading;
using System.Threading.Tasks;
using BitFaster.Caching.Atomic;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>Both callers of an AtomicFactory get the one value that was made.</summary>
[Scenario(MemoryModel.X86Tso)]
public sealed class BitFasterAtomicFactory
{
    sealed class Parcel { public int Weight; }

    readonly AtomicFactory<int, Parcel> factory = new();
    int first, second;

    int Weigh(int weight) => factory.GetValue(1, _ => new Parcel { Weight = weight }).Weight;

    [Thread] void First() => first = Weigh(10);

    [Thread] void Second() => second = Weigh(20);

    [Finally] void Check() => Assert(first == second);
}
