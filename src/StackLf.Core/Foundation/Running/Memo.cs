using System.Runtime.CompilerServices;

namespace StackLf.Foundation.Running;

/// <summary>Finds work that was done before, for as long as something else keeps it in memory.</summary>
/// <param name="keeperOf">The part of a result that is in use for as long as the result is worth keeping.</param>
internal sealed class Memo<T>(Func<T, object> keeperOf)
    where T : class
{
    private readonly ConditionalWeakTable<object, Entry> _entries = [];

    /// <summary>
    /// An earlier result that serves, with what it said under -Verbose said again, or else a new one.
    /// </summary>
    public T GetOrMake(Func<T, bool> serves, Func<RunContext, T> make, string reuseNote, RunContext context)
    {
        Entry? earlier = _entries.Select(pair => pair.Value).FirstOrDefault(entry => serves(entry.Result));
        if (earlier is not null)
        {
            context.Verbose(reuseNote);
            earlier.Said.ForEach(context.Verbose);
            return earlier.Result;
        }

        List<string> said = [];
        void SayAndNote(string line)
        {
            lock (said)
            {
                said.Add(line);
            }

            context.Verbose(line);
        }

        T result = make(context with { Verbose = SayAndNote });
        _entries.AddOrUpdate(keeperOf(result), new Entry(result, said));
        return result;
    }

    private sealed record Entry(T Result, List<string> Said);
}
