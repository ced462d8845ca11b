namespace RgCheck.Tests.Soundness.Drafting;

/// <summary>
/// A program that is still being written: a verified type called <c>Subject</c>, the verified and unverified types around
/// it, and a client. Each piece of the grammar adds the declarations that it needs, and returns the code that uses them.
/// </summary>
sealed class Draft
{
    const string Usings = """
        using System;
        using System.Collections.Generic;
        using System.Runtime.InteropServices;
        using System.Threading;
        using RgCheck;
        using static RgCheck.Spec;
        """;

    readonly MemoryModel model;
    readonly List<TypeDraft> verifiedTypes = [];
    readonly List<string> otherTypes = [];
    int namesGiven;

    public Draft(Choices choices, MemoryModel model)
    {
        this.model = model;
        Choices = choices;
        Subject = AddVerified("Subject");
        Client = new(model);
        HasStaticState = choices.Sometimes("static state", 20);
    }

    public Choices Choices { get; }

    public TypeDraft Subject { get; }

    public ClientDraft Client { get; }

    /// <summary>Whether the subject keeps its state in static fields, as a rule.</summary>
    public bool HasStaticState { get; }

    public IEnumerable<string> VerifiedNames => verifiedTypes.Select(type => type.Name);

    /// <summary>The modifier of a field that keeps that rule.</summary>
    public string StateModifier => Modifier(HasStaticState);

    public static string Modifier(bool isStatic) => isStatic ? "static " : "";

    /// <summary>Whether a new lock is static. Now and then it breaks the subject's rule.</summary>
    public bool PickIsStatic() => HasStaticState != Choices.Sometimes("mixes static and instance state", 15);

    /// <summary>A name that the program does not use yet.</summary>
    public string Fresh(string stem) => $"{stem}{++namesGiven}";

    /// <param name="ownModel">Null for the model of the program.</param>
    public TypeDraft AddVerified(string name, MemoryModel? ownModel = null)
    {
        var type = new TypeDraft(name, ownModel ?? model);
        verifiedTypes.Add(type);
        return type;
    }

    /// <summary>Adds a type that is not verified, unless the program has the same one already.</summary>
    public void AddType(string declaration)
    {
        if (!otherTypes.Contains(declaration))
            otherTypes.Add(declaration);
    }

    public string Source(string namespaceName)
    {
        string[] parts =
        [
            Usings,
            $"namespace {namespaceName};",
            .. otherTypes,
            .. verifiedTypes.Select(type => type.Source()),
            Client.Source(),
        ];
        return string.Join("\n\n", parts) + "\n";
    }
}
