using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic;
using RgCheck.SourceGenerator;
using RgCheck.Tests.Lowering.Generating;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Lowering;

/// <summary>Compares batches of generated members, and notes which kinds of operation they have covered.</summary>
sealed class GeneratedCode
{
    const int RunsOfEachKind = 2;

    static readonly Lazy<GeneratedCode> Shared = new(() => Threads.Run(() => Compare(FirstBatch, Seeded.Cases(350))));

    /// <summary>The comparison that the tests share.</summary>
    public static GeneratedCode OfThisRun => Shared.Value;

    /// <summary>With <c>RGCHECK_BATCH</c>, a long run can be split, or can start at the batch that has failed.</summary>
    static int FirstBatch =>
        int.TryParse(Environment.GetEnvironmentVariable("RGCHECK_BATCH"), out int first) ? first : 0;

    public Tally Tally { get; } = new();

    /// <summary>For each kind, how many members have it that agree with their IL and are nowhere refused.</summary>
    public Dictionary<OperationKind, int> Covered { get; } = [];

    /// <summary>Goes on from a batch until so many methods have been compared.</summary>
    public static GeneratedCode Compare(int firstBatch, int methods)
    {
        var code = new GeneratedCode();
        for (int number = firstBatch; code.Tally.Agreeing + code.Tally.Differences.Count < methods; number++)
            code.Compare(Batch.Generate(number), number);
        return code;
    }

    public void Compare(Batch batch, int seed)
    {
        var random = new Random(seed);
        var comparison = new Comparison(batch.Valid, batch.Sources);
        using var real = new RealRuns(comparison);
        foreach (IMethodSymbol member in batch.Members)
        {
            Finding[] findings =
            [
                .. comparison.Compare(member, random.Next(), RunsOfEachKind),
                real.Compare(member, random.Next(-1, 4), random.Next(-1, 4)),
            ];
            if (Tally.Add(member, findings) && Refusals.In(comparison.Lower(member)).Count == 0)
                NoteKinds(batch.Sources, member);
        }
    }

    void NoteKinds(Sources sources, IMethodSymbol member)
    {
        IOperation body = sources.OperationOf(member.DeclaringSyntaxReferences[0].GetSyntax())!;

        // A member may come with a class of its own.
        IEnumerable<IOperation> initializers =
            from creation in body.Descendants().OfType<IObjectCreationOperation>()
            where creation.Type?.ContainingType is not null
            from declaration in creation.Type!.DeclaringSyntaxReferences
            from initializer in declaration.GetSyntax().DescendantNodes().OfType<EqualsValueClauseSyntax>()
            select sources.OperationOf(initializer);

        IEnumerable<IOperation> all = initializers.Append(body).SelectMany(each => each.DescendantsAndSelf());
        foreach (OperationKind kind in all.Select(operation => operation.Kind).Distinct())
            Covered[kind] = Covered.GetValueOrDefault(kind) + 1;
    }
}
