using System.Runtime.CompilerServices;
using StackLf.Numerics;

namespace StackLf.Inference.Likelihood.Tables;

/// <summary>
/// Many <see cref="LuminosityWindow"/>s, whose values start undefined. They begin on a line of the processor's cache,
/// which a plain array does not; a vector that straddles two lines takes twice as long to read and write.
/// </summary>
internal readonly struct WindowArray
{
    private const int CacheLineBytes = 64;

    private readonly float[] _values;
    private readonly int _start;

    public unsafe WindowArray(int length)
    {
        Length = length;
        _values = LargeArray.Of<float>((length * LuminosityWindow.Steps) + (CacheLineBytes / sizeof(float)));

        // Large arrays stay where they are. A small one may move, which costs only speed.
        fixed (float* first = _values)
        {
            int bytesIntoLine = (int)((nuint)first % CacheLineBytes);
            _start = (CacheLineBytes - bytesIntoLine) / sizeof(float);
        }
    }

    public int Length { get; }

    public ref LuminosityWindow this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref LuminosityWindow.At(_values, _start + (index * LuminosityWindow.Steps));
    }
}
