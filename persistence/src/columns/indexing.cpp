#include "indexing.hpp"

#include "declarations.hpp"
#include "postings.hpp"
#include "store.hpp"

namespace manuzio::persistence {
namespace {

std::vector<CodedColumn*> coded_columns(Store& store) {
  const Schema& schema = store.schema();
  std::vector<CodedColumn*> columns{&store.coded_column(schema.unit(), ObjectTable::form)};
  for (const AttributeId attribute : attribute_ids(schema)) {
    if (schema.is_coded(attribute)) {
      columns.push_back(&store.coded_column(schema.family(attribute.owner), attribute));
    }
  }
  return columns;
}

struct NewBatch {
  Postings& postings;
  BatchPlan plan;
  EncodedBatch encoded;
};

// These jobs read the repository, so they run with no others, and whoever uses it holds the turn.
// No pack is held before or after them, so what they happen to read does not change the order of the rows.
void write_batches(Store& store, std::vector<NewBatch>& batches) {
  constexpr std::size_t usual_bytes_an_object = 2;
  JobQueue& jobs = store.blobs().jobs();
  store.blobs().flush();
  std::mutex turn;
  try {
    for (NewBatch& batch : batches) {
      jobs.add({.bytes = usual_bytes_an_object * batch.plan.header.size(),
                .compute = [&] { batch.encoded = batch.plan.encode(turn); },
                .finish =
                    [&] {
                      const std::scoped_lock lock(turn);
                      store.database().poll();
                      batch.postings.append(std::move(batch.encoded));
                    }});
    }
    store.blobs().flush();
  } catch (...) {
    jobs.drop_all();
    throw;
  }
}

} // namespace

void index_works(Store& store, std::span<const SegmentId> segments) {
  std::vector<NewBatch> batches;
  for (const CodedColumn* column : coded_columns(store)) {
    store.database().poll();
    for (BatchPlan& plan : column->index().plan(segments)) {
      batches.push_back({column->index(), std::move(plan)});
    }
  }
  write_batches(store, batches);
  store.close_tables(segments);
}

void index_afresh(Store& store, std::span<const SegmentId> segments) {
  for (const CodedColumn* column : coded_columns(store)) {
    column->index().clear();
  }
  for (std::size_t first = 0; first < segments.size(); first += most_open_works) {
    index_works(store, segments.subspan(first, std::min(most_open_works, segments.size() - first)));
  }
}

} // namespace manuzio::persistence
