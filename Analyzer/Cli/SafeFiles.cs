using System.Diagnostics;

namespace RgCheck.Cli;

/// <summary>Replaces files. It writes each beside its place first, and moves none into place until all are on the disk.</summary>
static class SafeFiles
{
    // .NET calls a file read-only for root if another user owns it, as in a container's mounted folder.
    static readonly bool IsRoot = !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess;

    /// <summary>The full path of the file, or of the one that it links to.</summary>
    public static string Target(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName : null)
        ?? Path.GetFullPath(path);

    public static void Write(IReadOnlyList<(string Path, byte[] Content)> files)
    {
        List<(string Draft, string Target)> drafts = [];
        try
        {
            foreach ((string path, byte[] content) in files)
            {
                var file = new FileInfo(Target(path));
                if (IsRoot ? !file.UnixFileMode.HasFlag(UnixFileMode.UserWrite) : file.IsReadOnly)
                    throw new InputException($"cannot write '{path}': it is read-only");
                string draft = Path.Combine(file.DirectoryName!, $".rgcheck-{Path.GetRandomFileName()}");
                drafts.Add((draft, file.FullName));
                Copy(file, draft);
                using var stream = new FileStream(draft, FileMode.Truncate);
                stream.Write(content);
                stream.Flush(flushToDisk: true);
            }
            drafts.ForEach(each => File.Move(each.Draft, each.Target, overwrite: true));
        }
        finally
        {
            drafts.ForEach(each => File.Delete(each.Draft));
        }
    }

    /// <summary>With its permissions. .NET cannot set an owner, and root would otherwise take the file from its user.</summary>
    static void Copy(FileInfo file, string copy)
    {
        if (!IsRoot)
        {
            file.CopyTo(copy);
            return;
        }
        using Process copying = Process.Start("cp", ["-p", file.FullName, copy]);
        copying.WaitForExit();
        if (copying.ExitCode != 0)
            throw new InputException($"cannot write beside '{file.FullName}'");
    }
}
