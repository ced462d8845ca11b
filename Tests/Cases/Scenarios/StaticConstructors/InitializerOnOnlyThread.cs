// expect: clean
// The only thread runs the initializer itself.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class InitializerOnOnlyThread
{
    static class Ids { public static int Last; }
    static class Plugin { public static readonly int Id = ++Ids.Last; }

    [Thread] void A() => Assert(++Ids.Last != Plugin.Id);
}
