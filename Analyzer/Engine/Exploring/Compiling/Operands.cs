using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>The locals that an instruction reads and writes.</summary>
static class Operands
{
    /// <summary>Those whose values it must know. The others it only passes on, so they may still wait for a load.</summary>
    public static IEnumerable<Operand?> Needed(Instruction instruction) =>
        instruction switch
        {
            Assign assign when CannotFail(assign.Value) => [],
            Assign assign => Of(assign.Value),
            Load load => Of(load.Place),
            Store store => Of(store.Place),
            Update update => Of(update.Place),
            Demand demand => [demand.Condition],
            Assume assume => [assume.Condition],
            FillArray fill => [fill.Array, fill.Value],
            LockOperation operation => [operation.Gate, operation.Thread],
            Free free => [free.Address],
            Test test => [test.Condition],
            _ => [],
        };

    public static bool CannotFail(Expression value) =>
        value
            is Copy
                or Choice
                or MakeStruct
                or Member
                or IsNull
                or Conversion { IsChecked: false }
                or Binary { IsChecked: false, Operator: not (Operator.Divide or Operator.Remainder) }
                or Binary { IsChecked: false, Right: Constant { Value.Sign: > 0 } };

    public static IEnumerable<Local> Read(Instruction instruction) =>
        Needed(instruction)
            .Concat(
                instruction switch
                {
                    Assign assign => Of(assign.Value),
                    Load load => [RootOf(load.Place)],
                    Store store => [store.Value, store.Place is LocalPlace ? null : RootOf(store.Place)],
                    Update update => [update.Value, update.Comparand, RootOf(update.Place)],
                    Call call => call.Arguments,
                    Assert assert => [assert.Condition],
                    Leave leave => [leave.Value],
                    _ => [],
                }
            )
            .OfType<Local>();

    public static Local? Written(Instruction instruction) =>
        instruction switch
        {
            Assign assign => assign.Target,
            Load load => load.Target,
            Update update => update.Target,
            Call call => call.Target,
            Store { Place: LocalPlace local } => local.Local,
            _ => null,
        };

    /// <summary>The local that the place is, or is a part of.</summary>
    public static Local? RootOf(Place place) =>
        place switch
        {
            LocalPlace local => local.Local,
            MemberPlace member => RootOf(member.Struct),
            _ => null,
        };

    public static Procedure? Callee(Instruction instruction) =>
        instruction switch
        {
            Call call => call.Callee,
            Assign { Value: Quantified quantified } => quantified.Body,
            Assign { Value: CollectionUse use } => use.Condition,
            LoopInvariant invariant => invariant.Condition,
            _ => null,
        };

    static IEnumerable<Operand?> Of(Place place) =>
        place switch
        {
            ObjectPlace field => [field.Instance],
            MemberPlace member => Of(member.Struct),
            ElementPlace element => [element.Array, element.Index],
            IndirectPlace indirect => [indirect.Reference],
            PointerPlace pointer => [pointer.Address],
            _ => [],
        };

    static IEnumerable<Operand?> Of(Expression expression) =>
        expression switch
        {
            Copy copy => [copy.Value],
            Binary binary => [binary.Left, binary.Right],
            Conversion conversion => [conversion.Value],
            Choice choice => [choice.Condition, choice.Then, choice.Otherwise],
            MakeStruct make => make.Fields,
            Member member => [member.Struct],
            AddressOf address => Of(address.Place),
            NewArray array => [array.Length],
            NewStackArray array => [array.Length],
            NewBlock block => [block.Bytes],
            PointerTo pointer => [pointer.Variable],
            Offset offset => [offset.Start, offset.Count],
            AddressCast cast => [cast.Value],
            Length length => [length.Array],
            IsNull test => [test.Value],
            CollectionUse use => use.Operands,
            IsAllocated query => [query.Value],
            IsAt query => [query.Thread],
            LocalOf query => [query.Thread],
            IsHeld query => [query.Gate],
            _ => [],
        };
}
