// An annotated attribute as one layer sees it, in the shape of an imported one.
#pragma once

#include "amendments.hpp"
#include "layer_columns.hpp"

namespace manuzio::persistence {

/// A `CodedColumn` of a layer's entries over those of `main`, and those over the imported codes. An imported
/// value keeps its code, and the values that only annotations have come after them.
class SeenColumn final : public Amendments {
public:
  SeenColumn(Store& store, LayerColumns& columns);

  /// Brings the column up to date first.
  const CodedColumn& column(SeenLayers layers);

  Code size() const override { return imported_size_ + added_.size(); }
  std::string_view encoded(Code code) override;
  std::optional<Code> find(std::string_view encoded) override;

  const NumberColumn& codes(SegmentId segment) override;
  const std::vector<std::uint64_t>& counts() override;
  std::optional<std::vector<Code>> in_order_met() override;
  void each(std::span<const Code> codes, const SerialConsumer& consume) override;
  double share_scanned(std::span<const Code> codes) override;

private:
  const CodedColumn& imported() const;
  void translate_values();
  std::vector<char> entries_in_use() const;
  std::vector<Code> imported_among(std::span<const Code> codes) const;
  bool is_annotated(SegmentId segment) const;
  ChunkDecoder decoder(SegmentId segment, std::uint32_t part) const;
  void add_shifts(LayerId layer, std::vector<std::uint64_t>& counts) const;
  void count_objects(const Work& work, Serial first, std::vector<std::uint64_t>& counts);
  std::vector<Serial> search(const Work& work, const std::vector<char>& wanted,
                             std::span<const Serial> listed, bool is_only_imported);

  Store& store_;
  AnnotationLog& log_;
  LayerColumns& columns_;
  SeenLayers layers_;
  CodedColumn column_;

  // These hold while the era and the size of the imported dictionary do.
  std::uint64_t era_ = 0;
  Code imported_size_ = 0;
  ValueSet added_;
  std::vector<Code> codes_of_entries_;

  // These hold while the log's stamp and the store's generation do.
  std::pair<std::uint64_t, std::uint64_t> codes_as_of_;
  ChunkCache cache_;
  std::map<SegmentId, NumberColumn> codes_;
  std::optional<std::vector<std::uint64_t>> counts_;
};

} // namespace manuzio::persistence
