namespace RgCheck.Logic.Program;

/// <summary>Names a variable. Naming it accesses nothing; null and bounds are checked when it is used.</summary>
public abstract record Place(DataType Type);

public sealed record LocalPlace(Local Local) : Place(Local.Type);

public sealed record StaticPlace(Field Field) : Place(Field.Type);

public sealed record ObjectPlace(Operand Instance, Field Field) : Place(Field.Type);

/// <summary>A field of the struct at another place.</summary>
public sealed record MemberPlace(Place Struct, Field Field) : Place(Field.Type);

public sealed record ElementPlace(Operand Array, Operand Index, DataType Type) : Place(Type);

/// <summary>What a <c>ref</c> points at.</summary>
public sealed record IndirectPlace(Operand Reference, DataType Type) : Place(Type);

/// <summary>What a pointer points at.</summary>
public sealed record PointerPlace(Operand Address, DataType Type) : Place(Type);
