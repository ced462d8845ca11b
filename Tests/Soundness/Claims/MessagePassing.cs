using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>Whoever sees the flag sees the data. The flag may come by way of a third thread.</summary>
static class MessagePassing
{
    enum Reader
    {
        Branch,
        Spin,
        ReadsBoth,
        Tuple,
        NamedArguments,
        NamedArgumentsSwapped,
        DataFirst,
        ReadsFlagTwice,
        CarriesDataRoundLoop,
        IndexDependsOnFlag,
        Pattern,
    }

    public static void Write(Draft draft)
    {
        Cell data = Cells.Latch(draft, "data", layerPercent: 45);
        Cell flag = Cells.Latch(draft, "flag", layerPercent: 10);
        bool hasRoles = !draft.Choices.Sometimes("any thread may write and read", 15);
        string writerRole = hasRoles ? "Me == 0" : "true";
        string readerRole = hasRoles ? "Me != 0" : "true";
        draft.Subject.Invariant($"Implies({flag.Term} == 1, {data.Term} == 1)");
        draft.Client.Instance();

        AddWriter(draft, data, flag, writerRole);
        if (draft.Choices.Sometimes("relayed", 12))
            flag = AddRelay(draft, data, flag, readerRole);

        var contract = new Contract(readerRole, "Result<int>() != 0");
        draft.Subject.Add($"{contract} public int Peek(int n) {{ {ReaderBody(draft, data, flag)} }}");
        draft.Client.OnThread(1, "Assert(subject.Peek(1) != 0);");
    }

    static void AddWriter(Draft draft, Cell data, Cell flag, string role)
    {
        var fills = new Contract(role, $"{data.Term} == 1");
        var raises = new Contract($"{role} && {data.Term} == 1");
        string fill = Enclosures.Around(draft, Accesses.Write(draft, data, "1", plainPercent: 60), fills);
        string raise = Enclosures.Around(draft, Accesses.Write(draft, flag, "1"), raises);
        string filler = Fillers.Between(draft);
        if (!draft.Choices.Sometimes("writes in two calls", 20))
        {
            draft.Subject.Add($"{new Contract(role)} public void Post(int n) {{ {fill} {filler} {raise} }}");
            draft.Client.OnThread(0, "subject.Post(1);");
            return;
        }

        draft.Subject.Add($"{fills} public void Fill(int n) {{ {fill} {filler} }}");
        draft.Subject.Add($"{raises} public void Raise(int n) {{ {raise} }}");
        draft.Client.OnThread(0, "subject.Fill(1); subject.Raise(1);");
    }

    /// <summary>Adds a thread that copies the flag, and returns the copy.</summary>
    static Cell AddRelay(Draft draft, Cell data, Cell flag, string role)
    {
        Cell copy = Cells.Latch(draft, "relayed");
        draft.Subject.Invariant($"Implies({copy.Term} == 1, {data.Term} == 1)");
        string seen = Accesses.Read(draft, flag, plainPercent: 50, ReadNeed.InventsNothing);
        string pass = Accesses.Write(draft, copy, "1", plainPercent: 50);
        draft.Subject.Add($"{new Contract(role)} public void Relay() {{ if ({seen} == 1) {pass} }}");
        draft.Client.OnThread(2, "subject.Relay();");
        return copy;
    }

    /// <summary>It returns the data if it has seen the flag, and otherwise -1.</summary>
    static string ReaderBody(Draft draft, Cell data, Cell flag)
    {
        Reader reader = draft.Choices.Mostly<Reader>(45);
        if (reader == Reader.Pattern)
            return PatternReader(draft, data, flag);

        ReadNeed dataNeed = reader is Reader.Branch or Reader.Spin ? ReadNeed.KnownSet : ReadNeed.MissesNothing;
        string readFlag = Accesses.Read(draft, flag, plainPercent: 45, ReadNeed.InventsNothing);
        string readData = Accesses.Read(draft, data, plainPercent: 60, dataNeed);
        string filler = Fillers.Between(draft);
        const string Decide = "return f == 1 ? d : -1;";
        const string Chooser = $"static int Choose(int f, int d) {{ {Decide} }}";
        draft.Client.MayHang = reader == Reader.Spin;
        return reader switch
        {
            Reader.Branch => $"if ({readFlag} != 1) return -1; {filler} return {readData};",
            Reader.Spin => $"while ({readFlag} != 1) {{ }} {filler} return {readData};",
            Reader.ReadsBoth => $"int f = {readFlag}; {filler} int d = {readData}; {Decide}",
            Reader.Tuple => $"(int f, int d) = ({readFlag}, {readData}); {Decide}",
            Reader.NamedArguments => $"return Choose(f: {readFlag}, d: {readData}); {Chooser}",
            Reader.NamedArgumentsSwapped => $"return Choose(d: {readData}, f: {readFlag}); {Chooser}",
            Reader.DataFirst => $"int d = {readData}; {filler} int f = {readFlag}; {Decide}",
            Reader.ReadsFlagTwice =>
                $"int f = {PlainRead(draft, flag)}; _ = {readFlag}; {filler} int d = {readData}; {Decide}",
            Reader.CarriesDataRoundLoop =>
                $"int f = 0; for (int i = 0; i < 2; i++) {{ int d = {readData}; if (f == 1) return d; f = {readFlag}; {filler} }} return -1;",
            _ => IndexedReader(draft, data, readFlag),
        };
    }

    static string PlainRead(Draft draft, Cell cell) => Accesses.Read(draft, cell, plainPercent: 100);

    /// <summary>Only a dependency could order its two reads, and a compiler may be able to remove that.</summary>
    static string IndexedReader(Draft draft, Cell data, string readFlag)
    {
        string index = draft.Choices.Pick("index", "f - 1", "f ^ f", "f * 0", "0");
        string readData = data.Storage == Storage.Element ? $"{data.Name}[{index}]" : PlainRead(draft, data);
        return $"int f = {readFlag}; if (f != 1) return -1; return {readData};";
    }

    /// <summary>A switch whose arms name the cells in any order. The compiler reads each member once, when it first needs it.</summary>
    static string PatternReader(Draft draft, Cell data, Cell flag)
    {
        draft.Subject.Add($"int Data => {Accesses.Read(draft, data, plainPercent: 10)};");
        draft.Subject.Add($"int Flag => {Accesses.Read(draft, flag, plainPercent: 10)};");
        string dataMember = IsInstanceMember(data) ? data.Name : "Data";
        string flagMember = IsInstanceMember(flag) ? flag.Name : "Flag";
        string firstArm = draft.Choices.Pick(
            "first arm",
            "",
            $"{{ {dataMember}: < 0 }} => -1,",
            $"{{ {flagMember}: < 0 }} => -1,"
        );
        return $"return this switch {{ {firstArm} {{ {flagMember}: 1, {dataMember}: var d }} => d, _ => -1 }};";
    }

    static bool IsInstanceMember(Cell cell) => !cell.IsStatic && cell.Term == cell.Name;
}
