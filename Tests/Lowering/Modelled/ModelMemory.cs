using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.Tests.Lowering.Traces;

namespace RgCheck.Tests.Lowering.Modelled;

/// <summary>Keeps what is private to a run of the model, and hands each shared access to the follower.</summary>
sealed class ModelMemory(Follower follower)
{
    public Storage Statics { get; } = new() { Shared = follower.IsAlone ? null : new(SharedObject.Statics, 0) };

    /// <summary>What a trace calls a shared variable.</summary>
    public static string LocationOf(Variable variable)
    {
        IEnumerable<Field> fields = variable.Key is Field first ? variable.Path.Prepend(first) : variable.Path;
        string path = string.Concat(fields.Select(field => "." + field.Name));
        return variable.Storage.Shared!.LocationOf(variable.Key as long?, path);
    }

    public Value Read(Variable variable, DataType type, Strength strength)
    {
        if (variable.Storage.Shared is null)
            return variable.Path.Aggregate(WholeOf(variable), (value, field) => value.Part(field));
        return follower.Read(LocationOf(variable), strength, type);
    }

    public void Write(Variable variable, DataType type, Value value, Strength strength)
    {
        if (variable.Storage.Shared is null)
        {
            Value whole = variable.Path.IsEmpty ? value : With(WholeOf(variable), variable.Path.AsSpan(), value);
            variable.Storage.Cells[variable.Key] = (variable.KeyType, whole);
            return;
        }

        string location = LocationOf(variable);
        foreach ((string path, DataType part, Value scalar) in value.Scalars(type))
            follower.Write(location + path, strength, part, scalar);
    }

    /// <summary>Gives the old value.</summary>
    public Value Update(Variable variable, DataType type, Func<Value, Value> change, Strength strength)
    {
        if (variable.Storage.Shared is not null)
            return follower.Update(LocationOf(variable), strength, type, change);

        Value old = Read(variable, type, strength);
        Write(variable, type, change(old), strength);
        return old;
    }

    static Value WholeOf(Variable variable)
    {
        if (variable.Storage.Cells.TryGetValue(variable.Key, out var cell))
            return cell.Value;
        return variable.Storage.StartsAsDefault ? Value.Default(variable.KeyType) : Value.Any(variable.KeyType);
    }

    static Value With(Value whole, ReadOnlySpan<Field> path, Value part)
    {
        if (path.IsEmpty)
            return part;
        if (whole is not Composite composite)
            return whole;
        int position = path[0].Position;
        return new Composite(composite.Fields.SetItem(position, With(composite.Fields[position], path[1..], part)));
    }
}
