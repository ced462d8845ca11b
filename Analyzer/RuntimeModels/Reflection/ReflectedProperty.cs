using System.Globalization;
using System.Reflection;

namespace RgCheck.RuntimeModels.Reflection;

/// <summary>A property, which can be named and read.</summary>
sealed class ReflectedProperty(string name, MethodInfo getter) : PropertyInfo
{
    public override string Name => name;
    public override Type? DeclaringType => getter.DeclaringType;
    public override bool CanRead => true;

    public override bool CanWrite => throw Members.TooDetailed();
    public override PropertyAttributes Attributes => throw Members.TooDetailed();
    public override Type PropertyType => throw Members.TooDetailed();
    public override Type ReflectedType => throw Members.TooDetailed();

    public override MethodInfo? GetGetMethod(bool nonPublic) => nonPublic || getter.IsPublic ? getter : null;

    public override object? GetValue(
        object? obj,
        BindingFlags invokeAttr,
        Binder? binder,
        object?[]? index,
        CultureInfo? culture
    ) => getter.Invoke(obj, invokeAttr, binder, index, culture);

    public override bool Equals(object? obj) => obj is ReflectedProperty other && getter.Equals(other.GetMethod);

    public override int GetHashCode() => getter.GetHashCode();

    public override string ToString() => throw Members.TooDetailed();

    public override void SetValue(
        object? obj,
        object? value,
        BindingFlags invokeAttr,
        Binder? binder,
        object?[]? index,
        CultureInfo? culture
    ) => throw Members.TooDetailed();

    public override MethodInfo GetSetMethod(bool nonPublic) => throw Members.TooDetailed();

    public override MethodInfo[] GetAccessors(bool nonPublic) => throw Members.TooDetailed();

    public override ParameterInfo[] GetIndexParameters() => throw Members.TooDetailed();

    public override object[] GetCustomAttributes(bool inherit) => throw Members.TooDetailed();

    public override object[] GetCustomAttributes(Type attributeType, bool inherit) => throw Members.TooDetailed();

    public override IList<CustomAttributeData> GetCustomAttributesData() => throw Members.TooDetailed();

    public override bool IsDefined(Type attributeType, bool inherit) => throw Members.TooDetailed();
}
