// Runs Civl on one model. Boogie's assemblies are loaded from a folder, such as that of the dafny tool.
using System.Reflection;

if (args is not [var folder, var model])
{
    await Console.Error.WriteLineAsync("usage: RgCheck.CivlBenchmark BOOGIE_FOLDER MODEL.bpl");
    return 2;
}

Assembly boogie = Assembly.LoadFrom(Path.Combine(folder, "Boogie.ExecutionEngine.dll"));
Type Class(string name) => boogie.GetType("Microsoft.Boogie." + name, throwOnError: true)!;
object? Call(Type type, object? target, string name, params object[] given)
{
    MethodInfo method = type.GetMethod(name)!;
    return method.Invoke(target, [.. given, .. method.GetParameters().Skip(given.Length).Select(_ => Type.Missing)]);
}

object options = Activator.CreateInstance(
    Class("CommandLineOptions"),
    Console.Out,
    Activator.CreateInstance(Class("ConsolePrinter"))
)!;
string[] flags = ["/lib:base", $"/vcsCores:{Environment.ProcessorCount}", model];
Call(options.GetType(), options, "Parse", (object)flags);
using var engine = (IDisposable)Call(Class("ExecutionEngine"), null, "CreateWithoutSharedCache", options)!;
return await (Task<bool>)Call(engine.GetType(), engine, "ProcessFiles", Console.Out, new List<string> { model })!
    ? 0
    : 1;
