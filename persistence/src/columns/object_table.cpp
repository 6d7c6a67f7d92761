// `ObjectTable`: its columns, the searches in them, and its part of a manifest.

#include <manuzio/persistence/object_table.hpp>

#include "blobs.hpp"
#include "bytes.hpp"
#include "chunk_cache.hpp"
#include "marked_order.hpp"
#include "ranges.hpp"

#include <numeric>
#include <utility>

namespace manuzio::persistence {

namespace {

// In a manifest, the byte that says that a table is flat may say these too.
constexpr std::uint8_t fills_its_work = 2;
constexpr std::uint8_t has_relative_names = 4;

/// Reads the columns that a table's manifest lists, which come in the order of their names.
class ListedColumns {
public:
  /// `listed` begins at the table's byte of flags.
  explicit ListedColumns(std::string_view listed) : in_(listed) {
    if (!in_.at_end()) {
      are_relative_ = (in_.byte() & has_relative_names) != 0;
      extras_size = in_.number();
    }
  }

  bool next() {
    if (in_.at_end()) {
      return false;
    }
    name = (are_relative_ ? name : 0) + in_.number<std::uint64_t>();
    size = in_.number();
    return true;
  }

  /// Goes on to a column that has not been passed. Its size is 0 if it is not listed.
  std::uint32_t size_of(std::uint64_t wanted) {
    while (name < wanted && next()) {
    }
    return name == wanted ? size : 0;
  }

  std::uint32_t extras_size = 0;
  std::uint64_t name = 0;
  std::uint32_t size = 0;

private:
  ByteReader in_;
  bool are_relative_ = false;
};

} // namespace

/// What finds the way in a table that is in order but not flat.
struct ObjectTable::Nesting {
  std::vector<Range> spans;

