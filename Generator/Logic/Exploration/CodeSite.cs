namespace RgCheck.Logic.Exploration;

/// <summary>One IL instruction, or the start of one statement, with what it takes to find it in the source.</summary>
/// <param name="Id">Tells the sites of one loaded program apart.</param>
/// <param name="Assembly">The simple name of its assembly.</param>
/// <param name="Method">The method as a user would name it, such as <c>Mailbox.Post</c>.</param>
/// <param name="Statement">The sequence point that it belongs to; null if there is no PDB.</param>
/// <param name="Member">
/// For an access, the metadata name of the field, <see cref="Element"/> or <see cref="Indirect"/>. An access through an
/// address that the same statement took, as in <c>x++</c> or <c>Volatile.Read(ref x)</c>, names that variable. For a
/// call, the metadata name of the method. Otherwise empty.
/// </param>
/// <param name="Ordinal">How many sites of the same statement, kind and member come before it in the IL.</param>
public sealed record CodeSite(
    int Id,
    CodeOwner Owner,
    string Assembly,
    string Method,
    SourceRange? Statement,
    SiteKind Kind,
    string Member,
    int Ordinal
)
{
    /// <summary>The member of an access to an element of an array.</summary>
    public const string Element = "[]";

    /// <summary>The member of an access through a pointer or a <c>ref</c> that came from elsewhere.</summary>
    public const string Indirect = "*";
}

public enum SiteKind
{
    /// <summary>A load, also by <c>Volatile.Read</c> or <c>Atomic.Read</c>.</summary>
    Read,

    Write,

    /// <summary>A read and a write at one moment, by <c>Interlocked</c> or <c>Atomic</c>.</summary>
    Update,

    /// <summary>A call, or a <c>new</c>, whose member is <c>.ctor</c>.</summary>
    Call,

    Throw,

    /// <summary>The statement as a whole.</summary>
    Statement,

    /// <summary>Any other instruction, such as a cast or a division.</summary>
    Other,
}

/// <summary>A stretch of a source file, as a PDB gives it. Lines and columns count from 1, and the end is exclusive.</summary>
public sealed record SourceRange(string Path, int StartLine, int StartColumn, int EndLine, int EndColumn);

/// <summary>Where a thread is.</summary>
/// <param name="Site">The instruction that runs.</param>
/// <param name="Blamed">
/// The innermost site of the call stack that is the user's, else a package's, else <paramref name="Site"/>. If the two
/// differ, this one is a call of a library.
/// </param>
public sealed record CodePlace(CodeSite Site, CodeSite Blamed);
