#include "report.hpp"

#include <counts.hpp>

#include <unistd.h>

#include <algorithm>
#include <array>
#include <iomanip>
#include <iostream>
#include <utility>

namespace manuzio::importers {
namespace {

constexpr std::string_view erase_line = "\r\x1B[K";

void draw_progress(double share, const std::filesystem::path& file) {
  // The terminal is told not to wrap, as a line that wrapped could not be erased.
  std::cerr << erase_line << "\x1B[?7l" << std::setw(3) << static_cast<int>(share * 100) << "%  "
            << file.filename().string() << "\x1B[?7h" << std::flush;
}

void print_count(std::ostream& out, std::uint64_t number, const std::string& what) {
  constexpr int width = 13;
  out << std::setw(width) << with_commas(number) << "  " << what << '\n';
}

std::string with_remedy(const std::string& text, const std::string& remedy) {
  return remedy.empty() ? text : text + "; " + remedy;
}

std::string in_one_line(const BadFile& file) {
  const Place& place = file.error.place;
  const std::string where = place.file + (place.line == 0 ? "" : ":" + std::to_string(place.line));
  const bool is_elsewhere = place.file != file.path.string();
  return (is_elsewhere ? file.path.string() + ": " : "") + (place.file.empty() ? "" : where + ": ") +
         with_remedy(file.error.message, file.error.help);
}

} // namespace

std::string first_few(const std::vector<std::string>& items, std::size_t most) {
  std::string text;
  for (std::size_t i = 0; i < std::min(items.size(), most); ++i) {
    text += (i == 0 ? "" : ", ") + items[i];
  }
  return items.size() > most ? text + " and " + with_commas(items.size() - most) + " more" : text;
}

void Warnings::add(const std::filesystem::path& file, std::size_t line, const std::string& message) {
  add({message, {file.string(), line}}, 1);
}

void Warnings::add(const Warnings& others) {
  for (const auto& [warning, count] : others.causes_) {
    add(warning, count);
  }
}

void Warnings::add(const Warning& warning, std::size_t count) {
  const auto [position, is_new] = positions_.try_emplace(warning.message, causes_.size());
  if (is_new) {
    causes_.emplace_back(warning, 0);
  }
  causes_[position->second].second += count;
}

std::vector<Warning> Warnings::summary() const {
  std::vector<Warning> warnings;
  for (const auto& [warning, count] : causes_) {
    warnings.push_back(warning);
    warnings.back().message += count == 1 ? "" : " (the first of " + counted(count, "place") + ")";
  }
  return warnings;
}

void Remarks::add(const Remarks& others) {
  for (const auto& [tally, number] : others.tallies) {
    tallies[tally] += number;
  }
  warnings.add(others.warnings);
}

Error refusal_of(const std::vector<BadFile>& files, bool has_others) {
  const std::string remedy = "`--skip-bad` stores the other files";
  if (files.size() == 1) {
    Error error = files.front().error;
    return has_others ? std::move(error).with_note("nothing was stored; " + remedy) : error;
  }
  Error error(ErrorKind::import,
              counted(files.size(), "file") + " cannot be imported, so nothing was stored");
  std::ranges::transform(files, std::back_inserter(error.notes), in_one_line);
  return std::move(error).with_help(has_others ? remedy : "");
}

void Report::count(const persistence::Work& work, const persistence::Schema& schema) {
  ++works;
  for (persistence::TypeId family = 0; family < type_count(schema); ++family) {
    if (schema.family(family) != family || family == schema.collection() || work.count(family) == 0) {
      continue;
    }
    objects[family] += work.count(family);
    const persistence::ObjectTable& table = work.table(family);
    for (persistence::Serial serial = 0; table.has_subtypes() && serial < table.size(); ++serial) {
      for (auto type = table.type(serial); type != family; type = schema.base(type).value()) {
        ++objects[type];
      }
    }
  }
}

void Report::count(const std::vector<PassedOver>& passed_over) {
  std::map<std::pair<std::string, std::string>, std::vector<std::string>> names;
  for (const PassedOver& file : passed_over) {
    names[{file.description, file.remedy}].push_back(file.path.filename().string());
    if (!file.warning.empty()) {
      remarks.warnings.add(file.path, 0, "passed over, as " + file.warning);
    }
  }
  for (const auto& [kind, alike] : names) {
    const Tally tally{
        .noun = "file", .description = kind.first + " (" + first_few(alike) + ")", .remedy = kind.second};
    remarks.tallies[tally] = alike.size();
  }
}

void Report::count(const std::vector<BadFile>& skipped) {
  for (const BadFile& file : skipped) {
    ++remarks.tallies[{.noun = "bad file",
                       .description = "that `--skip-bad` skipped",
                       .remedy = "once mended, `--update` adds them"}];
    skipped_files.push_back(in_one_line(file));
  }
}

void Report::print(std::ostream& out, const persistence::Repository& repository) const {
  out << "Imported " << counted(works, "work") << " from " << counted(files, "file") << " into "
      << repository.path().string() << (replaced == 0 ? "" : ", in place of " + counted(replaced, "work"))
      << (unchanged_files == 0 ? "" : ", beside " + counted(unchanged_files, "unchanged file"))
      << (objects.empty() ? "\n" : ":\n");
  for (const auto& [type, number] : objects) {
    print_count(out, number, repository.schema().type(type).name);
  }
  if (!schema_additions.empty()) {
    out << "The schema gained " << first_few(schema_additions, 20) << '\n';
  }
  constexpr std::array headings{"Left out:\n", "Joined:\n", "Guessed:\n"};
  std::optional<Tally::Kind> section;
  for (const auto& [tally, number] : remarks.tallies) {
    if (std::exchange(section, tally.kind) != tally.kind) {
      out << headings.at(static_cast<std::size_t>(tally.kind));
    }
    const std::string noun = tally.noun.empty() ? "" : tally.noun + (number == 1 ? " " : "s ");
    print_count(out, number, with_remedy(noun + tally.description, tally.remedy));
  }
  out << (skipped_files.empty() ? "" : "Skipped:\n");
  for (const std::string& line : skipped_files) {
    out << "  " << line << '\n';
  }
}

Progress::Progress(std::uintmax_t total_bytes, Importers::ProgressObserver observe)
    : total_bytes_(total_bytes), observe_(std::move(observe)),
      is_on_terminal_(!observe_ && isatty(STDERR_FILENO) != 0) {
  if (is_on_terminal_) {
    observe_ = draw_progress;
  }
}

Progress::~Progress() {
  if (is_on_terminal_) {
    std::cerr << erase_line << std::flush;
  }
}

void Progress::show(std::uintmax_t bytes, const std::filesystem::path& file) {
  const auto now = std::chrono::steady_clock::now();
  if (observe_ && now >= next_time_) {
    next_time_ = now + std::chrono::milliseconds(100);
    observe_(static_cast<double>(bytes) / static_cast<double>(std::max(total_bytes_, bytes + 1)), file);
  }
}

} // namespace manuzio::importers
