using System.Diagnostics;
using Newtonsoft.Json.Linq;
using StreamJsonRpc;

namespace RgCheck.Tests.Package;

/// <summary>As much of an editor as it takes to open one file in csharp-ls, change it, and ask for its diagnostics.</summary>
sealed class LanguageClient : IDisposable
{
    readonly Process server;
    readonly JsonRpc connection;
    readonly string folder,
        uri;
    int version;

    public LanguageClient(string program, string path)
    {
        (folder, uri) = (Path.GetDirectoryName(path)!, new Uri(path).AbsoluteUri);
        server = Command.Start(program, folder);
        server.BeginErrorReadLine();
        connection = new(server.StandardInput.BaseStream, server.StandardOutput.BaseStream);
        connection.AddLocalRpcMethod("workspace/configuration", (JToken items) =>
            items.Select(_ => new { analyzersEnabled = true }).ToArray()
        );
        connection.AddLocalRpcMethod("client/registerCapability", (JToken registrations) => { });
        connection.StartListening();
    }

    public async Task OpenAsync(string text)
    {
        var capabilities = new
        {
            workspace = new { configuration = true },
            textDocument = new { diagnostic = new { } },
        };
        await AskAsync(
            "initialize",
            new
            {
                processId = Environment.ProcessId,
                rootUri = new Uri(folder).AbsoluteUri,
                capabilities,
            }
        );
        await connection.NotifyWithParameterObjectAsync("initialized", new { });
        await connection.NotifyWithParameterObjectAsync(
            "textDocument/didOpen",
            new
            {
                textDocument = new
                {
                    uri,
                    languageId = "csharp",
                    version,
                    text,
                },
            }
        );
    }

    public Task ChangeAsync(string text) =>
        connection.NotifyWithParameterObjectAsync(
            "textDocument/didChange",
            new { textDocument = new { uri, version = ++version }, contentChanges = new[] { new { text } } }
        );

    /// <summary>RgCheck's diagnostics, each with the text that its squiggle is under. It must be on one line.</summary>
    public async Task<(string Id, string Text)[]> DiagnosticsAsync(string source) =>
        [
            .. from item in (await AskAsync("textDocument/diagnostic", new { textDocument = new { uri } }))["items"]!
            where $"{item["code"]}".StartsWith("RG", StringComparison.Ordinal)
            let start = item["range"]!["start"]!
            select (
                $"{item["code"]}",
                source.Split('\n')[(int)start["line"]!][
                    (int)start["character"]!..(int)item["range"]!["end"]!["character"]!
                ]
            ),
        ];

    public void Dispose()
    {
        connection.Dispose();
        server.Kill(entireProcessTree: true);
        server.WaitForExit();
        server.Dispose();
    }

    Task<JToken> AskAsync(string method, object argument) =>
        connection.InvokeWithParameterObjectAsync<JToken>(method, argument).WaitAsync(Command.Patience);
}