  /// By rank: 1 + the rank of the nearest earlier object that ends later, or 0. Following these links skips
  /// everything that ends too soon, so finding what crosses a unit costs no more than the nesting is deep.
  std::vector<std::uint32_t> outer;
};

template <typename Open>
void ObjectTable::open_standard_columns(Open column) {
  unit_begins_ = column(Content::unit_begins);
  unit_ends_ = column(Content::unit_ends);
  text_begins_ = column(Content::text_begins);
  text_ends_ = column(Content::text_ends);
  subtypes_ = column(Content::subtypes);
  pieces_at_ = column(Content::pieces_at);
  pieces_ = column(Content::pieces);
  extra_at_ = column(Content::extra_at);
}

ObjectTable::ObjectTable(ChunkCache& cache, SegmentId segment, TypeId family, bool holds_units)
    : cache_(cache), segment_(segment), family_(family), holds_units_(holds_units) {}

ObjectTable::~ObjectTable() = default;

NumberColumn& ObjectTable::number_column(std::uint64_t name, std::uint32_t size) const {
  return numbers_.try_emplace(name, cache_, ColumnKey{segment_, name}, size).first->second;
}

const NumberColumn& ObjectTable::values(AttributeId attribute) const {
  const std::uint64_t name = column_name(Content::values, family_, attribute);
  const auto open = numbers_.find(name);
  return open != numbers_.end() ? open->second : number_column(name, ListedColumns(listed_).size_of(name));
}

NumberColumn& ObjectTable::edit_values(AttributeId attribute) {
  return number_column(values(attribute).key().name);
}

std::vector<Range> ObjectTable::read_pieces(std::uint32_t& at) const {
  const std::uint32_t count = (*pieces_)[at++];
  if (count == 0 || at + std::uint64_t{count} * 2 > pieces_->size()) {
    throw Malformed("an object's gaps cannot be decoded");
  }
  std::vector<Range> ranges(count);
  for (Range& range : ranges) {
    range = {(*pieces_)[at], (*pieces_)[at + 1]};
    at += 2;
  }
  return ranges;
}

Extent ObjectTable::extent(Serial serial) const {
  if (!has_gaps(serial)) {
    return {{span(serial)}, {text_span(serial)}};
  }
  std::uint32_t at = (*pieces_at_)[serial] - 1;
  return {read_pieces(at), read_pieces(at)};
}

std::string ObjectTable::extra(Serial serial) const {
  const std::uint32_t entry = (*extra_at_)[serial];
  return entry == 0 ? "" : string_at(entry);
}

std::string ObjectTable::string_at(std::uint32_t entry) const {
  constexpr std::uint32_t longest_size = 5;
  const std::uint32_t at = entry - 1;
  const std::vector<char> head = extras_->read(at, at + longest_size);
  ByteReader in({head.data(), head.size()});
  const std::uint32_t size = in.number();
  const auto begin = static_cast<std::uint32_t>(at + head.size() - in.rest().size());
  if (std::uint64_t{begin} + size > extras_->size()) {
    ByteReader::fail();
  }
  const std::vector<char> bytes = extras_->read(begin, begin + size);
  return {bytes.begin(), bytes.end()};
}

std::vector<Range> ObjectTable::text_ranges(std::span<const Range> units) const {
  std::vector<Range> text;
  for (const Range range : units) {
    extend(text, Range{text_span(range.begin).begin, text_span(range.end - 1).end});
  }
  return text;
}

std::vector<Range> ObjectTable::spans() const {
  std::vector<Range> spans(size_);
  for (Serial serial = 0; serial < size_; ++serial) {
    spans[serial] = span(serial);
  }
  return spans;
}

const ObjectTable::Nesting& ObjectTable::nesting() const {
  if (nesting_) {
    return *nesting_;
  }
  auto made = std::make_unique<Nesting>(Nesting{spans()});
  for (std::uint32_t rank = 0; rank < size_; ++rank) {
    std::uint32_t link = rank;
    while (link != 0 && made->spans[link - 1].end <= made->spans[rank].end) {
      link = made->outer[link - 1];
    }
    made->outer.push_back(link);
  }
  nesting_ = std::move(made);
  return *nesting_;
}

MarkedOrder& ObjectTable::marked_order() const {
  if (!marked_order_) {
    marked_order_ = std::make_unique<MarkedOrder>(spans(), imported_);
  }
  return *marked_order_;
}

bool ObjectTable::is_shown_in_order(Serial serial) const {
  return serial >= size_ || marked_order().shows(serial);
}

void ObjectTable::show(Serial serial, bool is_shown) {
  if (shows(serial) != is_shown) {
    marked_order().show(serial, is_shown);
    hidden_ = is_shown ? hidden_ - 1 : hidden_ + 1;
  }
}

Serial ObjectTable::arranged_serial(std::uint32_t rank) const {
  return rank < size_ ? marked_order().serial_at(rank) : rank;
}

std::uint32_t ObjectTable::arranged_rank(Serial serial) const {
  return serial < size_ ? marked_order().rank_of(serial) : serial;
}

std::uint32_t ObjectTable::first_rank_from(std::uint32_t unit) const {
  if (holds_units_) {
    return std::min(unit, size_);
  }
  return is_in_order() ? unit_begins_->lower_bound(unit) : marked_order().first_rank_from(unit);
}

std::vector<std::uint32_t> ObjectTable::ranks_crossing(std::uint32_t unit) const {
  if (!is_in_order()) {
    return marked_order().ranks_crossing(unit);
  }
  std::vector<std::uint32_t> ranks;
  std::uint32_t link = first_rank_from(unit);
  if (flat_) {
    if (link != 0 && span(link - 1).end > unit) {
      ranks.push_back(link - 1);
    }
    return ranks;
  }
  const Nesting& nested = nesting();
  while (link != 0) {
    if (nested.spans[link - 1].end > unit) {
      ranks.push_back(--link);
    } else {
      link = nested.outer[link - 1];
    }
  }
  std::ranges::reverse(ranks);
  return ranks;
}

std::vector<Serial> ObjectTable::beginning_at(std::uint32_t unit) const {
  if (!is_in_order()) {
    return marked_order().beginning_at(unit);
  }
  const Serial first = first_rank_from(unit);
  std::vector<Serial> serials(first_rank_from(unit + 1) - first);
  std::iota(serials.begin(), serials.end(), first);
  return serials;
}

Serial ObjectTable::add(TypeId type, std::uint32_t first_unit) {
  if (pieces_ == cache_.empty_column()) {
    const auto column = [&](Content content) { return &number_column(column_name(content, family_)); };
    open_standard_columns(column);
  }
  if (!holds_units_) {
    unit_begins_->append({&first_unit, 1});
  }
  if (type != family_) {
    subtypes_->set(size_, type + 1U);
  }
  return size_++;
}

void ObjectTable::set_extent(Serial serial, std::span<const Range> units, std::span<const Range> text) {
  // An object whose units have no characters has an empty text.
  const Range no_text;
  text = text.empty() ? std::span(&no_text, 1) : text;
  text_begins_->set(serial, text.front().begin);
  text_ends_->set(serial, text.back().end);
  if (holds_units_) {
    return;
  }
  unit_ends_->set(serial, units.back().end);
  flat_ = flat_ && (serial == 0 || span(serial - 1).end <= units.front().begin);
  nesting_.reset();
  if (marked_order_) {
    marked_order_->add(span(serial));
  }
  if (units.size() > 1 || text.size() > 1) {
    std::vector<std::uint32_t> numbers;
    for (const std::span<const Range> ranges : {units, text}) {
      numbers.push_back(static_cast<std::uint32_t>(ranges.size()));
      for (const Range range : ranges) {
        numbers.insert(numbers.end(), {range.begin, range.end});
      }
    }
    pieces_at_->set(serial, pieces_->size() + 1);
    pieces_->append(numbers);
  }
}

void ObjectTable::set_extra(Serial serial, std::string_view bytes) {
  extra_at_->set(serial, bytes.empty() ? 0 : add_string(bytes));
}

std::uint32_t ObjectTable::add_string(std::string_view bytes) {
  const std::uint32_t entry = extras_->size() + 1;
  ByteWriter out;
  out.string(bytes);
  extras_->append(out.bytes());
  return entry;
}

// Objects end in any order while a work is written, so only now can its flatness be told.
void ObjectTable::end_import() {
  imported_ = size_;
  marked_order_.reset();
  for (Serial serial = 1; flat_ && !holds_units_ && serial < size_; ++serial) {
    flat_ = span(serial - 1).end <= span(serial).begin;
  }
}

void ObjectTable::flush() {
  for (auto& [name, column] : numbers_) {
    column.flush();
  }
  extras_->flush();
}

bool ObjectTable::manifest_says_filled(ByteReader in) {
  in.number();
  in.number();
  return (in.byte() & fills_its_work) != 0;
}

void ObjectTable::write_manifest(ByteWriter& out, Serial units) const {
  // A slice of a whole chunk leaves nothing in the cache, and this table may be about to close.
  const auto only = [](const NumberColumn* column) { return column->slice(0, 1).values[0]; };
  const bool fills =
      size_ == 1 && flat_ && !has_gaps() && only(unit_begins_) == 0 && only(unit_ends_) == units;
  out.number(size_);
  out.number(imported_);
  out.byte(static_cast<std::uint8_t>(has_relative_names | (fills ? fills_its_work : (flat_ ? 1 : 0))));
  out.number(extras_->size());
  for (ListedColumns listed(listed_); listed.next();) {
    number_column(listed.name, listed.size);
  }
  std::uint64_t previous = 0;
  for (const auto& [name, column] : numbers_) {
    if (column.size() != 0) {
      out.number(name - std::exchange(previous, name));
      out.number(column.size());
    }
  }
}

// A table that the work does not list has an empty manifest.
void ObjectTable::read_manifest(ByteReader& in) {
  if (!in.at_end()) {
    size_ = in.number();
    imported_ = in.number();
    listed_ = in.rest();
    flat_ = (in.byte() & ~has_relative_names) != 0;
  }
  // Most tables lack most of these columns, and a query may open thousands. `add` tells by `pieces_`.
  const bool lacks_pieces = ListedColumns(listed_).size_of(column_name(Content::pieces, family_)) == 0;
  ListedColumns listed(listed_);
  const auto column = [&](Content content) {
    const std::uint64_t name = column_name(content, family_);
    const std::uint32_t size = listed.size_of(name);
    return size == 0 && lacks_pieces ? cache_.empty_column() : &number_column(name, size);
  };
  open_standard_columns(column);
  extras_.emplace(cache_, ColumnKey{segment_, column_name(Content::extras, family_)}, listed.extras_size);

  const bool sound = holds_units_
                         ? flat_ && listed.size_of(column_name(Content::values, family_, form)) == size_
                         : unit_begins_->size() == size_ && unit_ends_->size() == size_;
  if (!sound || imported_ > size_) {
    throw Malformed("a work's manifest contradicts itself");
  }
}

} // namespace manuzio::persistence
