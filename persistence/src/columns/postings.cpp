// `Postings`: adding batches of posting lists, and finding objects by them or, where they are coarse, by a
// scan.

#include "postings.hpp"

#include "bytes.hpp"
#include "compression.hpp"
#include "declarations.hpp"
#include "number_scans.hpp"
#include "store.hpp"

#include <manuzio/persistence/column_reader.hpp>

#include <algorithm>
#include <numeric>
#include <utility>

namespace manuzio::persistence {
namespace {

std::uint64_t block_part(std::uint64_t batch, std::size_t block) {
  return batch << 32U | block;
}

/// Sorted, each once, and without nil or any that the dictionary lacks.
std::vector<Code> in_order(std::span<const Code> codes, Code dictionary_size) {
  std::vector<Code> sorted(codes.begin(), codes.end());
  std::erase_if(sorted, [&](Code code) { return code == 0 || code >= dictionary_size; });
  std::ranges::sort(sorted);
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  return sorted;
}

// A few lists are merged one by one, and more through a bitmap, in time that is linear however many they are.
void sort_stretches(std::vector<std::uint32_t>& stretches) {
  constexpr std::size_t few_lists = 4;
  auto merged = std::ranges::is_sorted_until(stretches);
  for (std::size_t lists = 1; lists < few_lists && merged != stretches.end(); ++lists) {
    const auto next = std::is_sorted_until(merged, stretches.end());
    std::inplace_merge(stretches.begin(), std::exchange(merged, next), next);
  }
  if (merged == stretches.end()) {
    return;
  }
  constexpr std::size_t few = 1024;
  if (stretches.size() < few) {
    std::ranges::sort(stretches);
    return;
  }
  std::vector<std::uint64_t> bitmap(std::ranges::max(stretches) / 64 + 1);
  for (const std::uint32_t stretch : stretches) {
    bitmap[stretch / 64] |= std::uint64_t{1} << (stretch % 64);
  }
  stretches.clear();
  for (std::uint32_t word = 0; word < bitmap.size(); ++word) {
    for (std::uint64_t bits = bitmap[word]; bits != 0; bits &= bits - 1) {
      stretches.push_back(word * 64 + static_cast<std::uint32_t>(std::countr_zero(bits)));
    }
  }
}

/// Finds some codes in a column.
class CodeScanner {
public:
  /// `codes` are in order, and there is at least one.
  explicit CodeScanner(std::span<const Code> codes) : codes_(codes) {}

  void open(const NumberColumn& column) { reader_.open(column); }

  void scan(Range serials, std::vector<Serial>& found) {
    constexpr std::uint32_t at_once = 4096;
    prepare(at_once);
    for (Serial begin = serials.begin, end = 0; begin < serials.end; begin = end) {
      end = begin + std::min(at_once, serials.end - begin);
      const std::span<const Code> codes = reader_.read(begin, end);
      const std::span candidates(positions_.data(),
                                 find_between(codes, codes_.front(), codes_.back(), positions_.data()));
      auto kept = positions_.begin();
      for (const std::uint32_t position : candidates) {
        *kept = begin + position;
        kept += is_wanted_[codes[position] - codes_.front()];
      }
      found.insert(found.end(), positions_.begin(), kept);
    }
  }

private:
  void prepare(std::size_t at_once) {
    if (positions_.empty()) {
      positions_.resize(at_once + positions_slack);
      is_wanted_.resize(std::size_t{codes_.back() - codes_.front()} + 1);
      for (const Code code : codes_) {
        is_wanted_[code - codes_.front()] = 1;
      }
    }
  }

  std::span<const Code> codes_;
  std::vector<std::uint8_t> is_wanted_;
  std::vector<std::uint32_t> positions_;
  std::mutex turn_; // Its own, since it is on the caller's thread.
  ColumnReader reader_{turn_};
};

/// A run of a batch, and those of its stretches that have a code.
struct Lead {
  Run run;
  std::uint32_t offset = 0; ///< Of the run in its batch.
  unsigned grain = 0;
  std::optional<std::span<const std::uint32_t>> stretches; ///< Without a list, any may have it.

  bool is_exact() const { return stretches && grain == 0; }

