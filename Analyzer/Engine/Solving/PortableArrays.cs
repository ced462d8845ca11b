using System.Text;
using System.Text.RegularExpressions;

namespace RgCheck.Engine.Solving;

/// <summary>
/// Z3 can fill an array with any term, but other solvers only with a literal. So for them such an array is declared instead,
/// with a quantifier that gives its elements. The query stays satisfiable just if it was.
/// </summary>
static class PortableArrays
{
    const string Assertion = "(assert\n";

    /// <summary>A query is one assertion, a chain of lets with one to a line. This is a let of an array that a name fills.</summary>
    static readonly Regex FilledByName = new(
        @"^\(let \(\((?<array>\w+) \(\(as const (?<sort>\(Array (?<index>\w+) .+\))\) (?<element>(?!true\)|false\))[a-z][\w-]*)\)\)\)$",
        RegexOptions.Multiline | RegexOptions.CultureInvariant
    );

    public static string Rewrite(string query)
    {
        var declarations = new StringBuilder();
        string Define(Match let)
        {
            declarations.Append(let.Result("(declare-const ${array} ${sort})\n"));

            // Like the let, this leaves one parenthesis open for the rest of the chain.
            return let.Result("(and (forall ((i ${index})) (= (select ${array} i) ${element}))");
        }

        return FilledByName.Replace(query, Define).Replace(Assertion, declarations + Assertion);
    }
}
