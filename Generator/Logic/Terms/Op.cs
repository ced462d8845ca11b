namespace RgCheck.Logic.Terms;

public enum Op
{
    Constant,
    Variable,
    Not,
    And,
    Or,
    Ite,
    Equal,
    AtMost,
    Add,
    Subtract,
    Multiply,

    /// <summary>Euclidean division, as in SMT-LIB.</summary>
    Div,

    /// <summary>The remainder of <see cref="Div"/>, which is never negative.</summary>
    Mod,

    /// <summary>The first argument, brought modulo the range's size into the range that the other two give.</summary>
    Wrap,

    /// <summary>Bitwise and of two integers that are not negative.</summary>
    BitAnd,
    Select,
    Store,

    /// <summary>An array that holds its one argument everywhere.</summary>
    Fill,

    /// <summary>The first argument is the bound variable, the second the body.</summary>
    ForAll,
}
