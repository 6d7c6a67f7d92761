#pragma once

#include <manuzio/persistence/coded_column.hpp>

#include <functional>

namespace manuzio::persistence {

/// Takes some objects of one work, in text order.
using SerialConsumer = std::function<void(SegmentId, std::span<const Serial>)>;

/// Gives what `CodedColumn::postings` does, in the same order. Scattered objects take a fifth of the memory
/// that they would as a repetition, which is most of the cost of a frequent word.
void each_posting(const CodedColumn& column, std::span<const Code> codes, const SerialConsumer& consume);

} // namespace manuzio::persistence
