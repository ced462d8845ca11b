// expect: clean
// twin in-two-cells expects RG1011: `cells[from] = null;` -> ``
// twin under-one-lock expects RG1008: `lock (locks[to])` -> `lock (locks[from])`
// twin touched-after-it-is-stored expects RG1008: `return true;` -> `ball.Bounces++; return true;`
// twin not-a-node expects RG0002: `sealed class Ball` -> `internal sealed class Ball`
using RgCheck;
using static RgCheck.Spec;

[Verified]
public partial class Juggler
{
    readonly object[] locks = [new(), new()];
    [GuardedBy(nameof(locks))] readonly Ball?[] cells = new Ball?[2];

    public Juggler() => cells[0] = new();

    [Requires("from == 0 && to == 1")]
    public bool Pass(int from, int to)
    {
        Ball? ball;
        lock (locks[from])
        {
            lock (locks[to])
            {
                if (cells[to] != null || (ball = cells[from]) == null)
                    return false;
                cells[from] = null;
                ball.Bounces++;
                cells[to] = ball;
            }
        }
        return true;
    }

    [Token] sealed class Ball { public int Bounces; }
}
