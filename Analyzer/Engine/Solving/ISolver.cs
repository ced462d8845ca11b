namespace RgCheck.Engine.Solving;

public enum Answer
{
    Sat,
    Unsat,

    /// <summary>The budget ran out, or the query lies outside what the solver decides.</summary>
    Unknown,
}

/// <summary>One thread uses a solver at a time.</summary>
public interface ISolver : IDisposable
{
    /// <summary>Decides SMT-LIB declarations and assertions, in a scope of their own.</summary>
    /// <param name="query">The commands, without <c>check-sat</c>.</param>
    /// <param name="budget">Z3's resource count (<c>:rlimit</c>) for this query.</param>
    /// <param name="divides">Asks for Z3's other arithmetic solver, which is slower to start but better at division and products.</param>
    /// <exception cref="SolverException">The solver is missing, died or rejected the query.</exception>
    Answer Check(string query, uint budget, CancellationToken cancellation, bool divides = false);

    /// <summary>Decides the query together with each of its Boolean constants in turn. It is quick if few of them can hold.</summary>
    /// <param name="budget">For each of the solver's searches, of which there is at most one for each constant.</param>
    /// <exception cref="SolverException">The solver is missing, died or rejected the query.</exception>
    Answer[] CheckEach(string query, string[] flags, uint budget, CancellationToken cancellation);

    /// <summary>Makes the next check independent of all earlier ones, which otherwise sway how much of its budget it needs.</summary>
    void Reset(CancellationToken cancellation);

    /// <summary>The values of integer and Boolean constants in a model of the query; null if the solver finds none.</summary>
    /// <exception cref="SolverException">The solver is missing or died.</exception>
    string[]? Values(string query, string[] constants, uint budget, CancellationToken cancellation);
}
