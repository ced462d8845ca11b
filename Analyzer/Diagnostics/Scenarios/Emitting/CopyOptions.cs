using Microsoft.CodeAnalysis;

namespace RgCheck.Diagnostics.Scenarios.Emitting;

/// <summary>The options of a project's copy. Those that decide what code is generated stay as they are.</summary>
static class CopyOptions
{
    public static CompilationOptions For(Compilation original)
    {
        // Without a resolver there is no PathMap, so the symbols give each file the path of its tree.
        CompilationOptions options = original
            .Options.WithSourceReferenceResolver(null)
            .WithGeneralDiagnosticOption(ReportDiagnostic.Default)
            .WithSpecificDiagnosticOptions(ImmutableDictionary<string, ReportDiagnostic>.Empty)
            .WithSyntaxTreeOptionsProvider(new NoWarnings());

        ImmutableArray<byte> publicKey = original.Assembly.Identity.PublicKey;
        if (publicKey.IsEmpty)
            return options;

        // Only the public key decides whose internals the copy may see, and that needs no key file.
        return options
            .WithCryptoKeyFile(null)
            .WithCryptoKeyContainer(null)
            .WithDelaySign(null)
            .WithPublicSign(true)
            .WithCryptoPublicKey(publicKey);
    }

    /// <summary>Switches off all that can be. The project's own settings belong to its trees, and not to their copies.</summary>
    sealed class NoWarnings : SyntaxTreeOptionsProvider
    {
        public override GeneratedKind IsGenerated(SyntaxTree tree, CancellationToken cancellationToken) =>
            GeneratedKind.Unknown;

        public override bool TryGetDiagnosticValue(
            SyntaxTree tree,
            string diagnosticId,
            CancellationToken cancellationToken,
            out ReportDiagnostic severity
        ) => TryGetGlobalDiagnosticValue(diagnosticId, cancellationToken, out severity);

        public override bool TryGetGlobalDiagnosticValue(
            string diagnosticId,
            CancellationToken cancellationToken,
            out ReportDiagnostic severity
        )
        {
            severity = ReportDiagnostic.Suppress;
            return true;
        }
    }
}
