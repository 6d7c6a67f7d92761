// Imports a treebank, as one work.
#include "conllu.hpp"
#include "divisions.hpp"
#include "kept_lines.hpp"
#include "opening.hpp"
#include "split_lines.hpp"

#include <encodings/fields.hpp>
#include <importers/objects.hpp>

#include <functional>
#include <utility>

namespace manuzio::conllu {
namespace {

std::optional<std::uint32_t> number_in(std::string_view digits) {
  return encodings::number_in<std::uint32_t>(digits);
}

/// The same for one or two digits, as nearly every ID and HEAD has, at a fraction of the cost. Else 0.
std::uint32_t small_number_in(std::string_view digits) {
  const auto first = static_cast<std::uint32_t>(digits.front() - '0');
  const auto last = static_cast<std::uint32_t>(digits.back() - '0');
  return digits.size() <= 2 && first < 10 && last < 10 ? (digits.size() == 2 ? 10 * first : 0) + last : 0;
}

class TreebankReader {
public:
  TreebankReader(const importers::SourceFile& file, importers::Destination& destination)
      : file_(file), destination_(destination), columns_(columns_of(file)),
        has_ids_(columns_.cell_of("ID").has_value()),
        work_(destination.begin_work(settings_of(file, destination))), divisions_(destination, work_),
        governor_(destination.schema().find_attribute(destination.schema().unit(), "governor").value()),
        row_(columns_.row_size(), "_") {
    for (std::size_t cell = 0; cell < columns_.row_size(); ++cell) {
      attributes_.push_back(destination.schema().find_attribute(governor_.owner, columns_.attribute(cell)));
    }
  }

  void read(SplitLines& lines, const importers::Importers& importers) {
    open_work(destination_, work_, importers.normalised(file_.input.path.stem().string()),
              importers.normalised(file_.name));
    lines.each(columns_.cells().size(), [this](const SplitLine& line) { read_line(line); });
    end_sentence();
    // Comments may follow the last sentence.
    work_.set_extra(kept_.in_full());
  }

private:
  void read_line(const SplitLine& line) {
    ++line_number_;
    if (line.trimmed.empty()) {
      end_sentence();
      // Comments that an empty line parts from the words still belong to the next sentence.
      kept_.add_empty_line();
    } else if (line.text.starts_with('#') && (has_ids_ || !is_row(line.text))) {
      read_comment(line.text);
    } else {
      read_token(line);
    }
  }

  bool is_row(std::string_view line) const {
    return static_cast<std::size_t>(std::ranges::count(line, '\t')) + 1 == columns_.names().size() &&
           !line.starts_with("# ");
  }

  void read_comment(std::string_view line) {
    const Comment comment(line);
    if (comment.key == columns_setting && Columns(comment.value.value_or("")).names() != columns_.names()) {
      throw error("these are not the columns with which the file began",
                  "import each part as a file of its own");
    }
    if (comment.key != columns_setting && divisions_.read(comment, line_number_)) {
      kept_.add_stored(line, comment);
    } else {
      kept_.add(line);
    }
  }

  void fill_row(const SplitLine& line) {
    const std::vector<std::size_t>& cells = columns_.cells();
    const std::size_t count = line.field_count;
    if (count != cells.size()) {
      throw error("this line has " + std::to_string(count) + " of the " + std::to_string(cells.size()) +
                      " columns of CoNLL-U",
                  count < cells.size() ? "columns are parted by tabs, and `_` stands for one that is empty"
                                       : "a first line `# global.columns = ID FORM …` names other columns");
    }
    if (line.has_empty_field) {
      throw error("this line has an empty column", "`_` stands for no value");
    }
    for (std::size_t column = 0, begin = 0; column < count; begin = line.field_ends[column++] + 1) {
      row_[cells[column]] = {line.trimmed.data() + begin, line.field_ends[column] - begin};
    }
  }

  void read_token(const SplitLine& line) {
    fill_row(line);
    if (!has_ids_ || small_number_in(row_[id]) == words_ + 1) {
      read_word();
    } else {
      read_other_token(line.trimmed);
    }
  }

  /// One whose ID is not plainly that of the next word.
  void read_other_token(std::string_view line) {
    const std::size_t link = row_[id].find_first_of("-.");
    const auto first = number_in(row_[id].substr(0, link));
    const auto last = link == std::string_view::npos ? first : number_in(row_[id].substr(link + 1));
    if (!first || !last) {
      throw error(code(row_[id]) + " is no ID",
                  "an ID is a number, a range such as `3-4`, or an empty node such as `3.1`");
    }
    if (link != std::string_view::npos && row_[id][link] == '.') {
      kept_.add(line);
      return;
    }
    if (*first != words_ + 1) {
      throw error("the ID " + code(row_[id]) + " is out of order: word " + std::to_string(words_ + 1) +
                      " comes next",
                  *first == 1 ? "an empty line must end each sentence" : "");
    }
    if (link == std::string_view::npos) {
      read_word();
      return;
    }
    if (*last < *first || token_end_ > words_) {
      throw error("the range " + code(row_[id]) + " is empty, or overlaps the one before");
    }
    write_token(*last);
    kept_.add(line);
  }

