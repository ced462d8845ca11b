using RgCheck.Explorer.Translation;

namespace RgCheck.Explorer.Interpreter;

/// <summary>Judges <c>Spec.Assert</c> and <c>Debug.Assert</c>, which the explored copy of a project keeps as calls of hooks.</summary>
static class Assertions
{
    public static Value? Check(NativeCall call)
    {
        Frame frame = call.Machine.Frame;
        var assertion = new OpenAssertion(
            call.Machine.World.SpinCounts.Untag(call.Raw(0)),
            frame.Op.Site,
            frame.Blamed()
        );
        if (!IsSettled(assertion))
            call.Machine.Stack.Assertions = call.Machine.Stack.Assertions.Add(assertion);

        return Value.Truth(true);
    }

    public static Value? Begin(NativeCall call)
    {
        Machine machine = call.Machine;
        machine.World.HasInnerAssertions = true;
        machine.Sandbox?.Refuse();
        machine.Frame.IsAsserting |= machine.Setup.ChecksInnerAssertions;
        return Value.Truth(machine.Setup.ChecksInnerAssertions);
    }

    public static Value? End(NativeCall call)
    {
        CallStack stack = call.Machine.Stack;
        stack.Top.IsAsserting = stack.Depth > 0 && stack.Frames[^2].IsAsserting;
        return Check(call);
    }

    /// <summary>Judges those that waited for a load which has now taken effect.</summary>
    public static void JudgeOpen(Machine machine)
    {
        if (!machine.Stack.Assertions.IsEmpty)
            machine.Stack.Assertions = machine.Stack.Assertions.RemoveAll(IsSettled);
    }

    /// <summary>An assertion of the code under test is not in the program that ships, so it may change nothing.</summary>
    public static void CheckWrite(Machine machine, Location location)
    {
        bool isCompilersOwn = location.Name.Type?.Template?.Name.StartsWith('<') == true;
        if (machine.Frame.Code.Owner != CodeOwner.User || isCompilersOwn || machine.Allocator.IsNew(location.Name))
            return;

        throw new FailureException(
            Rule.InvalidAnnotation,
            $"an assertion changes '{FailurePart.Code}', but assertions compile to nothing; move the change out of the assertion"
        );
    }

    static bool IsSettled(OpenAssertion assertion)
    {
        if (assertion.Condition.IsDeferred)
            return false;

        Value condition = Arithmetic.Usable(assertion.Condition);
        if (condition.Kind != ValueKind.Uncertain && condition.Bits != 0)
            return true;

        var place = new CodePlace(assertion.Site.Description, assertion.Blamed.Description);
        if (condition.Kind == ValueKind.Uncertain)
            throw new FailureException(
                Rule.Unsupported,
                $"the assertion '{FailurePart.Code}' depends on a clock or on memory that was never written; pass a fixed value in",
                place
            );

        throw new FailureException(Rule.Assertion, $"the assertion '{FailurePart.Code}' fails", place);
    }
}
