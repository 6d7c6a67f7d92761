// Measures how far the layers of several annotators agree, by Krippendorff's alpha and by their overlap.

#include <manuzio/persistence/agreement.hpp>

#include "subjects.hpp"

#include <manuzio/persistence/navigation.hpp>

#include <deque>
#include <unordered_map>

namespace manuzio::persistence {
namespace {

// Alpha is 1 less the ratio of two mean distances: between the values of one target, and between any two
// values. Each of these classes sums the distances over the ordered pairs of the values that it is given.

class NominalDistances {
public:
  void add(const Datum& value) { sum_ += 2 * static_cast<double>(count_++ - counts_[category_of(value)]++); }
  double sum() const { return sum_; }

private:
  std::unordered_map<Category, std::uint64_t> counts_;
  std::uint64_t count_ = 0;
  double sum_ = 0;
};

/// The distance is the square of the difference. What is no number is passed over.
class IntervalDistances {
public:
  void add(const Datum& value) {
    if (const auto* integer = value.as<std::int64_t>()) {
      add_number(static_cast<double>(*integer));
    } else if (const auto* real = value.as<double>()) {
      add_number(*real);
    }
  }
  double sum() const { return 2 * count_ * squared_deviations_; }

private:
  // Welford's way keeps its precision where the numbers are large and close together.
  void add_number(double number) {
    const double deviation = number - mean_;
    mean_ += deviation / ++count_;
    squared_deviations_ += deviation * (number - mean_);
  }

  double count_ = 0;
  double mean_ = 0;
  double squared_deviations_ = 0;
};

template <typename Distances>
class Alpha {
public:
  void add_target(std::span<const Datum* const> values) {
    Distances within;
    for (const Datum* value : values) {
      within.add(*value);
      overall_.add(*value);
    }
    observed_ += within.sum() / static_cast<double>(values.size() - 1);
  }

  std::optional<double> of(std::size_t values) const {
    return overall_.sum() > 0
               ? std::optional(1 - static_cast<double>(values - 1) * observed_ / overall_.sum())
               : std::nullopt;
  }

private:
  Distances overall_;
  double observed_ = 0;
};

/// The units that one layer's passages cover, counted through the whole collection.
class Passages {
public:
  bool is_empty() const { return pieces_.empty(); }

  void add(Category value, Stretch units) { pieces_.push_back({value, units.begin, units.end}); }

  void forget_values() {
    std::ranges::for_each(pieces_, [](Piece& piece) { piece.value = 0; });
  }

  /// Sorts the pieces and joins those of one value that overlap, as `coverage_of` needs them.
  void unite() {
    std::ranges::sort(pieces_);
    std::size_t kept = 0;
    for (const Piece piece : pieces_) {
      if (kept != 0 && pieces_[kept - 1].value == piece.value && pieces_[kept - 1].end >= piece.begin) {
        pieces_[kept - 1].end = std::max(pieces_[kept - 1].end, piece.end);
      } else {
        pieces_[kept++] = piece;
      }
    }
    pieces_.resize(kept);
  }

  /// A unit counts once for each value that covers it.
  friend Coverage coverage_of(const Passages& first, const Passages& second) {
    Coverage coverage{first.size(), second.size()};
    auto one = first.pieces_.begin();
    auto other = second.pieces_.begin();
    while (one != first.pieces_.end() && other != second.pieces_.end()) {
      if (one->value == other->value && one->begin < other->end && other->begin < one->end) {
        coverage.both += std::min(one->end, other->end) - std::max(one->begin, other->begin);
      }
      ++(std::tie(one->value, one->end) < std::tie(other->value, other->end) ? one : other);
    }
    return coverage;
  }

private:
  struct Piece {
    Category value = 0;
    std::uint64_t begin = 0;
    std::uint64_t end = 0;

    friend auto operator<=>(const Piece&, const Piece&) = default;
  };

  std::uint64_t size() const {
    std::uint64_t size = 0;
    for (const Piece& piece : pieces_) {
      size += piece.end - piece.begin;
    }
    return size;
  }

  std::deque<Piece> pieces_;
};

void add_if_passage(const Repository& repository, const Annotation& annotation, Passages& passages) {
  const auto* object = std::get_if<ObjectId>(&annotation.target);
  if (object != nullptr &&
      (*object == repository.collection() || object->serial < repository.table(*object).imported())) {
    return;
  }
  const Category value =
      is_mark(annotation.attribute) ? type_of(repository, *object) : category_of(annotation.value);
  const Repetition covered =
      std::visit([&](const auto& target) { return units(repository, target); }, annotation.target);
  for (const Run& run : covered.runs()) {
    const std::uint64_t begin = stretch(repository, {covered.family(), run.segment, run.begin}).begin;
    passages.add(value, {begin, begin + run.size()});
  }
}

void add_overlaps(AttributeId attribute, std::span<const std::string> layers, std::vector<Passages> passages,
                  std::vector<PassageOverlap>& overlaps) {
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  std::ranges::for_each(passages, &Passages::unite);
  for (std::size_t first = 0; first < layers.size(); ++first) {
    for (std::size_t second = first + 1; second < layers.size(); ++second) {
      if (!passages[first].is_empty() || !passages[second].is_empty()) {
        pairs.emplace_back(first, second);
        overlaps.push_back(
            {attribute, layers[first], layers[second], coverage_of(passages[first], passages[second])});
      }
    }
  }
  std::ranges::for_each(passages, &Passages::forget_values);
  std::ranges::for_each(passages, &Passages::unite);
  for (std::size_t next = overlaps.size() - pairs.size(); const auto& [first, second] : pairs) {
    overlaps[next++].whatever_the_value = coverage_of(passages[first], passages[second]);
  }
}

void measure(const Repository& repository, AttributeId attribute, std::span<const std::string> layers,
             LayersAgreement& agreement) {
  Reliability reliability{attribute};
  Alpha<NominalDistances> nominal;
  Alpha<IntervalDistances> interval;
  std::vector<Passages> passages(layers.size());
  each_subject(repository, attribute, [&](std::span<const Annotation> said) {
    std::vector<const Datum*> values;
    for (std::size_t layer = 0; layer < layers.size(); ++layer) {
      if (const Annotation* own = said_by(layers[layer], said); own != nullptr && !own->value.is_nil()) {
        values.push_back(&own->value);
        add_if_passage(repository, *own, passages[layer]);
      }
    }
    if (values.size() >= 2 && !is_mark(attribute)) {
      ++reliability.targets;
      reliability.values += values.size();
      nominal.add_target(values);
      interval.add_target(values);
    }
  });
  if (reliability.targets != 0) {
    reliability.alpha = nominal.of(reliability.values);
    reliability.interval_alpha = interval.of(reliability.values);
    agreement.reliabilities.push_back(reliability);
  }
  add_overlaps(attribute, layers, std::move(passages), agreement.overlaps);
}

} // namespace

LayersAgreement measure_agreement(const Repository& repository, std::span<const std::string> layers) {
  for (const std::string& layer : layers) {
    require_layer(repository, layer);
  }
  LayersAgreement agreement;
  for (const AttributeId attribute : attributes_with_marks(repository.schema())) {
    measure(repository, attribute, layers, agreement);
  }
  return agreement;
}

} // namespace manuzio::persistence
