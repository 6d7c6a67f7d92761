// Annotations point forwards and across works, so they are read in passes of their own, once the works are
// in.

#include "tei_stand_off.hpp"

#include "span_store.hpp"
#include "text/unicode.hpp"

namespace manuzio::importers {
namespace {

using persistence::SegmentId;

bool is_layer(const xml::Tag& tag) {
  return tag.name == "spanGrp" && value_or_empty(tag, "type") == "layer";
}

/// Hands on each element when it ends, with the one around it, and its own text if annotations need that.
class ElementVisitor final : public xml::Handler {
public:
  using Visit = std::function<void(const xml::Tag& outer, const xml::Tag& tag, const std::string& text)>;

  explicit ElementVisitor(Visit visit) : visit_(std::move(visit)) {}

  void start(const xml::Tag& tag) override {
    const bool keeps_text = tag.name == "span" || tag.name == "interp" || tag.name == "desc";
    open_.push_back({tag, keeps_text});
  }

  void text(std::string_view characters, std::size_t /*line*/) override {
    open_.back().text += open_.back().keeps_text ? characters : "";
  }

  void end() override {
    visit_(open_[open_.size() - 2].tag, open_.back().tag, open_.back().text);
    open_.pop_back();
  }

private:
  struct Open {
    xml::Tag tag;
    bool keeps_text = false;
    std::string text;
  };

  Visit visit_;
  std::vector<Open> open_{1};
};

class StandOffReader {
public:
  StandOffReader(const SourceFile& file, const xml::Xml& reader, Destination& destination,
                 std::span<const SegmentId> works)
      : input_(file.input), reader_(reader), destination_(destination), objects_(destination, works),
        spans_(destination.repository(), objects_) {
    input_.folder = file.folder;
    input_.warn = [](const std::string& /*given by the first pass*/) {};
  }

  void read() {
    ElementVisitor declarations(std::bind_front(&StandOffReader::note, this));
    reader_.read(input_, declarations);
    if (has_layers_) {
      ElementVisitor spans(std::bind_front(&StandOffReader::store, this));
      reader_.read(input_, spans);
    }
  }

private:
  void note(const xml::Tag& outer, const xml::Tag& tag, const std::string& text) {
    has_layers_ = has_layers_ || is_layer(tag);
    if (tag.name == "milestone") {
      objects_.note_milestone(tag);
    } else if (tag.name == "desc" && outer.name == "interp") {
      tags_.push_back(nfc(text));
    } else if (tag.name == "interp") {
      const bool is_plural = value_or_empty(tag, "rend") == "plural";
      const std::string type(trimmed(text));
      spans_.declare(value_or_empty(tag, "xml:id"),
                     {value_or_empty(tag, "type"),
                      {value_or_empty(tag, "n"), type, is_plural,
                       type == "String" ? tags_ : std::vector<std::string>()}});
      tags_.clear();
    }
  }

  void store(const xml::Tag& outer, const xml::Tag& tag, const std::string& text) try {
    if (tag.name == "span" && is_layer(outer)) {
      spans_.add(tag, value_or_empty(outer, "n"), nfc(text));
    }
  } catch (const UnfitAnnotation& reason) {
    destination_.warn(tag.line, std::string("an annotation is left out, as ") + reason.what());
  } catch (const persistence::Error& fault) {
    throw encodings::file_error(input_, tag.line, fault.what());
  }

  encodings::Input input_;
  const xml::Xml& reader_;
  Destination& destination_;
  PointedObjects objects_;
  SpanStore spans_;
  std::vector<std::string> tags_;
  bool has_layers_ = false;
};

bool is_an_export(const SourceFile& file) {
  return file.opening.find("Exported by Manuzio.") != std::string::npos ||
         file.opening.find(R"(<spanGrp type="layer")") != std::string::npos;
}

std::vector<SegmentId> segments_after(const persistence::Repository& repository, SegmentId last) {
  std::vector<SegmentId> segments;
  for (const persistence::Work* work : repository.works()) {
    if (work->segment() > last) {
      segments.push_back(work->segment());
    }
  }
  return segments;
}

} // namespace

ImportFormat with_stand_off(ImportFormat tei, const xml::Xml& reader) {
  tei.read = [read_works = std::move(tei.read), &reader](const SourceFile& file, Destination& destination) {
    if (!is_an_export(file)) {
      return read_works(file, destination);
    }
    const std::vector<SegmentId> earlier = segments_after(destination.repository(), 0);
    read_works(file, destination);
    const std::vector<SegmentId> works =
        segments_after(destination.repository(), earlier.empty() ? 0 : std::ranges::max(earlier));
    StandOffReader(file, reader, destination, works).read();
  };
  return tei;
}

} // namespace manuzio::importers
