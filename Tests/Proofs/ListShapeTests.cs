using System.Text;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>The shape of lists is an axiom. Seeded edits show that it gives the order that real lists have, and no contradiction.</summary>
public sealed class ListShapeTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task The_members_are_those_of_a_real_list(int seed)
    {
        var random = new Random(seed);
        List<int> members = [];
        var code = new StringBuilder();
        for (int node = 0; node < 5; node++)
        {
            int position = random.Next(members.Count + 1);
            if (members.Count > 2 && position < members.Count)
            {
                code.Append(
                    FormattableString.Invariant(
                        $"Node.Remove(n{members[position]}); System.Runtime.InteropServices.NativeMemory.Free(n{members[position]});\n"
                    )
                );
                members.RemoveAt(position);
                continue;
            }

            code.Append(
                FormattableString.Invariant(
                    $"Node* n{node} = Node.New(); Node.InsertAfter({(position == 0 ? "head" : $"n{members[position - 1]}")}, n{node});\n"
                )
            );
            members.Insert(position, node);
        }

        async Task<IEnumerable<string>> VerdictAsync(IEnumerable<int> order) =>
            (
                await Checker.RunAsync(
                    Sample.Compile(
                        "RequestQueue",
                        Checker.Usings
                            + $$"""
                            using Node = RgCheck.Samples.ListNode<int>;
                            [Verified] unsafe partial class Edits
                            {
                                [LockInvariant("Node.IsHead(head)")] readonly object gate = new();
                                [GuardedBy(nameof(gate))] readonly Node* head = Node.NewList();
                                public void Run()
                                {
                                    lock (gate)
                                    {
                                        if (!Node.IsEmpty(head)) return;
                                        {{code}}
                                        Assert(Members(head).Count == {{members.Count}} && {{string.Join(
                                " && ",
                                order.Select((node, i) => $"Members(head)[{i}] == n{node}")
                            )}});
                                    }
                                }
                            }
                            """
                    )
                )
            )
                .Problems()
                .Select(problem => problem.Id);

        Assert.Empty(await VerdictAsync(members));
        Assert.Equal(["RG1007"], await VerdictAsync(Enumerable.Reverse(members)));
    }
}
