// Says where a unit stands, as in `Hamlet, act 3, scene 1, line 57`.
#pragma once

#include "library.hpp"

#include <array>
#include <map>

namespace manuzio::text_analysis {

/// It learns from a schema's attributes what to cite. The types with a `title` are the work and its
/// divisions, and the others with a `unit` and an `n` are milestones. An object's number is its `n`, and what
/// that counts is its `unit`, its `kind` or its type.
class Citations {
public:
  Citations(const Library& library, Connection& connection);

  /// False once the repository may have changed. What it has learnt is then of no use.
  bool is_current(Connection& connection) const;

  /// It is quickest for units that come in text order.
  std::string cite(const Work& work, Serial unit);

private:
  struct Holder {
    ObjectId object;
    Range span;
  };

  /// What the places of some neighbouring units begin with.
  struct Opening {
    persistence::SegmentId segment = 0;
    Range units;
    std::string work;
    std::vector<Holder> divisions;
    /// Each division in words.
    std::vector<std::string> steps;
  };

  /// The attributes that a place may be made of.
  enum class Field : std::uint8_t { title, n, unit, kind };
  struct Family {
    std::array<std::optional<persistence::AttributeId>, 4> fields;
    std::string noun;
  };

  const Opening& opening(const Work& work, Serial unit);
  /// A unit after this one, up to which all are in the same divisions.
  Serial end_of_divisions(const Work& work, Serial unit) const;
  std::optional<Holder> innermost(const Work& work, TypeId family, Serial unit) const;
  /// The objects of some families that hold a unit, from the outermost inward.
  std::vector<Holder> holders(const Work& work, std::span<const TypeId> families, Serial unit) const;
  /// The milestones that hold a unit and have not been left behind by its divisions, the coarsest first.
  std::vector<Holder> numbered_milestones(const Work& work, Serial unit,
                                          std::span<const Holder> divisions) const;
  /// Whether a milestone that starts before `division` says nothing of a place in it.
  bool is_stale_in(const Work& work, const Holder& milestone, const Holder& division) const;
  /// The nearest milestone of the same unit in one direction, if their numbers are one series.
  std::optional<Holder> neighbour_in_series(const Work& work, const Holder& milestone, int direction) const;
  /// The median size of the nearby objects that are called as this one is.
  std::size_t usual_size(const Work& work, const Holder& part) const;
  /// The line, paragraph or sentence in which a place ends: one that the edition numbers, if there is any.
  Holder measure(const Work& work, Serial unit, const Holder& whole) const;
  /// Takes the objects that stand for the whole work from the start of `divisions`.
  std::string name_of_work(const Work& work, std::vector<Holder>& divisions) const;

  std::string noun(ObjectId object) const;
  std::string step(const Holder& part, const Holder& whole) const;
  /// The number that the edition gives or implies, or nothing.
  std::string edition_number(const Holder& part, const Holder& whole) const;
  /// From 1, among its like in `whole`.
  std::uint32_t position(const Holder& part, const Holder& whole) const;
  bool is_line(const Holder& milestone) const { return noun(milestone.object) == "line"; }
  bool is_division(TypeId family) const { return std::ranges::count(divisions_, family) != 0; }

  /// The value of a string or an integer attribute, or nothing.
  std::string attribute(ObjectId object, Field field) const;
  const std::optional<persistence::AttributeId>& id_of(TypeId family, Field field) const {
    return families_[family].fields[static_cast<std::size_t>(field)];
  }

  const Library& library_;
  Connection& connection_;
  const Repository& repository_;
  std::pair<std::uint64_t, std::uint64_t> state_;
  std::vector<Family> families_;
  std::vector<TypeId> divisions_;
  std::vector<TypeId> milestones_;
  /// In order of preference. The first `verse_measures_` of them are lines of verse.
  std::vector<TypeId> measures_;
  std::size_t verse_measures_ = 0;
  Opening opening_;
  /// Of the divisions of the opening's work, by what holds them and their family.
  mutable std::map<std::pair<ObjectId, TypeId>, std::map<Serial, std::uint32_t>> positions_;
};

/// Keeps the `Citations` that were last used, for as long as they are current.
class KeptCitations {
public:
  explicit KeptCitations(const Library& library) : library_(library) {}

  Citations& of(Connection& connection) {
    return kept_ && kept_->is_current(connection) ? *kept_ : kept_.emplace(library_, connection);
  }

private:
  const Library& library_;
  std::optional<Citations> kept_;
};

} // namespace manuzio::text_analysis
