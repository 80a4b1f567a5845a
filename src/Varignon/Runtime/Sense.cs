namespace Varignon.Runtime;

/// <summary>Which way an objective improves. Multiplying by it turns any objective into one to minimise.</summary>
internal enum Sense
{
    Maximise = -1,
    Minimise = 1,
}
