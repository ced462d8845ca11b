// expect: clean
// The clone holds the same reference.
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario]
public sealed class CloneOfDerivedObject
{
    class Entity
    {
        public int Id = 1;

        public object Clone() => MemberwiseClone();
    }

    sealed class Order : Entity
    {
        public List<int> Lines = [7];
    }

    readonly Order order = new();

    [Thread] void A() => Assert(((Order)order.Clone()).Lines[0] == 7);
}
