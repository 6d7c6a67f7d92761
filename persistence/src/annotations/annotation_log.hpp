// The rows of the log, as the rest of the library reads and appends them.
#pragma once

#include "name_table.hpp"
#include "revision_maps.hpp"
#include "store.hpp"

#include <manuzio/persistence/annotation.hpp>

namespace manuzio::persistence {

/// The table of annotations. Whatever is read from it has been checked, and has followed its text. The rows
/// of undone changes are passed over.
class AnnotationLog final : public StorePart {
public:
  struct Row {
    std::int64_t id = 0;
    std::int64_t layer = 0;
    std::int64_t user = 0;
    std::int64_t time = 0;
    AttributeId attribute;
    Target target;
    std::string_view value;         ///< Encoded. It lasts for the visit alone.
    bool has_moved = false;         ///< Whether its target is of a later revision than it was written for.
    std::string_view written_value; ///< Before its objects followed their text.
  };
  using Visitor = std::function<void(const Row&)>;

  explicit AnnotationLog(Store& store);

  void append(const Annotation& annotation);
  Annotation annotation(const Row& row);

  /// The number of the newest row, or 0.
  std::int64_t last();
  bool mentions(AttributeId attribute);

  // The rows of any one target come oldest first.
  void read_after(std::int64_t row, const Visitor& visit);
  /// The rows that were written in one segment. Those of the collection and of repetitions are in segment 0.
  void read(AttributeId attribute, SegmentId segment, const Visitor& visit);
  /// The rows whose target is this one, in whatever revision they were written.
  void read_history(AttributeId attribute, const Target& target, const Visitor& visit);
  void read_row(std::int64_t row, const Visitor& visit);
  /// The rows that name an object of one revision as they were written, in no order. It needs format
  /// version 2.
  void read_naming(SegmentId segment, const Visitor& visit);

  /// Undone rows too, which may be of attributes that are gone: `schema` is that under which they were
  /// written.
  void read_as_written(RowRange rows, const Schema& schema, const Visitor& visit);

  /// The segments for which some rows, undone or not, were written.
  std::map<AttributeId, std::set<SegmentId>> segments_written(RowRange rows);

  /// 0 for a layer that has no annotation.
  std::int64_t find_layer(std::string_view name);
  const std::string& layer_name(std::int64_t id) { return layers_.name(id); }
  RevisionMaps& revision_maps();
  void verify();

  /// Changes when rows may have been added, and whenever `era` does.
  std::uint64_t stamp() const { return stamp_; }
  void expect_rows() override { ++stamp_; }

  /// Changes when rows may have been undone, or have followed their text elsewhere.
  std::uint64_t era() const { return era_; }
  void begin_era();
  void notice_retirement(SegmentId /*segment*/) override { begin_era(); }
  void forget() override;
  std::optional<std::string> summarise(const ChangeRecord& change) override;

private:
  /// For each target, as it is encoded, the rows that came to it from other revisions.
  using MovedRows = std::multimap<std::string, std::int64_t>;

  RowTally read_rows(Statement statement, const Visitor& visit, const Schema* as_written = nullptr);
  const MovedRows& moved_rows(AttributeId attribute, SegmentId segment);
  [[noreturn]] void fail_missing() const;

  Store& store_;
  Database& database_;
  NameTable layers_;
  NameTable users_;
  std::optional<RevisionMaps> maps_;
  std::map<std::pair<AttributeId, SegmentId>, MovedRows> moved_;
  std::uint64_t stamp_ = 1;
  std::uint64_t era_ = 1;
};

inline AnnotationLog& annotation_log(const Repository& repository) {
  return repository.store().part<AnnotationLog>();
}

} // namespace manuzio::persistence
