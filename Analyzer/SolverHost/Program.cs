using System.Globalization;
using RgCheck.Engine.Solving;
using RgCheck.SolverHost;

if (
    args.Length is not (2 or 3)
    || !int.TryParse(args[0], NumberStyles.None, CultureInfo.InvariantCulture, out var idleMilliseconds)
    || !int.TryParse(args[1], NumberStyles.None, CultureInfo.InvariantCulture, out var memoryMegabytes)
)
{
    Console.Error.WriteLine("usage: RgCheck.SolverHost IDLE_MILLISECONDS MEMORY_MEGABYTES [Z3_LIBRARY]");
    return 2;
}

var output = StandardStreams.Output();
if (!Z3Library.TryLoad(args.Length == 3 ? args[2] : null, out var library, out var problem))
{
    Protocol.Write(output, Protocol.Failed + problem);
    return 1;
}

new Server(new Z3Session(library, memoryMegabytes), StandardStreams.Input(), output, idleMilliseconds).Run();
return 0;
