// expect: RG2001
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    class I{public int V;} I? a,b;
    [Thread] void T1() { var n=new I(); a=n; n.V=1; Volatile.Write(ref b,n); }
    [Thread] void T2() { I? x=a; if(x!=null){ I? y=b; if(y!=null) Assert(x.V==1); } }
}
