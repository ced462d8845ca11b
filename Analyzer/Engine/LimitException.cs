namespace RgCheck.Engine;

/// <summary>A fixed limit was reached. The message ends the sentence "… is undecided, because".</summary>
public sealed class LimitException(string message) : Exception(message);
