using RgCheck.Logic;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Scenarios;

/// <summary>Puts places, accesses and failures into the user's words, for one diagnostic.</summary>
/// <param name="home">Where the diagnostic sits. A line of any other file is given with that file's name.</param>
sealed class Narrator(Places places, SourceSpan home)
{
    public Places Places => places;

    public string Line(SourceSpan span) =>
        span.File == home.File ? $"line {span.Line}" : $"line {span.Line} of {FileName(span.File)}";

    /// <summary>A line, or the method if it has no source.</summary>
    public string Where(CodePlace place) => places.SpanOf(place) is { } span ? Line(span) : $"in {place.Blamed.Method}";

    /// <summary>The source text of the blamed site, or the best name that the compiled code gives it.</summary>
    public string Code(CodePlace place)
    {
        if (places.SourceOf(place)?.Text is { } text)
            return text;

        bool isNamedByMember = place.Blamed is { Owner: CodeOwner.User, Member: not "" };
        return isNamedByMember ? place.Blamed.Member : place.Blamed.Method;
    }

    public string Variable(TraceAccess access)
    {
        if (Places.IsInLibrary(access.Place))
            return access.Variable;
        return places.SourceOf(access.Place)?.Text ?? access.Variable;
    }

    /// <summary>Such as "the write to 'ready'". An access inside a library also names the user's call.</summary>
    public string Name(TraceAccess access)
    {
        string name = $"the {Noun(access.Kind)} '{Variable(access)}'";
        if (Places.IsInLibrary(access.Place) && places.SourceOf(access.Place)?.Text is { } call)
            return $"{name} in '{call}'";
        return name;
    }

    /// <summary>Such as "the write to 'data' on line 9".</summary>
    public string NameAndPlace(TraceAccess access) =>
        places.SpanOf(access.Place) is { } span
            ? $"{Name(access)} on {Line(span)}"
            : $"{Name(access)} {Where(access.Place)}";

    public string Sentence(ExecutionFailure failure) =>
        string.Join(" and ", failure.Parts.Select(part => Fill(part.Text, part.Place, failure.Related)));

    /// <summary>Replaces the placeholders of a failure's text. The code goes in last, since it may look like one.</summary>
    public string Fill(string text, CodePlace? place, CodePlace? related)
    {
        if (related is not null)
            text = text.Replace(FailurePart.RelatedLine, Where(related));
        if (place is null)
            return text;
        return text.Replace(FailurePart.Line, Where(place)).Replace(FailurePart.Code, Code(place));
    }

    static string Noun(AccessKind kind) =>
        kind switch
        {
            AccessKind.Read => "read of",
            AccessKind.Write => "write to",
            _ => "update of",
        };

    static string FileName(string path) => path.Substring(path.LastIndexOfAny(['/', '\\']) + 1);
}
