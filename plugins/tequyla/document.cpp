#include "document.hpp"

#include <manuzio/error.hpp>
#include <unicode/bytestream.h>
#include <unicode/normalizer2.h>

#include <algorithm>
#include <set>

namespace manuzio::tequyla {
namespace {

void append_composed(std::string& output, const std::string& text) {
  if (std::ranges::all_of(text, [](char byte) { return static_cast<unsigned char>(byte) < 0x80; })) {
    output += text;
    return;
  }
  UErrorCode status = U_ZERO_ERROR;
  icu::StringByteSink<std::string> sink(&output);
  if (const icu::Normalizer2* composer = icu::Normalizer2::getNFCInstance(status)) {
    composer->normalizeUTF8(0, text, sink, nullptr, status);
  }
  if (U_FAILURE(status) != 0) {
    throw Error(ErrorKind::runtime, std::string("ICU cannot normalise text: ") + u_errorName(status));
  }
}

/// The declarations, made around an element, of the prefixes that are used in it.
std::vector<xml::Attribute> inherited_prefixes(const Document& document, Index element) {
  std::set<std::string> wanted;
  const auto want = [&](const std::string& name) {
    if (const std::size_t colon = name.find(':'); colon != std::string::npos && !name.starts_with("xml")) {
      wanted.insert("xmlns:" + name.substr(0, colon));
    }
  };
  for (Index i = element; i < document.elements[element].end; ++i) {
    want(document.elements[i].tag.name);
    for (const xml::Attribute& attribute : document.elements[i].tag.attributes) {
      want(attribute.name);
    }
  }
  std::vector<xml::Attribute> inherited;
  for (Index i = element; i != no_index && !wanted.empty(); i = document.elements[i].parent) {
    for (const xml::Attribute& attribute : document.elements[i].tag.attributes) {
      if (wanted.erase(attribute.name) > 0 && i != element) {
        inherited.push_back(attribute);
      }
    }
  }
  return inherited;
}

} // namespace

std::size_t Document::line_at(Index offset) const {
  const auto next = std::ranges::upper_bound(lines, offset, {}, &std::pair<Index, Index>::first);
  return next == lines.begin() ? 0 : std::prev(next)->second;
}

void Document::replay(Index element, xml::Handler& handler) const {
  Index offset = elements[element].text.begin;
  const auto give_text_until = [&](Index end) {
    if (offset < end) {
      handler.text(characters({std::exchange(offset, end), end}), 0);
    }
  };
  const Index outside = elements[element].parent;
  Index open = outside;
  for (Index next = element; next < elements[element].end || open != outside;) {
    if (open != outside && next == elements[open].end) {
      give_text_until(elements[open].text.end);
      if (!elements[open].tag.name.empty()) {
        handler.end();
      }
      open = elements[open].parent;
    } else {
      open = next++;
      give_text_until(elements[open].text.begin);
      if (!elements[open].tag.name.empty()) {
        handler.start(elements[open].tag);
      }
    }
  }
}

DocumentBuilder::DocumentBuilder(const Machine& machine, std::string file)
    : machine_(machine), document_(std::make_shared<Document>()) {
  document_->file = std::move(file);
  grow(sizeof(Document));
}

void DocumentBuilder::start(const xml::Tag& tag) {
  end_text();
  std::size_t bytes = sizeof(Element) + tag.name.size();
  for (const xml::Attribute& attribute : tag.attributes) {
    bytes += sizeof(attribute) + attribute.name.size() + attribute.value.size();
  }
  grow(bytes);
  const auto index = static_cast<Index>(document_->elements.size());
  document_->elements.push_back({.tag = tag,
                                 .parent = std::exchange(open_, index),
                                 .text = {static_cast<Index>(document_->text.size())}});
}

void DocumentBuilder::text(std::string_view characters, std::size_t line) {
  // A comment can take up lines between two pieces.
  if (line != next_line_) {
    end_text();
  }
  if (pending_.empty()) {
    pending_line_ = line;
  }
  grow(characters.size());
  pending_ += characters;
  next_line_ = line == 0 ? 0 : line + static_cast<std::size_t>(std::ranges::count(characters, '\n'));
}

void DocumentBuilder::end() {
  end_text();
  Element& element = document_->elements[open_];
  element.end = static_cast<Index>(document_->elements.size());
  element.text.end = static_cast<Index>(document_->text.size());
  open_ = element.parent;
}

void DocumentBuilder::copy(const Document& source, Index element) {
  const auto first = static_cast<Index>(document_->elements.size());
  source.replay(element, *this);
  std::ranges::move(inherited_prefixes(source, element),
                    std::back_inserter(document_->elements[first].tag.attributes));
  auto point =
      std::ranges::lower_bound(source.match_points, element, {}, &std::pair<Index, MatchPoint>::first);
  for (; point != source.match_points.end() && point->first < source.elements[element].end; ++point) {
    document_->match_points.emplace_back(point->first - element + first, point->second);
  }
}

void DocumentBuilder::mark(MatchPoint point) {
  document_->match_points.emplace_back(open_, std::move(point));
}

void DocumentBuilder::end_text() {
  if (pending_.empty()) {
    return;
  }
  std::string& text = document_->text;
  std::size_t offset = text.size();
  append_composed(text, pending_);
  pending_.clear();
  auto& lines = document_->lines;
  for (std::size_t line = pending_line_; line != 0 && offset < text.size(); ++line) {
    if (lines.empty() || lines.back().second != line) {
      grow(sizeof(lines.back()));
      lines.emplace_back(offset, line);
    }
    offset = std::min(text.find('\n', offset), text.size()) + 1;
  }
}

void DocumentBuilder::grow(std::size_t bytes) {
  machine_.poll();
  if (std::max(document_->text.size() + pending_.size() + bytes, document_->elements.size()) >=
      Document::largest) {
    throw Error(ErrorKind::limit, "a document or a result has more than 2 GiB of text, or as many elements");
  }
  // Vectors and strings grow by doubling.
  document_->allowance.add(2 * bytes);
}

} // namespace manuzio::tequyla
