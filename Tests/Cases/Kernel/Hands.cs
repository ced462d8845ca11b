// expect: clean
// twin used-after-it-is-taken expects RG1008|RG1009: `Spend(first);` -> `Spend(first); first->Worth = 3;`
// twin spent-twice expects RG1001: `Spend(second);` -> `Spend(first);`
// twin not-handed-back expects RG1011: `[Ensures("Owns(Result<Ptr<Coin>>())")]` -> `[Ensures("true")]`
// twin kept-by-the-callee expects RG1011: `=> NativeMemory.Free(coin);` -> `=> coin->Worth = 0;`
// twin touches-another expects RG1008|RG1009: `[Requires("Owns(coin)")]` -> `[Requires("coin != null")]`
// twin two-are-not-one expects RG1007: `== 2);` -> `== 1);`
using System.Runtime.InteropServices;
using RgCheck;
using static RgCheck.Spec;

[Verified]
public unsafe partial class Purse
{
    public void Shop()
    {
        Coin* first = Mint(), second = Mint();
        second->Worth = 2;
        first->Worth = 1;
        Spend(first);
        Assert(second->Worth == 2);
        Spend(second);
    }

    [Ensures("Owns(Result<Ptr<Coin>>())")]
    Coin* Mint() => (Coin*)NativeMemory.AllocZeroed((nuint)sizeof(Coin));

    [Requires("Owns(coin)")]
    void Spend(Coin* coin) => NativeMemory.Free(coin);

    [Token] struct Coin { public int Worth; }
}
