// expect: clean
// twin step-before-it expects RG1003: `level = 2;` -> `level = -1;`
using RgCheck;
using static RgCheck.Spec;

[Verified(MemoryModel.Sequential), Invariant("level >= 0")]
public partial class Halting
{
    int level;

    public void Halt(int n)
    {
        level = 1;
        while (n >= 0) { }
        if (n >= 0) level = 0;
    }

    public void Hang()
    {
        level = 2;
        for (int i = 0; ; i ^= 1) { }
    }
}
