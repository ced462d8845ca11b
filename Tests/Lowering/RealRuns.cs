using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using RgCheck.Tests.Lowering.Modelled;
using RgCheck.Tests.Lowering.Traces;

namespace RgCheck.Tests.Lowering;

/// <summary>
/// Compares generated members with a run on the real runtime. With no other thread, each side makes a host, calls the
/// member and takes the host's digest. They must end in the same way, and with the same digest.
/// </summary>
sealed class RealRuns : IDisposable
{
    readonly AssemblyLoadContext context = new(null, isCollectible: true);
    readonly Comparison comparison;
    readonly Type host;

    public RealRuns(Comparison comparison)
    {
        this.comparison = comparison;
        using var image = new MemoryStream(comparison.Release.Image);
        host = context.LoadFromStream(image).GetType("Host")!;
    }

    public void Dispose() => context.Unload();

    public Finding Compare(IMethodSymbol member, int a, int b)
    {
        (Ending Ending, int? Digest) real = RunReally(member, a, b);
        var follower = new Follower(new([], [], real.Ending, []), []) { IsAlone = true };
        OutcomeException outcome;
        try
        {
            outcome = RunModel(member, a, b, follower, real);
        }
        catch (OutcomeException stopped)
        {
            outcome = stopped;
        }

        // A choice that the model leaves open may have gone the other way.
        if (outcome.Verdict == Verdict.Differs && follower.Choices.Count > 0)
            return new(Verdict.AgreesInPart, "the model leaves a choice open");
        Finding finding = Comparison.Judge(comparison.Lower(member), outcome);
        return finding with { Reason = $"{finding.Reason}; for ({a}, {b}) the runtime gives {real}" };
    }

    /// <summary>Whether the source throws it, or asks for it with a <c>ThrowIf</c>.</summary>
    bool IsWritten(Exception thrown)
    {
        MethodBase? thrower = thrown.TargetSite;
        if (thrower?.Module == host.Module)
            return thrown.GetType() == typeof(ArgumentException)
                || thrown.GetType() == typeof(InvalidOperationException);
        return thrown
            is ObjectDisposedException
                or ArgumentOutOfRangeException
                or ArgumentNullException { ParamName: not (null or "obj") };
    }

    (Ending, int?) RunReally(IMethodSymbol member, int a, int b)
    {
        MethodBase method = (MethodBase)host.Module.ResolveMethod(comparison.Release.TokenOf(member))!;
        object?[] arguments = [.. new object?[] { a, b, null, 0 }.Take(member.Parameters.Length)];
        object? instance = method.IsConstructor ? null : Activator.CreateInstance(host, a);
        Ending ending = Ending.Returns;
        try
        {
            if (method is ConstructorInfo constructor)
                instance = constructor.Invoke(arguments);
            else
                method.Invoke(instance, arguments);
        }
        catch (TargetInvocationException thrown)
        {
            ending = IsWritten(thrown.InnerException!) ? Ending.Throws : Ending.Faults;
        }
        return (ending, ending == Ending.Returns ? DigestOf(instance) : null);
    }

    int? DigestOf(object? instance)
    {
        try
        {
            return (int)host.GetMethod("Digest")!.Invoke(instance, null)!;
        }
        catch (TargetInvocationException)
        {
            return null;
        }
    }

    OutcomeException RunModel(IMethodSymbol member, int a, int b, Follower follower, (Ending Ending, int? Digest) real)
    {
        INamedTypeSymbol type = member.ContainingType;
        var run = new ModelRun(follower);
        Value instance = Replay.Blank(comparison.TypeOf(type));
        if (member.MethodKind != MethodKind.Constructor)
        {
            IMethodSymbol constructor = type.InstanceConstructors.Single(each => each.Parameters.Length == 1);
            run.Call(comparison.Lower(constructor), [instance, new Number(a)]);
        }

        if (
            run.Call(comparison.Lower(member), [instance, new Number(a), new Number(b), Value.Zero, Value.Zero]) is null
        )
            return follower.End(Ending.Throws);
        if (real.Digest is not { } expected)
            return follower.End(Ending.Returns);

        Value digest = run.Call(comparison.Lower((IMethodSymbol)type.GetMembers("Digest")[0]), [instance])!.Value.Value;
        if (digest is not Number number)
            return follower.Stops(Verdict.AgreesInPart, "the model leaves the digest open");
        return number.Value == expected
            ? follower.End(Ending.Returns)
            : follower.Differs($"the digest is {number.Value}");
    }
}
