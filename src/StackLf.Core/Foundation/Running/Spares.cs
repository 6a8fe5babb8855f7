using System.Collections.Concurrent;

namespace StackLf.Foundation.Running;

/// <summary>
/// Large working space that the steps of a parallel loop take in turn, so that each thread makes one.
/// </summary>
internal sealed class Spares<T>(Func<T> make)
{
    private readonly ConcurrentStack<T> _idle = new();

    /// <param name="work">Finds the space as its last user left it.</param>
    public void Use(Action<T> work)
    {
        T space = _idle.TryPop(out T? idle) ? idle : make();
        work(space);
        _idle.Push(space);
    }
}
