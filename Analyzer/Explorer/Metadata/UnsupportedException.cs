namespace RgCheck.Explorer.Metadata;

/// <summary>The explorer cannot run some code. The message says why, and what the user can do about it.</summary>
sealed class UnsupportedException(string message) : Exception(message)
{
    public const string UseStandIn =
        "keep it out of the scenario, or put it behind an interface and pass in a stand-in";

    public static string Damaged(BadImageFormatException damage) =>
        $"an assembly is damaged ({damage.Message.TrimEnd('.')}); build or restore it again";
}
