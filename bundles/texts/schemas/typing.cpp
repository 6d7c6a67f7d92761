#include "typing.hpp"

namespace manuzio::schemas {
namespace {

class MemberChecker {
public:
  MemberChecker(Checker& checker, const RequiredBundles& bundles, Connection& connection, TypeId owner)
      : checker_(checker), bundles_(bundles), connection_(connection), owner_(owner) {}

  void check_attribute(const FieldSyntax& attribute) const {
    const Type type = checker_.resolve(attribute.attribute_type);
    if (!attribute.tags.empty() && type != bundles_.strings.type &&
        type != bundles_.sequences.type(bundles_.strings.type)) {
      throw Error(ErrorKind::semantic, attribute.type_span,
                  "only a String or a [String] can be `one of` some tags");
    }
    if (!bundles_.textual.is_storable(type)) {
      Error error(ErrorKind::semantic, attribute.type_span,
                  "a value of type " + type.text() + " cannot be stored");
      throw type.as(bundles_.functions.constructor())
          ? std::move(error).with_help("a method has a body, as in `Fun():Int is size of self`")
          : std::move(error);
    }
  }

  void check_method(const FieldSyntax& method) const {
    if (!method.signature.result) {
      throw Error(ErrorKind::semantic, method.type_span, "a method must say the type of its result");
    }
    const functions::Signature signature = bundles_.functions.resolve(checker_, method.signature);
    check_body(signature, method.body, method.plural);

    const Schema& schema = connection_.schema();
    for (const persistence::Method& stored : schema.type(owner_).methods) {
      if (stored.name == method.name.text && stored.plural == method.plural) {
        connection_.compile(owner_, stored); // It finds the comparisons with strings that are no tags.
      }
    }
    for (std::optional<TypeId> base = schema.base(owner_); base; base = schema.base(*base)) {
      for (const persistence::Method& inherited : schema.type(*base).methods) {
        if (inherited.name == method.name.text && inherited.plural == method.plural) {
          check_override(method, function_type(signature), function_type(signature_of(inherited)));
        }
      }
    }
  }

  void check_constraint(const Expression& condition) const {
    check_body({.result = bundles_.booleans.type}, condition, false);
  }

private:
  void check_body(functions::Signature signature, const Expression& body, bool plural) const {
    signature.parameters.insert(signature.parameters.begin(),
                                {"self", plural ? connection_.plural(owner_) : connection_.type(owner_)});
    bundles_.functions.function(checker_, signature, body, body.span);
  }

  void check_override(const FieldSyntax& method, Type narrow, Type wide) const {
    if (!narrow.is_subtype_of(wide)) {
      throw Error(ErrorKind::semantic, method.type_span,
                  connection_.schema().type(owner_).name + " can only narrow " + code(method.name.text) +
                      ", and " + narrow.text() + " is no subtype of " + wide.text());
    }
  }

  functions::Signature signature_of(const persistence::Method& method) const {
    const Outlook outlook{.has_standard_keywords = true};
    Parser parser(bundles_.interpreter,
                  bundles_.interpreter.add_source(method.name, method.signature, outlook));
    parser.expect("Fun");
    return bundles_.functions.resolve(checker_, bundles_.functions.parse_signature(parser));
  }

  Type function_type(const functions::Signature& signature) const {
    std::vector<Type> parameters;
    for (const TypePart& parameter : signature.parameters) {
      parameters.push_back(parameter.type);
    }
    return bundles_.functions.type(parameters, signature.result);
  }

  Checker& checker_;
  const RequiredBundles& bundles_;
  Connection& connection_;
  TypeId owner_;
};

} // namespace

void check_type_names(Checker& checker, const TypeSyntaxes& written) {
  checker.confine([&] {
    for (const TypeSyntax& type : written) {
      for (const Token& name : {type.name, type.plural.value_or(type.name)}) {
        if (checker.find_type(name.text)) {
          throw Error(ErrorKind::semantic, name.span, code(name.text) + " is already a type of the language");
        }
      }
    }
  });
}

void check_members(Checker& checker, const RequiredBundles& bundles, Connection& connection,
                   const TypeSyntaxes& written) {
  const auto each_field = [&](FieldKind kind, void (MemberChecker::*check)(const FieldSyntax&) const) {
    for (const TypeSyntax& type : written) {
      const MemberChecker members(checker, bundles, connection,
                                  *connection.schema().find_type(type.name.text));
      for (const FieldSyntax& field : type.fields) {
        if (field.kind == kind) {
          (members.*check)(field);
        }
      }
    }
  };
  // Code that uses a faulty attribute would report it from its stored text, so attributes go first.
  checker.confine([&] {
    connection.bind_types(checker);
    each_field(FieldKind::attribute, &MemberChecker::check_attribute);
    each_field(FieldKind::method, &MemberChecker::check_method);
    for (const TypeSyntax& type : written) {
      const MemberChecker members(checker, bundles, connection,
                                  *connection.schema().find_type(type.name.text));
      for (const Expression& condition : type.constraints) {
        members.check_constraint(condition);
      }
    }
  });
}

} // namespace manuzio::schemas
