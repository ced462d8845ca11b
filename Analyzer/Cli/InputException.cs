namespace RgCheck.Cli;

/// <summary>What the tool was given cannot be used. The message is for the user.</summary>
sealed class InputException(string message) : Exception(message);
