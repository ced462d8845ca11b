// expect: clean
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    static bool B()=>throw new ArgumentException();
    [Thread] void T1() { try{ throw new InvalidOperationException(); } catch(Exception) when(B()){ Assert(false);} catch(InvalidOperationException){} }
}
