// expect: clean
// twin discarded expects RG2001: `if (Volatile.Read(ref node.State) != 0) return 7;` -> `_ = Volatile.Read(ref node.State);`
// twin empty-branch expects RG2001: `!= 0) return 7;` -> `!= 0) { }`
// twin only-for-ghost-code expects RG2001: `if (Volatile.Read(ref node.State) != 0) return 7;` -> `int state = Volatile.Read(ref node.State); Ghost(seen = state);`
// twin a-helper-returns-it expects RG2001: `if (Volatile.Read(ref node.State) != 0) return 7;` -> `node.Peek();`
// twin spun-on expects clean: `if (Volatile.Read(ref node.State) != 0) return 7;` -> `while (node.Peek() != 0) { }`
// twin on-a-processor expects clean: `if (Volatile.Read(ref node.State) != 0) return 7;` -> `_ = Volatile.Read(ref node.State);` `[Verified,` -> `[Verified(MemoryModel.Arm64),`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified, Invariant("head == null || (Allocated(head) && data == 7)"), Rely("Implies(Old(data) == 7, data == 7)")]
public partial class Chain
{
    Node? head;
    int data;
    [Ghost] int seen;

    public void Publish() { Volatile.Write(ref data, 7); Interlocked.Exchange(ref head, new Node()); }

    [Ensures("Result<int>() == 7")]
    public int Read()
    {
        Node? node = head;
        if (node == null)
            return 7;
        if (Volatile.Read(ref node.State) != 0) return 7;
        return data;
    }

    sealed class Node
    {
        public int State;

        public int Peek() => Volatile.Read(ref State);
    }
}
