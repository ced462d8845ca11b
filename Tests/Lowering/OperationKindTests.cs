using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.SourceGenerator.Lowering;
using RgCheck.Tests.Lowering.Generating;

namespace RgCheck.Tests.Lowering;

/// <summary>
/// Each of Roslyn's kinds of operation is either compared with compiled code, or refused. A kind that a later Roslyn adds is
/// refused by the lowering, and fails the first test here until it is listed.
/// </summary>
public sealed class OperationKindTests
{
    /// <summary>For each kind that is refused, the body of a method of the host that has it.</summary>
    static readonly Dictionary<OperationKind, string> Refused = new()
    {
        [OperationKind.AnonymousFunction] = "Action act = () => { };",
        [OperationKind.AnonymousObjectCreation] = "_ = new { a };",
        [OperationKind.Await] = "async void Wait() => await System.Threading.Tasks.Task.Yield(); Wait();",
        [OperationKind.CatchClause] = "try { i++; } catch { }",
        [OperationKind.DelegateCreation] = "Func<int> digest = Digest;",
        [OperationKind.DynamicIndexerAccess] = "_ = ((dynamic)gate)[a];",
        [OperationKind.DynamicInvocation] = "((dynamic)gate).Run();",
        [OperationKind.DynamicMemberReference] = "_ = ((dynamic)gate).Size;",
        [OperationKind.DynamicObjectCreation] = "_ = new Node((dynamic)gate);",
        [OperationKind.EventAssignment] = "Changed += null;",
        [OperationKind.EventReference] = "_ = Changed;",
        [OperationKind.FunctionPointerInvocation] = "unsafe { ((delegate*<void>)null)(); }",
        [OperationKind.ImplicitIndexerReference] = "_ = new Row()[^1];",
        [OperationKind.InlineArrayAccess] = "Two two = default; two[0] = a;",
        [OperationKind.InterpolatedStringAddition] = "Text text = $\"{a}\" + $\"{b}\";",
        [OperationKind.InterpolatedStringAppendFormatted] = "Text text = $\"{a}\";",
        [OperationKind.InterpolatedStringAppendLiteral] = "Text text = $\"a is {a}\";",
        [OperationKind.InterpolatedStringHandlerArgumentPlaceholder] = "Text text = $\"{b}\";",
        [OperationKind.InterpolatedStringHandlerCreation] = "Text text = $\"\";",
        [OperationKind.IsType] = "flag = gate is Node;",
        [OperationKind.ListPattern] = "flag = items is [];",
        [OperationKind.MethodReference] = "Func<int, int> note = Sink.Note;",
        [OperationKind.Range] = "_ = a..b;",
        [OperationKind.SlicePattern] = "flag = items is [..];",
        [OperationKind.Spread] = "int[] copy = [.. items];",
        [OperationKind.TranslatedQuery] = "_ = from item in new Row() select item;",
        [OperationKind.TypeParameterObjectCreation] = "static T Make<T>() where T : new() => new T(); Make<Counter>();",
        [OperationKind.Utf8String] = "_ = \"text\"u8;",
        [OperationKind.YieldBreak] = "System.Collections.IEnumerable None() { yield break; } None();",
        [OperationKind.YieldReturn] = "System.Collections.IEnumerable One() { yield return 1; } One();",
    };

    /// <summary>The kinds that no body of valid C# has. The lowering would refuse them too.</summary>
    static readonly string[] NotInBodies =
    [
        // Of code with errors, of declarations, and of Roslyn's past.
        "Invalid",
        "InterpolatedStringAppendInvalid",
        "Attribute",
        "ParameterInitializer",
        "CollectionElementInitializer",
        // Of Visual Basic.
        "End",
        "Stop",
        "RaiseEvent",
        "OmittedArgument",
        "Parenthesized",
        "ReDim",
        "ReDimClause",
        "StaticLocalInitializationSemaphore",
        // Of the control-flow graph, which makes them from other kinds.
        "FlowCapture",
        "FlowCaptureReference",
        "FlowAnonymousFunction",
        "IsNull",
        "CaughtException",
    ];

    const string Declarations = """
        event Action Changed;
        public struct Row { public int Length => 1; public int this[int at] => at; public Row Select(Func<int, int> map) => this; }
        [System.Runtime.CompilerServices.InlineArray(2)] public struct Two { int first; }
        [System.Runtime.CompilerServices.InterpolatedStringHandler]
        public struct Text
        {
            public Text(int length, int holes, out bool isWanted) => isWanted = true;
            public void AppendLiteral(string text) { }
            public void AppendFormatted(int number) => Sink.Note(number);
        }
        """;

    [Fact]
    public void Every_kind_is_covered_or_refused()
    {
        foreach (OperationKind kind in Enum.GetValues<OperationKind>().Distinct())
        {
            bool isListed = Refused.ContainsKey(kind) || NotInBodies.Contains(kind.ToString());
            Assert.True(CoveredSyntax.Covers(kind) != isListed, $"{kind} must be either covered or listed here.");
        }
    }

    [Fact]
    public void Generated_code_has_every_kind_that_the_lowering_accepts()
    {
        Dictionary<OperationKind, int> compared = GeneratedCode.OfThisRun.Covered;
        IEnumerable<OperationKind> accepted = Enum.GetValues<OperationKind>().Where(CoveredSyntax.Covers);

        Assert.Empty(accepted.Except(compared.Keys));
    }

    [Fact]
    public void The_other_kinds_are_refused()
    {
        IEnumerable<string> methods = Refused.Select(each => $"void Has{each.Key}(int a, int b) {{ {each.Value} }}");
        var batch = Batch.Of(methods.Append(Declarations), hostIsStruct: false);
        var program = new Procedures(batch.Sources);

        Assert.All(Refused.Keys, kind =>
        {
            IMethodSymbol method = batch.Members.Single(member => member.Name == $"Has{kind}");
            IOperation body = batch.Sources.OperationOf(method.DeclaringSyntaxReferences[0].GetSyntax())!;
            Assert.Contains(kind, body.Descendants().Select(operation => operation.Kind));
            Assert.NotEmpty(Refusals.In(program.For(method, program.Identity)));
        });
    }
}
