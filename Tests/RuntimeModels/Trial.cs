namespace RgCheck.Tests.RuntimeModels;

/// <summary>A program that makes some calls, and notes the result of each or the type of its exception, one to a line.</summary>
sealed record Trial(Subject Subject, string[] Opening, string[] Calls)
{
    /// <summary>The base class of every trial.</summary>
    public const string Prelude = """
        #define TRACE
        using System; using System.Buffers; using System.Collections; using System.Collections.Concurrent;
        using System.Collections.Frozen; using System.Collections.Generic; using System.Collections.Immutable;
        using System.Diagnostics; using System.Globalization; using System.IO; using System.Linq; using System.Numerics;
        using System.Runtime.CompilerServices; using System.Runtime.InteropServices; using System.Text;
        using System.Threading; using System.Threading.Channels; using System.Threading.Tasks; using Xunit;

        public class Noting
        {
            public static string Result;
            string notes = "";

            protected void Note(object value) => notes += Show(value) + " ";
            protected void Threw(Exception thrown) => Note(thrown.GetType().Name + " " + thrown.InnerException?.GetType().Name);
            protected void EndLine() => notes += "\n";
            protected void Publish() => Result = notes;

            protected static string Show(object value)
            {
                if (value is string || value is not IEnumerable items)
                    return value?.ToString() ?? "null";

                string text = "[";
                foreach (object item in items)
                    text += Show(item) + ",";

                return text + "]";
            }
        }
        """;

    public string Source(string className) =>
        $$"""
            public class {{className}} : Noting
            {
                class Own;

                [RgCheck.Thread] public async Task Run()
                {
                    {{string.Join("\n", Opening)}}
                    {{string.Join("\n", Calls.Select(Noted))}}
                    {{string.Join("\n", Subject.Closing)}}
                    Publish();
                }
            }
            """;

    /// <summary>Each call with the note that it really gave, and what the explorer gave if that is different.</summary>
    public string Contrast(string real, string explored)
    {
        IEnumerable<string> lines = Calls
            .Append("(at the end)")
            .Zip(real.Split('\n'), explored.Split('\n'))
            .Select(each =>
                each.Second == each.Third
                    ? $"    {each.First}  →  {each.Second}"
                    : $"  ≠ {each.First}  →  {each.Second}, but explored: {each.Third}"
            );
        return string.Join("\n", lines);
    }

    static string Noted(string call)
    {
        string statements = call.EndsWith(';') ? $"{call} Note(\"done\");" : $"Note({call});";
        return $"try {{ {statements} }} catch (Exception thrown) {{ Threw(thrown); }} EndLine();";
    }
}
