using System.Buffers.Binary;
using System.Collections.Immutable;
using System.Security.Cryptography;
using System.Text;

namespace RgCheck.Tests.Soundness.Drafting;

/// <summary>
/// The random decisions behind one program. Each depends only on the seed and on its own key, which is its topic and how
/// often that topic came up before. So one decision can be changed without moving the others, which is how a program shrinks.
/// </summary>
/// <param name="plainKeys">The decisions that must take their first option, which is always the plainest.</param>
sealed class Choices(int seed, ImmutableHashSet<string> plainKeys)
{
    readonly Dictionary<string, int> timesAsked = [];
    readonly List<Decision> unusual = [];

    /// <summary>The decisions so far that did not take their first option.</summary>
    public IReadOnlyList<Decision> Unusual => unusual;

    /// <summary>One of the options. To make an option likelier, repeat it.</summary>
    public T Pick<T>(string topic, params T[] options)
        where T : notnull
    {
        string key = NextKey(topic);
        return Record(key, topic, options[Draw(key, options.Length)], plainest: options[0]);
    }

    /// <summary>The first option in so many cases of a hundred, and otherwise one of the rest.</summary>
    public T Mostly<T>(string topic, int percent, params T[] options)
        where T : notnull
    {
        string key = NextKey(topic);
        int index = Draw(key, 100) < percent ? 0 : 1 + Draw($"{key} otherwise", options.Length - 1);
        return Record(key, topic, options[index], plainest: options[0]);
    }

    /// <summary>Any member of an enum.</summary>
    public T Any<T>()
        where T : struct, Enum => Pick(typeof(T).Name, Enum.GetValues<T>());

    /// <summary>The first member of an enum in so many cases of a hundred, and otherwise one of the rest.</summary>
    public T Mostly<T>(int percent)
        where T : struct, Enum => Mostly(typeof(T).Name, percent, Enum.GetValues<T>());

    /// <summary>True in so many cases of a hundred.</summary>
    public bool Sometimes(string topic, int percent) => Mostly(topic, 100 - percent, false, true);

    string NextKey(string topic)
    {
        timesAsked[topic] = timesAsked.GetValueOrDefault(topic) + 1;
        return $"{topic} {timesAsked[topic]}";
    }

    int Draw(string key, int count)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{seed} {key}"));
        return (int)(BinaryPrimitives.ReadUInt32LittleEndian(hash) % count);
    }

    T Record<T>(string key, string topic, T drawn, T plainest)
        where T : notnull
    {
        if (plainKeys.Contains(key) || drawn.Equals(plainest))
            return plainest;

        unusual.Add(new(key, drawn is true ? topic : $"{topic}: {drawn}"));
        return drawn;
    }
}

/// <param name="Key">Names the decision, whatever was decided.</param>
/// <param name="Description">What was decided, for a reader.</param>
sealed record Decision(string Key, string Description);
