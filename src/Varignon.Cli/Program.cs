using System.Runtime.InteropServices;
using Varignon.Cli;
using Varignon.IO;

JitWarmup.Begin(args);

using var interrupt = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTermination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, CleanUp);
using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, CleanUp);
using var onQuit = PosixSignalRegistration.Create(PosixSignal.SIGQUIT, CleanUp);
using Stream output = Console.OpenStandardOutput();

var terminal = new Terminal(
    Console.OpenStandardInput,
    output,
    Console.Error,
    ErrorIsScreen: !Console.IsErrorRedirected,
    interrupt.Token
);
return App.Run(args, terminal);

// The first Ctrl-C asks for the best plan so far. A second one ends the process, which leaves no half-written file.
void Interrupt(PosixSignalContext signal)
{
    bool isFirst = !interrupt.IsCancellationRequested;
    signal.Cancel = isFirst;
    if (!isFirst)
        CleanUp(signal);
    interrupt.Cancel();
}

static void CleanUp(PosixSignalContext signal) => TemporaryFiles.Abandon();
