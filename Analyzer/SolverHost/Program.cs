using System.Globalization;
using RgCheck.Engine.Solving;
using RgCheck.SolverHost;

return args switch
{
    [Protocol.ExplorerMode, var idle] when IsNumber(idle) => Explore(idle),
    [var idle, var memory] when IsNumber(idle) && IsNumber(memory) => Solve(idle, memory, z3: null),
    [var idle, var memory, var z3] when IsNumber(idle) && IsNumber(memory) => Solve(idle, memory, z3),
    _ => Usage(),
};

static int Explore(string idle) => Serve(new ExplorerService(), idle);

static int Solve(string idle, string memory, string? z3)
{
    if (Z3Library.TryLoad(z3, out nint library, out string? problem))
        return Serve(new Z3Session(library, Number(memory)), idle);

    Protocol.Write(StandardStreams.Output(), Protocol.Failed + problem);
    return 1;
}

static int Serve(IService service, string idle)
{
    new Server(service, StandardStreams.Input(), StandardStreams.Output(), Number(idle)).Run();
    return 0;
}

static int Usage()
{
    Console.Error.WriteLine("usage: RgCheck.SolverHost IDLE_MILLISECONDS MEMORY_MEGABYTES [Z3_LIBRARY]");
    Console.Error.WriteLine($"   or: RgCheck.SolverHost {Protocol.ExplorerMode} IDLE_MILLISECONDS");
    return 2;
}

static bool IsNumber(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out _);

static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
