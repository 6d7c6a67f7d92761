#include "dump_files.hpp"

#include "tokens.hpp"

#include <algorithm>
#include <set>

namespace manuzio::mql {
namespace {

/// What a file creates before its first object.
struct Heading {
  importers::SourceFile* file = nullptr;
  /// The object types in lower case, and an empty name for a database.
  std::set<std::string> names;
  bool has_objects = false;
};

Heading heading_of(const encodings::Encodings& encodings, importers::SourceFile& file) {
  Heading heading{&file};
  try {
    const encodings::Input input{.path = file.input.path, .encoding = file.input.encoding};
    for (DumpTokens in(encodings, input); !in.at_end() && !heading.has_objects; in.next()) {
      if (!in.accept("create")) {
        continue;
      }
      if (in.at("database")) {
        heading.names.emplace();
      } else if (const bool is_object = in.accept("object"); in.accept("type")) {
        while (!in.at_end() && !in.accept("[")) {
          in.next();
        }
        heading.names.insert(in_lower_case(in.text()));
      } else {
        heading.has_objects = is_object || in.at("objects");
      }
    }
  } catch (const Error& error) {
    // A fault in the file is reported when it is read.
    if (error.kind != ErrorKind::import) {
      throw;
    }
  }
  return heading;
}

void join(std::vector<Heading> dump) {
  // In a folder, `data.mql` comes before `schema.mql`.
  std::ranges::stable_sort(dump, {}, &Heading::has_objects);
  const auto declares = std::ranges::find_if(dump, [](const Heading& one) { return !one.names.empty(); });
  if (dump.front().has_objects && declares != dump.end()) {
    std::rotate(dump.begin(), declares, declares + 1);
  }
  const auto first = std::ranges::find(dump, true, &Heading::has_objects);
  importers::SourceFile& file = *(first == dump.end() ? dump.back() : *first).file;
  for (const Heading& heading : dump) {
    file.parts.push_back(heading.file->input.path);
  }
}

} // namespace

void join_files(const encodings::Encodings& encodings, const std::vector<importers::SourceFile*>& files) {
  std::vector<Heading> dump;
  std::set<std::string> names;
  for (importers::SourceFile* file : files) {
    Heading heading = heading_of(encodings, *file);
    if (std::ranges::any_of(heading.names, [&](const std::string& name) { return names.contains(name); })) {
      join(std::exchange(dump, {}));
      names.clear();
    }
    names.insert(heading.names.begin(), heading.names.end());
    dump.push_back(std::move(heading));
  }
  if (!dump.empty()) {
    join(std::move(dump));
  }
}

} // namespace manuzio::mql
