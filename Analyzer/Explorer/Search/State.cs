using RgCheck.Explorer.Interpreter;

namespace RgCheck.Explorer.Search;

/// <summary>Memory and every live thread, between two steps.</summary>
/// <param name="Threads">In the order of their numbers.</param>
sealed record State(Memory Memory, ThreadSnapshot[] Threads)
{
    /// <summary>What the execution has used up, where a search bounds that.</summary>
    public Spent Spent { get; init; }

    /// <summary>Whether the process could exit: any thread that is left is a background one.</summary>
    public bool IsEnd => !Array.Exists(Threads, static thread => thread.Role <= ThreadRole.Foreground);

    public Fingerprint Print()
    {
        Fingerprint print = Memory.Print.With(Spent.Reorderings | (Spent.Preemptions << 16), Spent.Running?.Id ?? 0);
        foreach (ThreadSnapshot thread in Threads)
            print = print.With(thread.Print);

        return print;
    }
}

/// <param name="Running">The thread that it would be a preemption to switch away from.</param>
readonly record struct Spent(int Reorderings, int Preemptions, ObjectName? Running);

/// <summary>One way for a state to go on.</summary>
/// <param name="Thread">A position among the state's threads.</param>
readonly record struct Move(int Thread, ThreadMove Step);
