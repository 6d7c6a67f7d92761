// Exports the sentences of any repository. What came from a treebank, and was not corrected, is as it was.
#include "conllu.hpp"
#include "kept_lines.hpp"
#include "sentence.hpp"

#include <encodings/fields.hpp>
#include <exporters/punctuation.hpp>
#include <manuzio/persistence/source_attributes.hpp>

#include <ostream>

namespace manuzio::conllu {
namespace {

using persistence::ObjectId;

std::string columns_named_by(const persistence::Work& work) {
  return work.settings()[std::string(columns_setting)];
}

/// The columns of the first work, and any that a later one adds.
Columns columns_of(const persistence::Repository& repository) {
  Columns columns(repository.works().empty() ? "" : columns_named_by(*repository.works().front()));
  for (const persistence::Work* work : repository.works()) {
    columns.add(Columns(columns_named_by(*work)));
  }
  return columns;
}

/// A MISC cell that says of the spacing what `spacing` does.
std::string with_spacing(std::string_view cell, std::string_view spacing) {
  std::string entries;
  for (const std::string_view entry : encodings::items_of(cell, "|")) {
    if (entry != "_" && entry != no_space_after) {
      entries.append(entries.empty() ? "" : "|").append(entry);
    }
  }
  return entries.empty()  ? std::string(spacing)
         : spacing == "_" ? entries
                          : entries + "|" + std::string(spacing);
}

/// Where the words of a multiword token spelt it, as `do` and `n't` spell `don't`, they still do.
void respell_tokens(const Sentence& imported, Sentence& corrected) {
  for (std::size_t token = 0; token < imported.size(); ++token) {
    std::string before;
    std::string after;
    for (std::size_t line = token + 1, left = imported[token].words_in_range();
         left > 0 && line < imported.size(); ++line) {
      if (imported[line].word) {
        before += imported[line].cells[form];
        after += corrected[line].cells[form];
        --left;
      }
    }
    if (before != after && before == imported[token].cells[form]) {
      corrected[token].cells[form] = after;
    }
  }
}

class TreebankWriter {
public:
  TreebankWriter(const persistence::Repository& repository, const persistence::Layer& layer,
                 std::ostream& out)
      : repository_(repository), schema_(repository.schema()), layer_(layer), out_(out),
        columns_(columns_of(repository)) {
    for (std::size_t cell = 0; cell < columns_.row_size(); ++cell) {
      attributes_.push_back(schema_.find_attribute(schema_.unit(), columns_.attribute(cell)));
    }
  }

  void write() {
    const auto type = schema_.find_type("SENTENCE");
    if (!type || schema_.is_a(*type, schema_.unit())) {
      throw Error(ErrorKind::database, Place{.file = repository_.path().string()},
                  "CoNLL-U is a list of sentences, and this repository has no type SENTENCE");
    }
    const persistence::Repetition sentences = all(repository_, schema_.family(*type));
    std::size_t end = 0;
    for (const persistence::Work* work : repository_.works()) {
      const std::size_t begin = end;
      while (end < sentences.size() && sentences[end].segment == work->segment()) {
        ++end;
      }
      write_work(*work, sentences.slice(begin, end));
    }
  }

private:
  void write_work(const persistence::Work& work, const persistence::Repetition& sentences) {
    const bool is_treebank = work.settings()["format"] == "conllu";
    work_columns_ = Columns(columns_named_by(work));
    keeps_header_ = work.rank() == 0 && work_columns_.names() == columns_.names();
    if (work.rank() == 0 && !keeps_header_) {
      out_ << "# " << columns_setting << " =";
      for (const std::string& name : columns_.names()) {
        out_ << ' ' << name;
      }
      out_ << '\n';
    }
    for (const ObjectId sentence : sentences) {
      const std::string kept = is_treebank ? work.table(sentence.family).extra(sentence.serial) : "";
      write_sentence(kept.empty() ? made_from_text(sentence) : restored(sentence, kept));
    }
    out_ << (is_treebank ? work.extra() : "");
  }

  Sentence made_from_text(ObjectId sentence) const {
    Sentence lines = tokenised(repository_, sentence, columns_.row_size());
    const Sentence bare = lines;
    fill_words(lines);
    for (std::size_t index = 0; index < lines.size(); ++index) {
      lines[index].cells[misc] = with_spacing(lines[index].cells[misc], bare[index].cells[misc]);
    }
    const std::string name = exporters::string_attribute(repository_, layer_, sentence, "id")
                                 .value_or(std::to_string(rank(repository_, sentence.family, sentence) + 1));
    lines.insert(lines.begin(), {{.comment = "# sent_id = " + exporters::on_one_line(name)},
                                 {.comment = "# text = " + spelling_of(lines)}});
    return lines;
  }

  Sentence restored(ObjectId sentence, std::string_view kept) const {
    const Sentence imported = parse_kept(sentence, kept);
    Sentence lines = imported;
    fill_words(lines);
    respell_tokens(imported, lines);
    if (const std::string text = spelling_of(lines); text != spelling_of(imported)) {
      for (Line& line : lines) {
        if (line.comment.starts_with('#') && Comment(line.comment).key == "text") {
          line.comment = "# text = " + text;
        }
      }
    }
    return lines;
  }