  Range serials_of(std::uint32_t stretch) const {
    const auto serial_at = [&](std::uint32_t start) {
      return run.begin + (std::clamp(start << grain, offset, offset + run.size()) - offset);
    };
    return {serial_at(stretch), serial_at(stretch + 1)};
  }
};

} // namespace

ColumnKey Postings::key(Content content) const {
  return {0, column_name(content, column_.family(), column_.attribute())};
}

template <typename Use>
auto Postings::read(Content content, std::uint64_t part, Use&& use) const {
  return store_.blobs().read(key(content), part, [&](std::string_view stored) {
    const bool is_block = content == Content::posting_blocks;
    std::string buffer;
    return use(batches_[is_block ? part >> 32U : part].is_version_1 ? stored : expanded(stored, buffer));
  });
}

std::vector<BatchPlan> Postings::plan(std::span<const SegmentId> segments) const {
  std::vector<BatchHeader> headers;
  std::uint32_t room = 0;
  for (const SegmentId segment : segments) {
    const Serial size = column_.codes(segment).size();
    for (Serial begin = 0, end = 0; begin < size; begin = end) {
      if (room == 0) {
        headers.emplace_back();
        room = BatchHeader::capacity;
      }
      end = begin + std::min(room, size - begin);
      headers.back().runs.push_back({segment, begin, end});
      room -= end - begin;
    }
  }
  std::vector<BatchPlan> plans;
  plans.reserve(headers.size());
  for (BatchHeader& header : headers) {
    header.grain = grain_for(header);
    plans.push_back(plan_for(header));
  }
  return plans;
}

// Exact lists take about as much room as their column. That is worth it for the units of a text, unless they
// are many and have many attributes. Other objects are few enough to scan.
unsigned Postings::grain_for(const BatchHeader& header) const {
  constexpr std::uint64_t most_exact_postings = 1U << 24U;
  constexpr std::uint32_t most_stretches = 1024;
  const Schema& schema = store_.schema();
  if (column_.family() == schema.unit()) {
    const ObjectTable& units = store_.revision(header.runs.front().segment).table(schema.unit());
    const auto attributes = std::ranges::count_if(attribute_ids(schema), [&](AttributeId attribute) {
      return schema.family(attribute.owner) == schema.unit() && units.values(attribute).size() != 0;
    });
    if (header.size() * static_cast<std::uint64_t>(attributes + 1) <= most_exact_postings) {
      return 0;
    }
  }
  return static_cast<unsigned>(std::bit_width((header.size() - 1) / most_stretches));
}

BatchPlan Postings::plan_for(const BatchHeader& header) const {
  BatchPlan plan{{header.runs, header.grain, header.is_version_1}, {}, column_.size()};
  plan.columns.reserve(header.runs.size());
  for (const Run& run : header.runs) {
    plan.columns.push_back(&column_.codes(run.segment));
  }
  return plan;
}

void Postings::append(EncodedBatch batch) {
  const std::uint32_t number = store_.edit_catalogue().coded_columns[column_.attribute()].batches++;
  const auto write = [&](Content content, std::uint64_t part, std::string& bytes) {
    store_.blobs().write(key(content), part, compressed_if_repetitive(std::move(bytes)));
  };
  store_.blobs().write(key(Content::batch_headers), number, batch.header.encode());
  write(Content::batch_counts, number, batch.counts);
  write(Content::batch_firsts, number, batch.firsts);
  for (std::size_t block = 0; block < batch.blocks.size(); ++block) {
    write(Content::posting_blocks, block_part(number, block), batch.blocks[block]);
  }
  forget_counts();
}

void Postings::clear() {
  auto& listed = store_.edit_catalogue().coded_columns;
  if (const auto entry = listed.find(column_.attribute()); entry != listed.end()) {
    entry->second.batches = 0;
  }
  for (const Content content :
       {Content::batch_headers, Content::batch_counts, Content::batch_firsts, Content::posting_blocks}) {
    store_.blobs().remove(key(content));
  }
  batches_.clear();
  held_bytes_ = 0;
  forget_counts();
}

const std::vector<Postings::Batch>& Postings::batches() {
  const auto listed = store_.catalogue().coded_columns.find(column_.attribute());
  while (listed != store_.catalogue().coded_columns.end() && batches_.size() < listed->second.batches) {
    batches_.push_back(
        {store_.blobs().read(key(Content::batch_headers), batches_.size(), BatchHeader::decode)});
  }
  return batches_;
}

// `codes` are in order, so each block is read at most once. There is no answer if one of them has no list.
std::optional<std::vector<std::uint32_t>> Postings::stretches_in(std::uint32_t number,
                                                                 std::span<const Code> codes) {
  const Batch& batch = batches_[number];
  if (batch.lacks_list(codes)) {
    return std::nullopt;
  }
  const std::vector<Code>& starts = batch.block_starts;
  std::vector<std::uint32_t> stretches;
  auto wanted = codes.begin();
  for (std::size_t block = 0; block < starts.size(); ++block) {
    wanted = std::lower_bound(wanted, codes.end(), starts[block]);
    if (wanted == codes.end() || (block + 1 < starts.size() && *wanted >= starts[block + 1])) {
      continue;
    }
    const auto take = [&](std::string_view bytes) {
      read_lists(bytes, batch.code_before(starts[block]), {wanted, codes.end()}, stretches);
    };
    if (batch.held_blocks.empty()) {
      read(Content::posting_blocks, block_part(number, block), take);
    } else {
      take(batch.held_blocks[block]);
    }
  }
  if (!stretches.empty() && std::ranges::max(stretches) >= batch.stretches()) {
    ByteReader::fail();
  }
  sort_stretches(stretches);
  stretches.erase(std::unique(stretches.begin(), stretches.end()), stretches.end());
  return stretches;
}

// A loop that looks up one word after another would scan for each. Once its scans have cost as much as exact
// lists would, they are made in memory.
void Postings::sharpen_if_much_scanned(Batch& batch) {
  constexpr std::uint64_t scans_for_one_making = 16;
  constexpr std::size_t bytes_for_making = 12;
  if (batch.grain == 0 || batch.scanned < scans_for_one_making * batch.size() ||
      held_bytes_ + bytes_for_making * batch.size() > store_.cache().capacity()) {
    return;
  }
  std::mutex turn;
  EncodedBatch exact = plan_for({batch.runs}).encode(turn);
  for (const std::string& block : exact.blocks) {
    held_bytes_ += block.size();
  }
  batch = {std::move(exact.header), 0, std::move(exact.blocks)};
}

void Postings::each(std::span<const Code> codes, const SerialConsumer& consume) {
  if (amendments != nullptr) {
    return amendments->each(codes, consume);
  }
  const std::vector<Code> sorted = in_order(codes, column_.size());
  std::vector<std::optional<std::vector<std::uint32_t>>> lists(batches().size());
  std::vector<Lead> leads;
  for (std::uint32_t number = 0; number < lists.size(); ++number) {
    Batch& batch = batches_[number];
    sharpen_if_much_scanned(batch);
    const auto& list = lists[number] = stretches_in(number, sorted);
    // A whole chunk is fetched for the sake of one stretch.
    batch.scanned += std::min<std::uint64_t>(batch.size(), list ? list->size() * (chunk_size / 2) : ~0U);
    std::uint32_t offset = 0;
    for (const Run& run : batch.runs) {
      Lead lead{run, std::exchange(offset, offset + run.size()), batch.grain};
      if (list) {
        lead.stretches.emplace(std::ranges::lower_bound(*list, lead.offset >> batch.grain),
                               std::ranges::upper_bound(*list, (offset - 1) >> batch.grain));
      }
      if (!(list && lead.stretches->empty()) && store_.shows(run.segment)) {
        leads.push_back(lead);
      }
    }
  }
  // Batches are in the order of import, which replacement makes differ from that of the text.
  std::ranges::sort(leads, {}, [&](const Lead& lead) {
    return std::pair(store_.revision(lead.run.segment).rank(), lead.run.begin);
  });

  CodeScanner scanner(sorted);
  std::vector<Serial> serials;
  for (const Lead& lead : leads) {
    serials.clear();
    if (lead.is_exact()) {
      serials.resize(lead.stretches->size());
      std::ranges::transform(*lead.stretches, serials.begin(),
                             [&](std::uint32_t offset) { return lead.run.begin + (offset - lead.offset); });
    } else {
      store_.database().poll();
      scanner.open(column_.codes(lead.run.segment));
      if (!lead.stretches) {
        scanner.scan({lead.run.begin, lead.run.end}, serials);
      }
      for (const std::uint32_t stretch : lead.stretches.value_or(std::span<const std::uint32_t>())) {
        scanner.scan(lead.serials_of(stretch), serials);
      }
    }
    if (!serials.empty()) {
      consume(lead.run.segment, serials);
    }
  }
}

double Postings::share_scanned(std::span<const Code> codes) {
  const std::vector<Code> sorted = in_order(codes, column_.size());
  double objects = 0;
  double scanned = 0;
  for (std::uint32_t number = 0; number < batches().size(); ++number) {
    const Batch& batch = batches_[number];
    objects += batch.size();
    if (batch.lacks_list(sorted)) {
      scanned += batch.size();
    } else if (batch.grain != 0) {
      scanned += static_cast<double>(stretches_in(number, sorted)->size() << batch.grain);
    }
  }
  return scanned == 0 ? 0 : std::min(1.0, scanned / objects);
}

Repetition Postings::find(std::span<const Code> codes) {
  Repetition objects(column_.family());
  each(codes, [&](SegmentId segment, std::span<const Serial> serials) {
    for (const Serial serial : serials) {
      objects.append(ObjectId{column_.family(), segment, serial});
    }
  });
  return objects;
}

void each_posting(const CodedColumn& column, std::span<const Code> codes, const SerialConsumer& consume) {
  column.index().each(codes, consume);
}

double share_scanned(const CodedColumn& column, std::span<const Code> codes) {
  Amendments* amendments = column.index().amendments;
  return amendments != nullptr ? amendments->share_scanned(codes) : column.index().share_scanned(codes);
}

const std::vector<std::uint64_t>& Postings::counts() {
  if (counts_ && counts_->size() == column_.size()) {
    return *counts_;
  }
  std::vector<std::uint64_t> counts(column_.size());
  for (std::uint32_t batch = 0; batch < batches().size(); ++batch) {
    read(Content::batch_counts, batch, [&](std::string_view bytes) {
      Code code = 0;
      for (ByteReader in(bytes); !in.at_end();) {
        code += in.number();
        if (code >= counts.size()) {
          ByteReader::fail();
        }
        counts[code] += in.number();
      }
    });
    for (const Run& run : batches_[batch].runs) {
      if (!store_.shows(run.segment)) {
        column_.codes(run.segment).scan(run.begin, run.end, [&](Serial, std::span<const Code> codes) {
          for (const Code code : codes) {
            if (code >= counts.size()) {
              throw Malformed("a code is not in its dictionary");
            }
            --counts[code];
          }
        });
      }
    }
  }
  counts[0] = 0;
  return counts_.emplace(std::move(counts));
}

std::optional<std::vector<Code>> Postings::in_order_met() {
  std::vector<Code> codes;
  std::vector<bool> is_met(column_.size());
  std::uint32_t rank = 0;
  for (std::uint32_t batch = 0; batch < batches().size(); ++batch) {
    for (const Run& run : batches_[batch].runs) {
      const Work& work = store_.revision(run.segment);
      if (!store_.shows(run.segment) || work.rank() < std::exchange(rank, work.rank())) {
        return std::nullopt;
      }
    }
    read(Content::batch_firsts, batch, [&](std::string_view bytes) {
      Code code = 0;
      for (ByteReader in(bytes); !in.at_end();) {
        code += in.number();
        if (code >= is_met.size()) {
          ByteReader::fail();
        }
        if (!is_met[code]) {
          is_met[code] = true;
          codes.push_back(code);
        }
      }
    });
  }
  return codes;
}

void Postings::verify() {
  const auto holds = [&](Content content, std::uint64_t part, const std::string& expected) {
    return read(content, part, [&](std::string_view bytes) { return bytes == expected; });
  };
  std::mutex turn;
  bool sound = true;
  std::map<SegmentId, Serial> indexed;
  for (std::uint32_t batch = 0; batch < batches().size(); ++batch) {
    store_.database().poll();
    const EncodedBatch expected = plan_for(batches_[batch]).encode(turn);
    sound = sound && batches_[batch].encode() == expected.header.encode() &&
            holds(Content::batch_counts, batch, expected.counts) &&
            holds(Content::batch_firsts, batch, expected.firsts);
    for (std::size_t block = 0; block < expected.blocks.size(); ++block) {
      sound = sound && holds(Content::posting_blocks, block_part(batch, block), expected.blocks[block]);
    }
    for (const Run& run : batches_[batch].runs) {
      sound = sound && std::exchange(indexed[run.segment], run.end) == run.begin;
    }
  }
  for (const Work* work : store_.live_works()) {
    sound = sound && indexed[work->segment()] == column_.codes(work->segment()).size();
  }
  if (!sound) {
    store_.database().fail_damaged("a posting list disagrees with its column");
  }
}

} // namespace manuzio::persistence
