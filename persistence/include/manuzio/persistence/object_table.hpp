// Where a work's objects lie, and what was imported with them.
#pragma once

#include <manuzio/persistence/column.hpp>

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace manuzio::persistence {

class ByteReader;
class ByteWriter;
class MarkedOrder;

/// Where an object lies in its work: sorted, disjoint ranges, more than one where it has gaps.
struct Extent {
  std::vector<Range> units;
  std::vector<Range> text;

  friend bool operator==(const Extent&, const Extent&) = default;
};

/// The objects of one family in one work, by column. Text order is by first unit, then by serial, and an
/// object's *rank* is its place in that order, from 0. Marked objects that the repository's layer lacks
/// are *hidden*: they rank after all the rest, and no search finds them.
class ObjectTable {
public:
  /// The form column of the unit table is known by this id, which no declared attribute has.
  static constexpr AttributeId form{0xFFFF, 0xFFFF};

  ObjectTable(ChunkCache& cache, SegmentId segment, TypeId family, bool holds_units);
  ~ObjectTable();

  SegmentId segment() const { return segment_; }
  TypeId family() const { return family_; }
  bool holds_units() const { return holds_units_; }
  Serial size() const { return size_; }

  /// How many came with the work. The serials from here on were added by `mark`.
  Serial imported() const { return imported_; }

  /// How many are not hidden. The ranks that a search gives are below this.
  Serial shown() const { return size_ - hidden_; }
  bool shows(Serial serial) const { return hidden_ == 0 || is_shown_in_order(serial); }

  /// Whether serials are ranks, as they are until `mark` disturbs them.
  bool is_in_order() const { return is_flat() || imported_ == size_; }

  /// Whether serials are ranks and each object ends before the next begins, gaps or not.
  bool is_flat() const { return flat_ && hidden_ == 0; }
  bool has_gaps() const { return pieces_->size() != 0; }
  bool has_gaps(Serial serial) const { return (*pieces_at_)[serial] != 0; }
  /// By serial, 0 for an object that has no gap.
  const NumberColumn& gaps() const { return *pieces_at_; }

  /// From its first unit to its last, gaps included.
  Range span(Serial serial) const {
    return holds_units_ ? Range{serial, serial + 1} : Range{(*unit_begins_)[serial], (*unit_ends_)[serial]};
  }

  /// The two ends of each `span`, by serial. The unit table has neither.
  const NumberColumn& unit_begins() const { return *unit_begins_; }
  const NumberColumn& unit_ends() const { return *unit_ends_; }

  /// From its first byte of text to its last, gaps included.
  Range text_span(Serial serial) const { return {(*text_begins_)[serial], (*text_ends_)[serial]}; }

  Extent extent(Serial serial) const;

  TypeId type(Serial serial) const {
    const std::uint32_t subtype = (*subtypes_)[serial];
    return subtype == 0 ? family_ : static_cast<TypeId>(subtype - 1);
  }
  bool has_subtypes() const { return subtypes_->size() != 0; }

  /// What the importer kept so as to write the object out again, or nothing.
  std::string extra(Serial serial) const;

  /// An imported attribute by serial: codes, or for a reference 1 + the serial of its referent. 0 is nil.
  const NumberColumn& values(AttributeId attribute) const;

  /// The string that an uncoded attribute's entry in `values` stands for. It must not be 0.
  std::string string_at(std::uint32_t entry) const;

  Serial serial_at(std::uint32_t rank) const { return is_in_order() ? rank : arranged_serial(rank); }
  std::uint32_t rank_of(Serial serial) const { return is_in_order() ? serial : arranged_rank(serial); }

  /// The rank of the first object that begins at `unit` or later, or `shown()`.
  std::uint32_t first_rank_from(std::uint32_t unit) const;

  /// The ranks, in order, of the objects that begin before `unit` and go on to it or beyond.
  std::vector<std::uint32_t> ranks_crossing(std::uint32_t unit) const;

  /// The serials, in order, of the objects that begin at `unit`, hidden or not.
  std::vector<Serial> beginning_at(std::uint32_t unit) const;

  /// Of the unit table: the text that runs from unit to unit in each of `units`.
  std::vector<Range> text_ranges(std::span<const Range> units) const;

  // The rest is for the library, which hands out only constant tables.
  Serial add(TypeId type, std::uint32_t first_unit);
  void set_extent(Serial serial, std::span<const Range> units, std::span<const Range> text);
  void show(Serial serial, bool is_shown);
  void set_extra(Serial serial, std::string_view bytes);
  std::uint32_t add_string(std::string_view bytes);
  NumberColumn& edit_values(AttributeId attribute);
  void end_import();
  void flush();
  void write_manifest(ByteWriter& out, Serial units) const;
  static bool manifest_says_filled(ByteReader in);
  void read_manifest(ByteReader& in);

private:
  struct Nesting;

  /// Those that every table has. `column` gives the one of a content.
  template <typename Open>
  void open_standard_columns(Open column);
  NumberColumn& number_column(std::uint64_t name, std::uint32_t size = 0) const;
  std::vector<Range> read_pieces(std::uint32_t& at) const;
  std::vector<Range> spans() const;
  const Nesting& nesting() const;
  MarkedOrder& marked_order() const;
  bool is_shown_in_order(Serial serial) const;
  Serial arranged_serial(std::uint32_t rank) const;
  std::uint32_t arranged_rank(Serial serial) const;

  ChunkCache& cache_;
  SegmentId segment_;
  TypeId family_;
  bool holds_units_;
  bool flat_ = true;
  Serial size_ = 0;
  Serial imported_ = 0;
  Serial hidden_ = 0;
  std::string_view listed_; // The columns in its work's manifest. An attribute's is opened when first used.
  mutable std::map<std::uint64_t, NumberColumn> numbers_;
  NumberColumn* unit_begins_ = nullptr;
  NumberColumn* unit_ends_ = nullptr;
  NumberColumn* text_begins_ = nullptr;
  NumberColumn* text_ends_ = nullptr;
  NumberColumn* subtypes_ = nullptr;
  NumberColumn* pieces_at_ = nullptr;
  NumberColumn* pieces_ = nullptr;
  NumberColumn* extra_at_ = nullptr;
  std::optional<ByteColumn> extras_;
  // Each of these is worked out when it is first needed.
  mutable std::unique_ptr<Nesting> nesting_;
  mutable std::unique_ptr<MarkedOrder> marked_order_;
};

} // namespace manuzio::persistence
