// expect: RG1009
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    int[] a=new int[Environment.ProcessorCount];
    [Thread] void T1() { a[Thread.GetCurrentProcessorId()]=1; }
}
