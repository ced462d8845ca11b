// expect: clean
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Scenario]
public sealed class S
{
    void M(){ try{ throw new InvalidOperationException(); } catch(Exception){ try{ throw new ArgumentException(); }catch(ArgumentException){} throw; } }
    [Thread] void T1() { try{ M(); }catch(InvalidOperationException){} }
}
