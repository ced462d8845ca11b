namespace RgCheck.Engine.Solving;

/// <summary>The solver or its host is missing or failed. The message is one line, written for the user.</summary>
public sealed class SolverException(string message) : Exception(message);
