using RgCheck.Logic.Program;
using RgCheck.Logic.Rules;
using RgCheck.Logic.Symbolic;

namespace RgCheck.Logic.Conditions;

/// <summary>From a type in the program model to its plan.</summary>
public static class ConditionBuilder
{
    public static ProofPlan Build(CheckedType type, CancellationToken cancellation)
    {
        var subject = new Subject(
            type.Name,
            type.Span,
            type.Model,
            type.IsVerified,
            type.Threads,
            type.HasOneWayBarriers
        );
        try
        {
            var border = new Border(type);
            PlanBuilder plan = PassUntilNothingIsLearned(type, border, cancellation);

            // A path ends where its code is refused, so the rest of the plan would prove too little.
            IEnumerable<Finding> refusals = plan.Findings.Where(finding => finding.Rule != Rule.Assumed);
            Finding[] errors = [.. refusals.Concat(border.Faults()).Distinct()];
            return errors.Length > 0 ? ProofPlan.Refused(subject, errors) : plan.Finish(subject);
        }
        catch (RefusedException refusal)
        {
            return ProofPlan.Refused(subject, [new(refusal.Rule, refusal.Message, type.Span)]);
        }
    }

    /// <summary>See <see cref="Knowledge"/>.</summary>
    static PlanBuilder PassUntilNothingIsLearned(CheckedType type, Border border, CancellationToken cancellation)
    {
        var knowledge = new Knowledge();
        while (true)
        {
            int known = knowledge.Count;
            var plan = new PlanBuilder(type, border, knowledge);
            Pass(plan, cancellation);
            if (plan.Work > Interpreter.MostInstructions)
                NoteTooLarge(type, knowledge);
            if (knowledge.Count == known)
                return plan;
        }
    }

    /// <summary>A large type gets one more pass, in which no loop is unrolled.</summary>
    static void NoteTooLarge(CheckedType type, Knowledge knowledge)
    {
        if (knowledge.Knows(Fact.TypeIsLarge, knowledge))
            throw new RefusedException(
                Rule.Undecided,
                $"'{type.Name}' has more than {Interpreter.MostInstructions} operations once its calls are inlined; give some methods contracts"
            );

        knowledge.Learn(Fact.TypeIsLarge, knowledge);
    }

    static void Pass(PlanBuilder plan, CancellationToken cancellation)
    {
        CheckedType type = plan.Type;
        World statics = World.Empty(plan.Me) with { Background = ThreadIdRule.Background(plan) },
            instance = statics;
        if (type.IsVerified)
        {
            statics = instance = ConstructionRule.Construct(
                plan,
                statics,
                type.StaticConstructor is { } initializer ? [initializer] : [],
                statics: true
            );
            plan.MixesInstances = !statics.Now.IsEmpty && !type.Constructors.IsEmpty;
            if (!type.Constructors.IsEmpty)
                instance = ConstructionRule.Construct(plan, statics, type.Constructors, statics: false);
        }
        if (type.Lock is { } members)
            QueuedLockRule.Check(plan, statics, instance, members);
        foreach (Method getter in type.GhostGetters)
            GhostRule.CheckGetter(plan, getter.IsStatic ? statics : instance, getter);
        foreach (Method method in type.Methods)
        {
            cancellation.ThrowIfCancellationRequested();
            plan.BeginSection(method);
            bool isStatic = method.IsStatic && !HandsRule.PassesTokens(method);
            World world = isStatic ? statics : instance;
            Walk walk = method.IsTeardown
                ? TeardownRule.Start(plan, statics, instance, method)
                : new(plan, world, method.Procedure)
                {
                    Proves = type.IsVerified && (method.IsEntry || method.HasContract),
                    IsStatic = isStatic,
                };
            (List<PathState> returned, List<PathState> threw) = ContractRule.Prove(walk, method);
            plan.Routines[method] = walk.Events.ToRoutine(
                world,
                method,
                method.IsEntry && (!method.IsTeardown || plan.MixesInstances)
            );
            CallOrderRule.Guess(plan, world, method, [.. returned, .. threw]);
        }

        HelperRule.Check(plan);
        CallOrderRule.DropIfNeedless(plan);
    }
}
