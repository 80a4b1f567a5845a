using System.CommandLine;
using Varignon.Bench;
using Varignon.Bench.Page;
using Varignon.Bench.Papers;
using Varignon.Bench.Suites;
using Varignon.Bench.Towers;

var root = new RootCommand("Varignon's benchmarks")
{
    PageCommand.Create(),
    SuitesCommand.Create(),
    PapersCommand.Create(),
    ScatterCommand.Create(),
    TransportCommand.Create(),
    GridCommand.Create(),
    KernelsCommand.Create(),
};
return root.Parse(args).Invoke();
