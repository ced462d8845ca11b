// expect: clean
// An aligned long is copied whole.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class CloneTearsLong
{
    class Entity
    {
        public int Id = 1;

        public object Clone() => MemberwiseClone();
    }

    sealed class Account : Entity
    {
        public long Balance;
    }

    readonly Account account = new();

    [Thread] void A() => Assert(((Account)account.Clone()).Balance is 0 or -1);
    [Thread] void B() => account.Balance = -1;
}
