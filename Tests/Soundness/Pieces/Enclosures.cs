using RgCheck.Tests.Soundness.Drafting;

namespace RgCheck.Tests.Soundness.Pieces;

/// <summary>Control flow and calls that run some statements exactly once, and so should change no verdict.</summary>
static class Enclosures
{
    enum Enclosure
    {
        None,
        Try,
        Finally,
        CountedLoop,
        LoopWithBreak,
        Goto,
        Switch,
        LocalFunction,
        Helper,
        Setter,
        HelperWithContract,
        GenericHelperWithContract,
        BeforeRecursion,
        BottomOfRecursion,
    }

    /// <param name="statements">They may use the subject's members, and an <c>int n</c>.</param>
    /// <param name="contract">What a helper that holds the statements would need and give.</param>
    public static string Around(Draft draft, string statements, Contract contract, int percent = 25)
    {
        Enclosure enclosure = draft.Choices.Mostly<Enclosure>(100 - percent);
        if (enclosure >= Enclosure.Helper)
            return InMember(draft, enclosure, statements, contract);

        string name = draft.Fresh("once");
        return enclosure switch
        {
            Enclosure.Try => $"try {{ {statements} }} finally {{ }}",
            Enclosure.Finally => $"try {{ }} finally {{ {statements} }}",
            Enclosure.CountedLoop => $"for (int {name} = 0; {name} < 1; {name}++) {{ {statements} }}",
            Enclosure.LoopWithBreak => $"while (true) {{ {statements} break; }}",
            Enclosure.Goto => $"{{ goto {name}; {name}: {{ {statements} }} }}",
            Enclosure.Switch => $"switch (n) {{ case 9: goto default; default: {{ {statements} }} break; }}",
            Enclosure.LocalFunction => $"{{ {name}(); void {name}() {{ {statements} }} }}",
            _ => statements,
        };
    }

    static string InMember(Draft draft, Enclosure enclosure, string statements, Contract contract)
    {
        string name = draft.Fresh("Run");
        (string declaration, string use) = enclosure switch
        {
            Enclosure.Helper => ($"void {name}(int n) {{ {statements} }}", $"{name}(n);"),
            Enclosure.Setter => ($"int {name} {{ set {{ int n = value; {statements} }} }}", $"{name} = n;"),
            Enclosure.HelperWithContract => ($"{contract} void {name}(int n) {{ {statements} }}", $"{name}(n);"),
            Enclosure.GenericHelperWithContract => (
                $"{contract} void {name}<T>(int n) {{ {statements} }}",
                $"{name}<long>(n);"
            ),
            Enclosure.BeforeRecursion => BeforeRecursion(name, statements, contract),
            _ => (
                $"{contract} void {name}(int n, int depth) {{ if (depth > 0) {name}(n, depth - 1); else {{ {statements} }} }}",
                $"{name}(n, 1);"
            ),
        };
        draft.Subject.Add(declaration);
        return use;
    }

    static (string Declaration, string Use) BeforeRecursion(string name, string statements, Contract contract)
    {
        var whileDeep = contract with { Requires = $"depth > 0 ? ({contract.Requires}) : ({contract.Ensures})" };
        string body = $"if (depth > 0) {{ {statements} {name}(n, 0); }}";
        return ($"{whileDeep} void {name}(int n, int depth) {{ {body} }}", $"{name}(n, 1);");
    }
}
