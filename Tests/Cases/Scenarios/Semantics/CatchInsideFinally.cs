// expect: RG1009
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    [Thread] void T1() { try{ try{ throw new InvalidOperationException(); } finally{ try{ throw new ArgumentException(); }catch(ArgumentException){} } } catch(ArgumentException){} }
}
