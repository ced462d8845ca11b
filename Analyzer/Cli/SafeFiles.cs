namespace RgCheck.Cli;

/// <summary>Writes each file beside its place first, and moves none into place until all are on the disk.</summary>
static class SafeFiles
{
    public static void Write(IReadOnlyList<(string Path, byte[] Content)> files)
    {
        List<(string Draft, string Target)> drafts = [];
        try
        {
            foreach ((string path, byte[] content) in files)
            {
                var file = new FileInfo(path);
                file = (file.Exists ? file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo : null) ?? file;
                if (file is { Exists: true, IsReadOnly: true } || file.Directory is not { Exists: true } folder || Directory.Exists(path))
                    throw new InputException($"cannot write '{path}': it is read-only or a folder, or its own folder is missing");
                string draft = Path.Combine(folder.FullName, $".rgcheck-{Path.GetRandomFileName()}");
                using (var stream = new FileStream(draft, FileMode.CreateNew))
                {
                    drafts.Add((draft, file.FullName));
                    stream.Write(content);
                    stream.Flush(flushToDisk: true);
                }
                if (file.Exists && !OperatingSystem.IsWindows())
                    File.SetUnixFileMode(draft, file.UnixFileMode);
            }
            drafts.ForEach(each => File.Move(each.Draft, each.Target, overwrite: true));
        }
        finally
        {
            drafts.ForEach(each => File.Delete(each.Draft));
        }
    }
}
