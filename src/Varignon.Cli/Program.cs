using System.Runtime.InteropServices;
using Varignon.Cli;
using Varignon.IO.Writing;

JitWarmup.Begin(args);

// The first Ctrl-C asks for the best plan so far; a second one ends the process.
using var interrupt = new CancellationTokenSource();
using var registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    if (!signal.Cancel)
        OutputFiles.Abandon();
    interrupt.Cancel();
});
using var termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => OutputFiles.Abandon());
using Stream output = Console.OpenStandardOutput();
return App.Run(
    args,
    new Terminal(Console.OpenStandardInput, output, Console.Error, !Console.IsErrorRedirected, interrupt.Token)
);
