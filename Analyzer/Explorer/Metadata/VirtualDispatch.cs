using System.Reflection;

namespace RgCheck.Explorer.Metadata;

/// <summary>Finds the method that a virtual or interface call runs on an object of a given type.</summary>
sealed class VirtualDispatch(TypeSystem types)
{
    readonly ConcurrentDictionary<(ClrType Type, Method Called), Method> known = new();

    public Method Resolve(ClrType type, Method called) =>
        called.IsVirtual
            ? known.GetOrAdd((type, called), static (key, dispatch) => dispatch.Find(key.Type, key.Called), this)
            : called;

    Method Find(ClrType type, Method called)
    {
        if (type.Form == TypeForm.Vector && called.Owner is { IsInterface: true, Arguments: [var element] })
            return types.Core("System.SZArrayHelper").MethodsNamed(called.Name).First().With([element]);

        Method? found = called.Owner.IsInterface
            ? Implementation(type, called.Generic)
            : Override(type, called.Generic);
        if (found is null || found.IsAbstract)
            throw new UnsupportedException(
                $"'{type.Name}' does not implement '{called.DisplayName}'; {TypeSystem.VersionAdvice}"
            );

        return found.With(called.Arguments);
    }

    /// <summary>Goes down from the class that declares the method, and follows its slot.</summary>
    static Method Override(ClrType type, Method declared)
    {
        List<Method> slot = [declared];
        bool isHidden = false;
        foreach (ClrType derived in type.BaseChain.TakeWhile(each => each != declared.Owner).Reverse())
        {
            Method? named = Inheritance
                .ExplicitOverridesOf(derived, declared.Name)
                .FirstOrDefault(each => slot.Contains(each.Declaration))
                .Body;
            Method? alike = derived
                .MethodsNamed(declared.Name)
                .FirstOrDefault(each => each.IsVirtual && each.HasSignatureOf(slot[^1]));
            if (named is not null)
                slot.Add(named);
            else if (alike is { StartsSlot: true })
                isHidden = true;
            else if (alike is not null && !isHidden)
                slot.Add(alike);
        }

        return slot[^1];
    }

    /// <summary>The most derived class that lists the interface decides, by the exact interface before a variant of it.</summary>
    Method? Implementation(ClrType type, Method declared)
    {
        foreach (ClrType owner in type.BaseChain)
        {
            var listed = owner.DeclaredInterfaces.Where(each => types.Casts.IsVariantOf(each, declared.Owner));
            foreach (ClrType implemented in listed.OrderByDescending(each => each == declared.Owner))
            {
                if (ImplementationIn(owner, implemented.MethodOf(declared.Handle)) is { } found)
                    return found.IsVirtual ? Override(type, found) : found;
            }
        }

        ClrType? variant = type
            .AllInterfaces.OrderByDescending(each => each == declared.Owner)
            .FirstOrDefault(each => types.Casts.IsVariantOf(each, declared.Owner));
        return variant is null ? null : DefaultImplementation(type, variant.MethodOf(declared.Handle));
    }

    static Method? ImplementationIn(ClrType listing, Method declared)
    {
        foreach (ClrType owner in listing.BaseChain)
        {
            Method? found = NamedOverride(owner, declared)
                ?? owner
                    .MethodsNamed(declared.Name)
                    .FirstOrDefault(each =>
                        each is { IsVirtual: true, Access: MethodAttributes.Public } && each.HasSignatureOf(declared)
                    );
            if (found is not null)
                return found;
        }

        return null;
    }

    /// <summary>Of the interfaces that give the method a body, the one that extends the others wins.</summary>
    static Method DefaultImplementation(ClrType type, Method declared) =>
        type.AllInterfaces.OrderByDescending(each => each.AllInterfaces.Length)
            .Select(each => NamedOverride(each, declared))
            .FirstOrDefault(body => body is not null)
        ?? declared;

    static Method? NamedOverride(ClrType type, Method declared) =>
        Inheritance.ExplicitOverridesOf(type, declared.Name).FirstOrDefault(each => each.Declaration == declared).Body;
}
