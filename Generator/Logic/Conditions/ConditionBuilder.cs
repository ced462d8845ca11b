using RgCheck.Logic.Program;
using RgCheck.Logic.Rules;
using RgCheck.Logic.Symbolic;

namespace RgCheck.Logic.Conditions;

/// <summary>From a type in the program model to its plan.</summary>
public static class ConditionBuilder
{
    /// <summary>Passes over the type until one learns nothing new; see <see cref="Knowledge"/>.</summary>
    public static ProofPlan Build(CheckedType type, CancellationToken cancellation)
    {
        var subject = new Subject(
            type.Name,
            type.Span,
            type.Model,
            type.IsVerified,
            type.Threads,
            type.HasOneWayBarriers,
            Progress.Describe(type)
        );
        var knowledge = new Knowledge();
        while (true)
        {
            int known = knowledge.Count;
            var plan = new PlanBuilder(type, knowledge);
            try
            {
                Pass(plan, cancellation);
            }
            catch (RefusedException refusal)
            {
                return ProofPlan.Refused(subject, [new(refusal.Rule, refusal.Message, type.Span)]);
            }
            if (plan.Work > Interpreter.MostInstructions)
            {
                if (knowledge.Knows(Fact.TypeIsLarge, knowledge))
                    return ProofPlan.Refused(
                        subject,
                        [
                            new(
                                Rule.Undecided,
                                $"'{type.Name}' has more than {Interpreter.MostInstructions} operations once its calls are inlined; give some methods contracts",
                                type.Span
                            ),
                        ]
                    );
                knowledge.Learn(Fact.TypeIsLarge, knowledge);
            }
            if (knowledge.Count > known)
                continue;
            // A path ends where its code is refused, so the rest of the plan would prove too little.
            Finding[] errors = [.. plan.Findings.Where(finding => finding.Rule != Rule.Assumed).Distinct()];
            return errors.Length > 0 ? ProofPlan.Refused(subject, errors) : plan.Finish(subject);
        }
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
            QueuedLockRule.Check(plan, instance, members);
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
                    IsEntry = method.IsEntry,
                };
            (List<PathState> returned, List<PathState> threw) = ContractRule.Prove(walk, method);
            plan.Routines[method] = walk.Events.ToRoutine(
                method,
                method.IsEntry && (!method.IsTeardown || plan.MixesInstances)
            );
            CallOrderRule.Guess(plan, world, method, [.. returned, .. threw]);
        }

        HelperRule.Check(plan);
        CallOrderRule.DropIfNeedless(plan);
    }
}
