namespace StackLf.Recipes;

/// <summary>Keeps the last value that was made, for as long as it is asked for with the same settings.</summary>
internal sealed class LatestValue<T>
    where T : class
{
    private string? _settings;
    private T? _value;

    public bool HoldsOtherThan(string settings) => _value is not null && _settings != settings;

    public T GetOrMake(string settings, Func<T> make)
    {
        if (_value is null || _settings != settings)
        {
            // The old value goes first, so that its memory can serve for the new one.
            Forget();
            _value = make();
            _settings = settings;
        }

        return _value;
    }

    public void Forget() => _value = null;

    public void ForgetOtherThan(string settings) => _value = _settings == settings ? _value : null;
}
