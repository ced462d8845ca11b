using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Z3;
using RgCheck.Engine.Solving;

namespace RgCheck.SolverHost;

/// <summary>Z3's SMT-LIB interpreter. <see cref="Context"/> is avoided because it needs a newer Z3 than Debian has.</summary>
sealed unsafe class Z3Session : IService
{
    // Without a handler, an error exits the process. With one, it is an "(error" in the reply.
    static readonly Native.Z3_error_handler KeepRunning = (_, _) => { };

    // The package's import passes the ANSI code page on Windows, which could make two names the same.
    readonly delegate* unmanaged[Cdecl]<nint, byte*, nint> evaluate;
    nint context;
    bool used;

    public Z3Session(nint library, int memoryMegabytes)
    {
        NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (_, _, _) => library);
        evaluate = (delegate* unmanaged[Cdecl]<nint, byte*, nint>)
            NativeLibrary.GetExport(library, Z3Library.Interpreter);
        Native.Z3_global_param_set("memory_max_size", memoryMegabytes.ToString(CultureInfo.InvariantCulture));
        // The simplex solver is about twice as fast as the default on instantiated invariants.
        Native.Z3_global_param_set("smt.arith.solver", "2");
        context = NewContext();
    }

    public bool MayRetire => true;

    public byte[] Answer(byte[] request) => Encoding.UTF8.GetBytes(Evaluate(Encoding.UTF8.GetString(request)));

    string Evaluate(string commands)
    {
        // Z3's own reset keeps the table of terms, whose numbering steers the search and so the resources spent.
        if (commands == Protocol.Reset && used)
        {
            Native.Z3_del_context(context);
            context = NewContext();
        }

        used = commands != Protocol.Reset;
        fixed (byte* text = Encoding.UTF8.GetBytes(commands + "\0"))
        {
            return Marshal.PtrToStringUTF8(evaluate(context, text)) ?? "";
        }
    }

    static nint NewContext()
    {
        var config = Native.Z3_mk_config();
        var context = Native.Z3_mk_context(config);
        Native.Z3_del_config(config);
        Native.Z3_set_error_handler(context, KeepRunning);
        return context;
    }
}
