// expect: clean
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    class A{ public int X; public void M(int i){} } A? a; int n;
    [Thread] void T1() { try{ a!.X=++n; }catch(NullReferenceException){} try{ a!.M(++n); }catch(NullReferenceException){} int[] r=new int[0]; try{ r[0]=++n; }catch(IndexOutOfRangeException){} Assert(n==3); }
}
