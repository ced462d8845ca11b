namespace RgCheck.Tests.Support;

/// <summary>Seeded tests are quick, unless <c>RGCHECK_CASES</c> asks for more cases.</summary>
static class Seeded
{
    public static int Cases(int usual) =>
        int.TryParse(Environment.GetEnvironmentVariable("RGCHECK_CASES"), out int asked) ? asked : usual;
}
