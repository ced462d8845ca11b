using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RgCheck.Engine;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Diagnostics;

/// <summary>Turns a report of the engine into a diagnostic, with all that code fixes and tools need of it.</summary>
static class ReportedDiagnostics
{
    public static Diagnostic From(Report report, INamedTypeSymbol type, ISpanLocator locator)
    {
        Finding finding = report.Finding;
        Location location = locator.Locate(finding.Span) ?? type.Locations[0];
        ImmutableArray<Step> trace = report.Trace ?? [];

        var properties = ReportProperties.About(type).ToBuilder();
        if (!report.Fix.IsEmpty)
            properties.Add(
                FixProperties.Barriers,
                FixProperties.Write(report.Fix.Select(edit => WithPath(edit, locator)))
            );
        if (finding.Rule == Rule.InvalidAnnotation && location == type.Locations[0] && LacksPartial(location))
            properties.Add(FixProperties.MissingPartial, "");
        if (!trace.IsEmpty)
        {
            properties.Add(
                ReportProperties.Trace,
                string.Join("\n", trace.Select(step => ReportProperties.OneLine(step.Text)))
            );
            properties.Add(ReportProperties.Lanes, ReportProperties.Write(trace));
        }

        IEnumerable<Location> related = trace
            .Select(step => step.Span)
            .Prepend(finding.Clause)
            .OfType<SourceSpan>()
            .Select(locator.Locate)
            .OfType<Location>();
        return Diagnostic.Create(
            Descriptors.For(finding.Rule),
            location,
            related,
            properties.ToImmutable(),
            ReportProperties.OneLine(finding.Message)
        );
    }

    /// <summary>The diagnostic of a type that gets no verdict.</summary>
    public static Diagnostic Refusal(INamedTypeSymbol type, Rule rule, string reason) =>
        Diagnostic.Create(
            Descriptors.For(rule),
            type.Locations[0],
            ReportProperties.About(type),
            $"'{type.Name}' is not checked: {reason}"
        );

    static BarrierEdit WithPath(BarrierEdit edit, ISpanLocator locator) =>
        edit with
        {
            Span = edit.Span with { File = locator.PathOf(edit.Span) },
        };

    static bool LacksPartial(Location name)
    {
        SyntaxNode? declaration = name.SourceTree?.GetRoot().FindToken(name.SourceSpan.Start).Parent;
        return declaration is not null
            && declaration
                .AncestorsAndSelf()
                .OfType<TypeDeclarationSyntax>()
                .Any(type => !type.Modifiers.Any(SyntaxKind.PartialKeyword));
    }
}
