using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Varignon.Bench;
using Varignon.Bench.Papers;

var kernels = new Command("kernels", "Time the kernels against their scalar oracles");
kernels.SetAction(_ =>
{
    IConfig config = DefaultConfig
        .Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
        .WithArtifactsPath("artifacts/kernels");
    return BenchmarkRunner.Run<NearestSiteBenchmarks>(config).HasCriticalValidationErrors ? 1 : 0;
});
return new RootCommand("Varignon's benchmarks")
{
    PageCommand.Create(),
    SuitesCommand.Create(),
    PapersCommand.Create(),
    Scatter.Create(),
    TransportCommand.Create(),
    GridCommand.Create(),
    kernels,
}
    .Parse(args)
    .Invoke();