  /// The words have the cells that were kept, and the FORM and MISC that were imported.
  Sentence parse_kept(ObjectId sentence, std::string_view kept) const {
    const persistence::Repetition words = units(repository_, sentence);
    Sentence lines;
    std::size_t next = 0;
    kept.remove_suffix(kept.ends_with('\n') ? 1 : 0);
    encodings::each_field(kept, '\n', [&](std::string_view line) {
      if (line.empty() || line.starts_with('#')) {
        if (line.empty() || keeps_header_ || Comment(line).key != columns_setting) {
          lines.push_back({.comment = std::string(line)});
        }
      } else if (line.starts_with(stored_comment)) {
        lines.push_back({.comment = comment_line(line.substr(1), stored_value(sentence, line.substr(1)))});
      } else if ((line.starts_with(parsed_word) || line.starts_with(unparsed_word)) && next < words.size()) {
        lines.push_back(kept_word(words[next], line));
        lines.back().cells[id] = std::to_string(++next);
      } else {
        lines.push_back(kept_token(line));
      }
    });
    return lines;
  }

  std::string stored_value(ObjectId sentence, std::string_view key) const {
    const auto [coded, uncoded] = find_source_attribute(schema_, sentence.family, key);
    for (const auto& attribute : {uncoded, coded}) {
      const persistence::Datum value =
          attribute ? repository_.attribute(sentence, *attribute) : persistence::Datum();
      if (const auto* text = value.as<std::string>()) {
        return *text;
      }
    }
    return {};
  }

  Line kept_word(ObjectId word, std::string_view kept) const {
    Line line{.cells = std::vector<std::string>(columns_.row_size(), "_"), .word = word};
    line.cells[head] = kept.front() == parsed_word ? "0" : "_";
    line.cells[deps] = kept.substr(1);
    for (const Column cell : {form, misc}) {
      const persistence::Datum value =
          attributes_[cell] ? repository_.attribute(word, *attributes_[cell]) : persistence::Datum();
      line.cells[cell] = value.as<std::string>() != nullptr ? *value.as<std::string>() : "_";
    }
    return line;
  }

  /// A multiword token or an empty node.
  Line kept_token(std::string_view kept) const {
    Line line{.cells = std::vector<std::string>(columns_.row_size(), "_")};
    const std::vector<std::string_view> cells = encodings::fields_of(kept, '\t');
    for (std::size_t index = 0; index < std::min(cells.size(), work_columns_.names().size()); ++index) {
      line.cells[columns_.cell_of(work_columns_.names()[index]).value()] = cells[index];
    }
    return line;
  }

  /// Puts what the layer says of each word in its cells.
  void fill_words(Sentence& lines) const {
    std::map<ObjectId, std::string> numbers;
    for (const Line& line : lines) {
      if (line.word) {
        numbers[*line.word] = line.cells[id];
      }
    }
    const auto governor = schema_.find_attribute(schema_.unit(), "governor");
    for (Line& line : lines) {
      if (!line.word) {
        continue;
      }
      for (std::size_t cell = 0; cell < line.cells.size(); ++cell) {
        fill_cell(line, cell);
      }
      const persistence::Datum value =
          governor ? layer_.attribute(*line.word, *governor) : persistence::Datum();
      if (const auto* object = value.as<ObjectId>()) {
        line.cells[head] = numbers.contains(*object) ? numbers[*object] : "_";
      }
    }
  }

  void fill_cell(Line& line, std::size_t cell) const {
    if (columns_.attribute(cell).empty()) {
      return;
    }
    std::string value = attribute(*line.word, columns_.attribute(cell));
    if (value.empty() && cell == xpos) {
      value = attribute(*line.word, "pos");
    }
    // What is withdrawn is written as `_`, but every word has a form, and an older import only kept DEPS.
    if (!value.empty() || (cell != form && cell != deps)) {
      line.cells[cell] = value.empty() ? "_" : value;
    }
  }

  std::string attribute(ObjectId word, std::string_view name) const {
    std::string value = exporters::string_attribute(repository_, layer_, word, name).value_or("");
    std::ranges::replace_if(
        value, [](char byte) { return byte == '\t' || byte == '\n' || byte == '\r'; }, ' ');
    return value;
  }

  void write_sentence(const Sentence& lines) {
    for (const Line& line : lines) {
      out_ << line.comment;
      for (std::size_t index = 0; index < columns_.cells().size() && !line.cells.empty(); ++index) {
        out_ << (index == 0 ? "" : "\t") << line.cells[columns_.cells()[index]];
      }
      out_ << '\n';
    }
    out_ << '\n';
  }

  const persistence::Repository& repository_;
  const persistence::Schema& schema_;
  const persistence::Layer& layer_;
  std::ostream& out_;
  Columns columns_;
  /// By cell.
  std::vector<std::optional<persistence::AttributeId>> attributes_;

  // These last for one work.
  Columns work_columns_;
  /// Whether its own `# global.columns` is that of the export.
  bool keeps_header_ = false;
};

} // namespace

exporters::ExportFormat export_format() {
  return {"conllu", [](const persistence::Repository& repository, const persistence::Layer& layer,
                       std::ostream& out) { TreebankWriter(repository, layer, out).write(); }};
}

} // namespace manuzio::conllu
