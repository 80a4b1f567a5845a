using System.Net;
using Varignon.IO.Requests;
using Varignon.Web;

namespace Varignon.Cli.Verbs;

internal sealed class ServeVerb()
    : Verb(
        "serve",
        "A web page and an HTTP API, on this machine",
        operand: null,
        ("Options", [Port, Host, Token, Quiet])
    )
{
    private const int DefaultPort = 8642;
    private const string TokenVariable = "VARIGNON_TOKEN";

    private static readonly Setting Port = new(
        "port",
        SettingKind.Number,
        "N",
        $"0 takes any free one [{DefaultPort}]"
    );

    private static readonly Setting Host = new(
        "host",
        SettingKind.Text,
        "ADDRESS",
        "The IP address to listen on; any other than 127.0.0.1 needs a token [127.0.0.1]"
    );

    private static readonly Setting Token = new(
        "token",
        SettingKind.Text,
        "SECRET",
        $"What every request must bring [the variable {TokenVariable}]"
    );

    public override string[] Examples => ["varignon serve", "varignon serve --port 9000"];

    protected override int Run(Request request, string[] outputs, Terminal terminal)
    {
        int port = request.Whole(Port) ?? DefaultPort;
        Require.That(
            port is >= IPEndPoint.MinPort and <= IPEndPoint.MaxPort,
            ErrorCode.InvalidValue,
            $"{Port} is {port}; give {IPEndPoint.MinPort} to {IPEndPoint.MaxPort}."
        );

        var address = new IPEndPoint(AddressOf(request[Host]), port);
        Serve(address, request[Token] ?? TokenFromEnvironment(), terminal).GetAwaiter().GetResult();
        return ExitCode.Success;
    }

    private static IPAddress AddressOf(string? host)
    {
        if (host is null or "localhost")
            return IPAddress.Loopback;

        bool isAddress = IPAddress.TryParse(host, out IPAddress? address);
        Require.That(isAddress, ErrorCode.InvalidValue, $"{Host} is '{host}'; give an IP address, such as 127.0.0.1.");
        return address!;
    }

    private static string? TokenFromEnvironment()
    {
        string? token = Environment.GetEnvironmentVariable(TokenVariable);
        return string.IsNullOrEmpty(token) ? null : token;
    }

    private static async Task Serve(IPEndPoint address, string? token, Terminal terminal)
    {
        await using Service service = await Service.Start(address, token, new Limits(), terminal.Error);

        // The token itself is not printed, as the output may end up in a log.
        string query = token is null ? "" : "?token=TOKEN";
        terminal.PrintLines([$"Open {service.Url}/{query} in a browser. Ctrl-C ends the service."]);
        terminal.Output.Flush();
        await service.Wait(terminal.Interrupt);
    }
}
