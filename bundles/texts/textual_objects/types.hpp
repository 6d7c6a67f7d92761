// The language's types for textual objects and repetitions.
#pragma once

#include "corpora.hpp"

namespace manuzio::textual_objects {

/// `TObject`. Objects are equal when they are the same one, and are ordered as in the text.
class AnyObjectType : public TypeConstructor {
public:
  explicit AnyObjectType(Corpora& corpora, std::string name = "TObject")
      : TypeConstructor(std::move(name)), corpora_(corpora) {}

  bool compares_safely(Type /*type*/) const override { return true; }
  bool is_held_as(const std::type_info& native) const override { return native == typeid(Value); }
  bool is_ordered(Type /*type*/) const override { return true; }
  int compare(Type type, const Value& a, const Value& b) const override;
  TypeParts members(Type type) const override;
  std::optional<Typed> member(Checker& checker, const Typed& owner, std::string_view label,
                              const Span& span) const override;
  std::string member_noun() const override { return "attribute"; }

protected:
  Corpora& corpora_;
};

/// One type of a schema, such as `WORD`.
class SingularType final : public AnyObjectType {
public:
  SingularType(Corpus& corpus, TypeId id);

  std::string spell(Type type) const override;
  bool is_below(Type type, Type other, Subtyping& subtyping) const override;
  Type widen(Type type) const override;
  TypeParts members(Type type) const override;
  std::optional<Typed> member(Checker& checker, const Typed& owner, std::string_view label,
                              const Span& span) const override;
  bool member_yields(Type type, std::string_view label) const override;

  Corpus& corpus;
  const TypeId id;
  const std::string plural;
};

/// The plural types. `WORDS` has the one part `WORD`, and is a subtype of `[WORD]`.
class PluralTypes final : public TypeConstructor {
public:
  explicit PluralTypes(Corpora& corpora) : TypeConstructor("repetition"), corpora_(corpora) {}

  bool compares_safely(Type /*type*/) const override { return true; }
  bool is_held_as(const std::type_info& native) const override {
    return native == typeid(Repetition) || native == typeid(sequences::Sequence);
  }
  std::string spell(Type type) const override;
  bool is_below(Type type, Type other, Subtyping& subtyping) const override;
  Type widen(Type type) const override { return corpora_.sequences.type(type.part(0)); }
  bool equal(Type type, const Value& a, const Value& b) const override;
  std::size_t hash(Type type, const Value& value) const override;
  TypeParts members(Type type) const override;
  std::optional<Typed> member(Checker& checker, const Typed& owner, std::string_view label,
                              const Span& span) const override;
  std::string member_noun() const override { return "attribute"; }
  bool member_yields(Type type, std::string_view label) const override;

private:
  Corpora& corpora_;
};

/// Shows a single object as `<WORD 12 "love">`, and writes it as its type, position and text.
class ObjectDisplay final : public InlineKind {
public:
  explicit ObjectDisplay(Corpora& corpora) : corpora_(corpora) {}

  void print(const Value& value, Printer& printer) const override;
  void write(const Value& value, Writer& writer) const override;

private:
  Corpora& corpora_;
};

} // namespace manuzio::textual_objects
