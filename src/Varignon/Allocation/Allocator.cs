using Varignon.Evaluation;
using Varignon.Running;

namespace Varignon.Allocation;

internal static class Allocator
{
    public static Choice Complete(Instance instance, Choice choice, Effort effort) => choice;
}
