using System.Collections;
using System.Reflection;
using System.Text.Json;

namespace StackLf.Results;

/// <summary>Writes any part of a result or of its settings as JSON, which <see cref="ValueReader"/> reads.</summary>
internal sealed class ValueWriter(Utf8JsonWriter json, bool withPerGalaxyData = false)
{
    /// <summary>One result may be made from a thousand surveys, so its text is not held until its end.</summary>
    private const int MostBytesPending = 1 << 20;

    private readonly Dictionary<object, int> _idsOfWrittenResults = new(ReferenceEqualityComparer.Instance);

    public void Write(object? value)
    {
        switch (value)
        {
            case null:
                json.WriteNullValue();
                break;
            case double or float:
                WriteReal(Convert.ToDouble(value, null));
                break;
            case int or long or byte:
                json.WriteNumberValue(Convert.ToInt64(value, null));
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case DateTime time:
                json.WriteStringValue(time);
                break;
            case string or Enum:
                json.WriteStringValue(value.ToString());
                break;
            case Array array when PackedArray.Suits(array):
                PackedArray.Write(json, array);
                break;
            case IDictionary entries:
                WriteDictionary(entries);
                break;
            case IEnumerable items:
                WriteList(items);
                break;
            default:
                WriteObject(value);
                break;
        }
    }

    /// <summary>What a result works out from its saved properties. Other programs read these; we ignore them.</summary>
    private static bool IsDerivedValue(PropertyInfo property)
    {
        bool isUsefulList = property.Name is nameof(StackLfResult.Flags) or nameof(LuminosityFunction.Points);
        return property.SetMethod is null && (ResultGraph.IsScalar(property.PropertyType) || isUsefulList);
    }

    /// <summary>JSON has no NaN or infinity, so the first is written as null and the second as text.</summary>
    private void WriteReal(double number)
    {
        if (double.IsFinite(number))
        {
            json.WriteNumberValue(number);
        }
        else if (double.IsNaN(number))
        {
            json.WriteNullValue();
        }
        else
        {
            json.WriteStringValue(number > 0 ? "Infinity" : "-Infinity");
        }
    }

    private void WriteDictionary(IDictionary entries)
    {
        json.WriteStartObject();
        foreach (string key in entries.Keys.Cast<string>().Order(StringComparer.Ordinal))
        {
            json.WritePropertyName(key);
            Write(entries[key]);
        }

        json.WriteEndObject();
    }

    private void WriteList(IEnumerable items)
    {
        json.WriteStartArray();
        foreach (object? item in items)
        {
            Write(item);
        }

        json.WriteEndArray();
    }

    private void WriteObject(object value)
    {
        json.WriteStartObject();
        if (_idsOfWrittenResults.TryGetValue(value, out int id))
        {
            json.WriteNumber(ResultGraph.ReferenceKey, id);
        }
        else if (value is StackLfResult result)
        {
            WriteNewResult(result);
        }
        else
        {
            WriteProperties(value, SavedProperties(value));
        }

        json.WriteEndObject();
    }

    private void WriteNewResult(StackLfResult result)
    {
        int id = _idsOfWrittenResults.Count + 1;
        _idsOfWrittenResults[result] = id;
        json.WriteString(ResultGraph.TypeKey, result.GetType().Name);
        json.WriteNumber(ResultGraph.IdKey, id);

        IEnumerable<PropertyInfo> derived = result.GetType().GetProperties().Where(IsDerivedValue);
        WriteProperties(result, derived.Concat(SavedProperties(result)));
        if (json.BytesPending > MostBytesPending)
        {
            json.Flush();
        }
    }

    private IEnumerable<PropertyInfo> SavedProperties(object owner) =>
        ResultGraph.Saved(owner.GetType()).Where(property => withPerGalaxyData || !ResultGraph.IsPerGalaxy(property));

    /// <summary>Single values come first, where someone who opens the file finds them.</summary>
    private void WriteProperties(object owner, IEnumerable<PropertyInfo> properties)
    {
        var scalarsFirst = properties.OrderByDescending(property => ResultGraph.IsScalar(property.PropertyType));
        foreach (PropertyInfo property in scalarsFirst)
        {
            json.WritePropertyName(ResultGraph.SavedName(property));
            Write(property.GetValue(owner, BindingFlags.DoNotWrapExceptions, binder: null, index: null, culture: null));
        }
    }
}
