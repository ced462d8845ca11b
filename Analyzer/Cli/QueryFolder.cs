using RgCheck.Engine.Solving;

namespace RgCheck.Cli;

/// <summary>The folder of <c>--queries</c>, which gets a file for each query. Any thread may add to it.</summary>
sealed class QueryFolder
{
    readonly string path;
    readonly Lock writing = new();

    /// <summary>The names of the files that this run has written with <c>sat</c> or <c>unsat</c>.</summary>
    readonly HashSet<string> decided = [];

    InputException? failure;

    QueryFolder(string path) => this.path = path;

    /// <summary>Makes the folder if it is missing, and tries it out, so that a wrong path fails before the proofs start.</summary>
    public static QueryFolder Open(string path)
    {
        if (string.IsNullOrWhiteSpace(path))
            throw new InputException("--queries needs the name of a folder");
        if (File.Exists(path))
            throw new InputException($"cannot write queries to '{path}': it is a file, not a folder");

        try
        {
            Directory.CreateDirectory(path);
            string probe = Path.Combine(path, $".rgcheck-{Path.GetRandomFileName()}");
            File.Create(probe, bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception refusal) when (IsRefusal(refusal))
        {
            throw CannotWrite(path, refusal);
        }

        return new(path);
    }

    /// <summary>It never throws, because the analyzer would take that for a fault of the proof; see <see cref="ThrowIfFailed"/>.</summary>
    public void Add(INamedTypeSymbol type, AnsweredQuery query)
    {
        var file = QueryFile.Of(type.ToDisplayString(), query);
        lock (writing)
        {
            // A query that a short try left undecided is asked again, and the later answer replaces that one.
            if (failure is not null || decided.Contains(file.Name))
                return;
            if (query.Answer != Answer.Unknown)
                decided.Add(file.Name);

            try
            {
                File.WriteAllText(Path.Combine(path, file.Name), file.Text);
            }
            catch (Exception refusal) when (IsRefusal(refusal))
            {
                failure = CannotWrite(path, refusal);
            }
        }
    }

    public void ThrowIfFailed()
    {
        if (failure is not null)
            throw failure;
    }

    static bool IsRefusal(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or ArgumentException;

    static InputException CannotWrite(string path, Exception refusal) =>
        new($"cannot write queries to '{path}': {refusal.Message}");
}
