using System.Net;
using Varignon.IO.Requests;
using Varignon.Web;

namespace Varignon.Cli;

internal sealed class ServeVerb()
    : Verb("serve", "A web page and an HTTP API, on this machine", null, ("Options", [Port, Host, Token, Quiet]))
{
    private static readonly Setting Port = new("port", SettingKind.Number, "N", "0 takes any free one [8642]"),
        Host =
            new(
                "host",
                SettingKind.Text,
                "ADDRESS",
                "The IP address to listen on; any other than 127.0.0.1 needs a token [127.0.0.1]"
            ),
        Token = new("token", SettingKind.Text, "SECRET", "What every request must bring [the variable VARIGNON_TOKEN]");

    public override string[] Examples => ["varignon serve", "varignon serve --port 9000"];

    protected override int Run(Request request, string[] outputs, Terminal terminal)
    {
        int port = request.Whole(Port) ?? 8642;
        Require.That(port is >= 0 and <= IPEndPoint.MaxPort, $"--port is {port}; give 0 to {IPEndPoint.MaxPort}.");
        Require.That(
            IPAddress.TryParse(
                request[Host] is null or "localhost" ? "127.0.0.1" : request[Host],
                out IPAddress? address
            ),
            $"--host is '{request[Host]}'; give an IP address, such as 127.0.0.1."
        );
        string? token = request[Token]
            ?? (Environment.GetEnvironmentVariable("VARIGNON_TOKEN") is { Length: > 0 } set ? set : null);
        Serve(new IPEndPoint(address, port), token, terminal).GetAwaiter().GetResult();
        return 0;
    }

    private static async Task Serve(IPEndPoint address, string? token, Terminal terminal)
    {
        await using Service service = await Service.Start(address, token, new Limits(), terminal.Error);
        terminal.Print(
            $"Open {service.Url}/{(token is null ? "" : "?token=TOKEN")} in a browser. Ctrl-C ends the service.\n"
        );
        terminal.Output.Flush();
        await service.Wait(terminal.Interrupt);
    }
}
