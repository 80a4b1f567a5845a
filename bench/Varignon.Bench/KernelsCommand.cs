using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace Varignon.Bench;

/// <summary>Runs <see cref="NearestSiteBenchmarks"/> under BenchmarkDotNet.</summary>
internal static class KernelsCommand
{
    public static Command Create()
    {
        var command = new Command("kernels", "Time the kernels against their scalar oracles");
        command.SetAction(_ =>
        {
            Job job = Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance);
            IConfig config = DefaultConfig.Instance.AddJob(job).WithArtifactsPath("artifacts/kernels");
            return BenchmarkRunner.Run<NearestSiteBenchmarks>(config).HasCriticalValidationErrors ? 1 : 0;
        });
        return command;
    }
}
