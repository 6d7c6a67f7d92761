// From a program's value to substrates, and from substrates to parts.

#include "scope.hpp"

namespace manuzio::matcher {
namespace {

/// In monads.
constexpr std::uint64_t part_size = persistence::chunk_size;

void add_texts(const Value& scope, const textual_objects::TextualObjects& objects,
               textual_objects::Connection& connection, std::vector<Text>& texts, Allowance& allowance) {
  if (scope.is_nil()) {
    throw Error(ErrorKind::null_value, "a pattern cannot search nil");
  }
  const auto* repetition =
      scope.is_cell() ? dynamic_cast<const textual_objects::Repetition*>(&scope.as<Cell>()) : nullptr;
  if (scope.is_cell() && repetition == nullptr) {
    scope.as<sequences::Sequence>().each([&](const Value& element) {
      add_texts(element, objects, connection, texts, allowance);
      return true;
    });
    return;
  }
  if (&objects.connection_of(scope) != &connection) {
    throw Error(ErrorKind::database, "the textual object belongs to another repository");
  }
  if (repetition != nullptr) {
    allowance.add(2 * sizeof(Text) + 2 * repetition->objects().runs().size_bytes());
    texts.push_back({repetition->objects(), repetition->objects().family() == connection.schema().unit()});
    return;
  }
  const ObjectId id = textual_objects::id_of(scope);
  allowance.add(4 * sizeof(persistence::Run));
  if (texts.empty() || texts.back().is_whole || texts.back().objects.family() != id.family ||
      id.segment == 0) {
    texts.push_back({persistence::Repetition(id.family)});
  }
  texts.back().objects.append(id);
}

} // namespace

std::vector<Text> texts_of(const Value& scope, const textual_objects::TextualObjects& objects,
                           textual_objects::Connection& connection) {
  std::vector<Text> texts;
  Allowance allowance;
  add_texts(scope, objects, connection, texts, allowance);
  return texts;
}

Scope::Scope(const Pattern& pattern, const Row& row, std::span<const Text> texts)
    : pattern_(pattern), row_(row) {
  const persistence::Repository& repository = pattern.connection->repository();
  for (const Text& text : texts) {
    add(text, repository);
  }
  if (pattern.strategy != Strategy::every) {
    zones_ = Zones(std::move(loose_));
    add_parts(zones_.all());
  }
  for (const Part& part : parts_) {
    size_ += part.size;
  }
}

void Scope::add(const Text& text, const persistence::Repository& repository) {
  const TypeId family = text.objects.family();
  std::vector<Stretch> pieces;
  for (const persistence::Run& run : text.objects.runs()) {
    if (run.segment == 0) {
      append_piece(row_.all(), 0, pieces);
    } else if (text.is_whole) {
      append_piece(row_.stretch(repository.work(run.segment), {run.begin, run.end}), 0, pieces);
    } else if (const Work& work = repository.work(run.segment); run.end <= work.count(family)) {
      add_objects(work, family, {run.begin, run.end});
    } else {
      repository.table({family, run.segment, run.end - 1}); // It says what is wrong.
    }
  }
  add_substrate(std::move(pieces));
}

void Scope::add_objects(const Work& work, TypeId family, Range serials) {
  const std::uint64_t each = work.count(pattern_.connection->schema().unit()) / work.count(family) + 1;
  if (pattern_.strategy != Strategy::every || each > part_size / 16) {
    for (Serial serial = serials.begin; serial < serials.end; ++serial) {
      std::vector<Stretch> pieces;
      append_pieces(work, work.table(family), serial, pattern_.strategy == Strategy::every ? pieces : loose_);
      add_substrate(std::move(pieces));
    }
    allowance_.add(2 * sizeof(Stretch) * serials.size());
    return;
  }
  while (serials.begin < serials.end) {
    const auto some = static_cast<Serial>(std::min<std::uint64_t>(serials.size(), part_size / each));
    add_item({{}, &work, family, {serials.begin, serials.begin + some}}, some * each);
    serials.begin += some;
  }
}

void Scope::add_substrate(std::vector<Stretch> pieces) {
  allowance_.add(pieces.size() * sizeof(Stretch));
  if (pattern_.strategy != Strategy::every || pieces.empty()) {
    loose_.insert(loose_.end(), pieces.begin(), pieces.end());
  } else if (const std::uint64_t size = pieces.back().end - pieces.front().begin; size <= part_size) {
    add_item({std::move(pieces)}, size);
  } else {
    items_.push_back({std::move(pieces)});
    const Stretch whole{items_.back().pieces.front().begin, items_.back().pieces.back().end};
    add_parts({&whole, 1});
  }
}

void Scope::add_item(Item item, std::uint64_t size) {
  allowance_.add(2 * sizeof(Item));
  if (parts_.empty() || parts_.back().starts.end != 0 || parts_.back().size + size > part_size) {
    parts_.push_back({items_.size()});
  }
  items_.push_back(std::move(item));
  parts_.back().end_item = items_.size();
  parts_.back().size += size;
}

void Scope::add_parts(std::span<const Stretch> pieces) {
  Monad begin = 0;
  for (const Stretch piece : pieces) {
    for (begin = std::max(begin, piece.begin); begin < piece.end;) {
      // A hole in the numbering belongs to the part after it.
      const Monad end =
          std::min(row_.cut_after(std::min(row_.next_unit(begin), pieces.back().end)), pieces.back().end);
      parts_.push_back({items_.size() - 1, items_.size(), std::min(end - begin, part_size), {begin, end}});
      begin = end;
    }
  }
}

void Scope::append_pieces(const Work& work, const ObjectTable& table, Serial serial,
                          std::vector<Stretch>& pieces) const {
  const std::size_t first = pieces.size();
  if (!table.has_gaps(serial)) {
    append_piece(row_.stretch(work, table.span(serial)), first, pieces);
    return;
  }
  for (const Range piece : table.extent(serial).units) {
    append_piece(row_.stretch(work, piece), first, pieces);
  }
}

void Scope::append_piece(Stretch piece, std::size_t first, std::vector<Stretch>& pieces) const {
  const auto append = [&](Stretch part) {
    if (part.begin >= part.end) {
      return;
    }
    if (pieces.size() > first && part.begin <= pieces.back().end) {
      pieces.back().end = std::max(pieces.back().end, part.end);
    } else {
      pieces.push_back(part);
    }
  };
  if (pattern_.monads.empty()) {
    append(piece);
  }
  for (const Interval monads : pattern_.monads) {
    append({std::max(piece.begin + 1, monads.least) - 1, std::min(piece.end, monads.most)});
  }
}

void Scope::read(std::size_t index, std::mutex& turn, FunctionRef<bool(Stretch)> may_match,
                 Passages& passages) const {
  const Part& part = parts_[index];
  passages.substrates.clear();
  if (part.starts.end != 0) {
    const std::span<const Stretch> pieces = items_[part.first_item].pieces;
    passages.substrates.emplace_back(pieces);
    passages.starts = part.starts;
    passages.is_dense = true;
    passages.gapped = pieces.first(pieces.size() - 1);
    return;
  }
  std::vector<Stretch>& pieces = passages.pieces;
  pieces.clear();
  std::vector<std::size_t> ends;
  for (const Item& item : std::span(items_).subspan(part.first_item, part.end_item - part.first_item)) {
    if (item.work == nullptr) {
      pieces.insert(pieces.end(), item.pieces.begin(), item.pieces.end());
      ends.push_back(pieces.size());
    } else if (may_match(row_.stretch(*item.work))) {
      const std::scoped_lock lock(turn);
      const ObjectTable& table = item.work->table(item.family);
      const bool are_whole = !table.has_gaps() && pattern_.monads.empty();
      for (Serial serial = item.serials.begin; serial < item.serials.end; ++serial) {
        if (are_whole) {
          pieces.emplace_back() = row_.stretch(*item.work, table.span(serial));
        } else {
          append_pieces(*item.work, table, serial, pieces);
        }
        ends.push_back(pieces.size());
      }
    }
  }
  passages.sorted.clear();
  passages.starts = {unbounded, 0};
  std::size_t first = 0;
  for (const std::size_t end : ends) {
    if (const auto own = std::span(pieces).subspan(first, end - first); std::exchange(first, end) != end) {
      passages.substrates.emplace_back(own);
      passages.starts = {std::min(passages.starts.begin, own.front().begin),
                         std::max(passages.starts.end, own.back().end)};
      std::copy(own.begin(), own.end() - 1, std::back_inserter(passages.sorted));
    }
  }
  std::ranges::sort(passages.sorted, {}, &Stretch::end);
  passages.gapped = passages.sorted;
  passages.is_dense = passages.starts.end - passages.starts.begin <= 8 * part.size;
}

} // namespace manuzio::matcher