  /// Writes the surface text of a token, as the first of its words.
  void write_token(std::uint32_t last_word) {
    if (!divisions_.is_in_sentence()) {
      work_.append(work_.unit_count() == 0 ? "" : "\n");
      divisions_.begin_sentence();
      first_word_ = work_.unit(work_.unit_count());
    } else if (space_follows_) {
      work_.append(" ");
    }
    if (has_entry(row_[misc], "NewPar=Yes")) {
      divisions_.begin_paragraph();
    }
    work_.add_unit(row_[form]);
    token_end_ = last_word;
    space_follows_ = !has_entry(row_[misc], no_space_after);
  }

  void read_word() {
    if (token_end_ <= words_) {
      write_token(words_ + 1);
    } else if (work_.unit_count() == first_word_.serial + words_) {
      work_.add_sharing_unit();
    }
    const persistence::ObjectId word = word_numbered(++words_);
    for (std::size_t cell = 0; cell < row_.size(); ++cell) {
      if (attributes_[cell] && (row_[cell] != "_" || cell == form) && cell != feats && cell != misc) {
        work_.set_text(word, *attributes_[cell], row_[cell]);
      }
    }
    for (std::size_t column = 0; row_.size() > standard_columns && column < columns_.cells().size();
         ++column) {
      if (const std::size_t cell = columns_.cells()[column]; cell >= standard_columns && row_[cell] != "_") {
        set_attr(word, columns_.names()[column], row_[cell]);
      }
    }
    // A feature wins over an entry of MISC with its name.
    read_entries(word, misc);
    read_entries(word, feats);
    const bool is_parsed = row_[head] != "_";
    if (const std::uint32_t governor = is_parsed ? governor_number() : 0; governor != 0) {
      work_.set(word, governor_, {word_numbered(governor)});
      furthest_head_ = std::max(furthest_head_, {governor, line_number_});
    }
    kept_.add_word(is_parsed, row_[deps]);
  }

  std::uint32_t governor_number() const {
    if (const std::uint32_t small = small_number_in(row_[head]); small != 0) {
      return small;
    }
    const auto number = number_in(row_[head]);
    return number ? *number : throw error("the HEAD " + code(row_[head]) + " is no number");
  }

  persistence::ObjectId word_numbered(std::uint32_t number) const {
    return {first_word_.family, first_word_.segment, first_word_.serial + number - 1};
  }

  void read_entries(persistence::ObjectId word, Column cell) {
    if (row_[cell] != "_") {
      const auto set_each = [&] { return set_entries(word, row_[cell]); };
      work_.set_compound(word, attributes_[cell].value(), row_[cell], std::ref(set_each));
    }
  }

  /// False if some were left out, with a warning.
  bool set_entries(persistence::ObjectId word, std::string_view cell) {
    bool has_all = true;
    encodings::each_field(cell, '|', [&](std::string_view entry) {
      if (const std::size_t equals = entry.find('='); equals != std::string_view::npos && equals != 0) {
        has_all &= set_attr(word, entry.substr(0, equals), entry.substr(equals + 1));
      }
    });
    return has_all;
  }

  bool set_attr(persistence::ObjectId word, std::string_view name, std::string_view value) {
    const auto attribute = source_attribute(destination_, word.family, name, line_number_);
    if (attribute) {
      work_.set_text(word, *attribute, value);
    }
    return attribute.has_value();
  }

  void end_sentence() {
    if (!divisions_.is_in_sentence()) {
      return;
    }
    if (token_end_ > words_) {
      throw error("the sentence ends before word " + std::to_string(token_end_) + ", which a range includes");
    }
    if (const auto [governor, line] = std::exchange(furthest_head_, {}); governor > words_) {
      throw encodings::file_error(file_.input, line,
                                  "the HEAD is " + std::to_string(governor) +
                                      ", but the last word of the sentence is " + std::to_string(words_));
    }
    divisions_.end_sentence(kept_.take());
    words_ = token_end_ = 0;
  }

  Error error(std::string message, std::string help = {}) const {
    return encodings::file_error(file_.input, line_number_, std::move(message), std::move(help));
  }

  const importers::SourceFile& file_;
  importers::Destination& destination_;
  Columns columns_;
  bool has_ids_;
  persistence::WorkWriter& work_;
  Divisions divisions_;
  persistence::AttributeId governor_;
  /// These two are by cell.
  std::vector<std::optional<persistence::AttributeId>> attributes_;
  std::vector<std::string_view> row_;
  std::size_t line_number_ = 0;

  // These last for one sentence.
  KeptLines kept_;
  persistence::ObjectId first_word_;
  std::uint32_t words_ = 0;
  /// The ID of the last word of the token whose text was written last.
  std::uint32_t token_end_ = 0;
  bool space_follows_ = false;
  /// The highest HEAD, and its line.
  std::pair<std::uint32_t, std::size_t> furthest_head_;
};

} // namespace

importers::ImportFormat import_format(const encodings::Encodings& encodings,
                                      importers::Importers& importers) {
  return {
      .name = "conllu",
      .recognises = looks_like_conllu,
      .schema =
          [&](const importers::SourceFile& file) {
            return with_columns(importers.schema_in(importers::shipped_format_file("conllu.mz")),
                                columns_of(file));
          },
      .read =
          [&](const importers::SourceFile& file, importers::Destination& destination) {
            TreebankReader reader(file, destination);
            SplitLines lines(file.input, encodings, importers);
            reader.read(lines, importers);
            destination.end_work();
          },
  };
}

} // namespace manuzio::conllu
