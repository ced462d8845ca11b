// expect: RG1009|RG0003
// One time in ten the divisor is zero.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class DividesByRandom
{
    int share;

    [Thread] void A() => share = 100 / Random.Shared.Next(10);
}
