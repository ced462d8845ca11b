namespace RgCheck.Engine.Solving;

/// <summary>A query with the solver's answer.</summary>
/// <param name="Commands">Its declarations and assertions, in SMT-LIB.</param>
public sealed record AnsweredQuery(string Commands, Answer Answer);
