#include "saved_queries.hpp"

#include "secrets.hpp"

namespace manuzio::workbench {

SavedQueries::SavedQueries(const std::filesystem::path& repository)
    : file_(repository, "queries", {"name", "user", "source"}) {}

Json SavedQueries::list() const {
  Json queries = Json::array();
  for (const Json entries = file_.read(); const auto& entry : entries.items()) {
    queries.push_back(entry.value());
    queries.back()["id"] = entry.key();
  }
  return queries;
}

std::string SavedQueries::save(const Person& author, const std::string& name, const std::string& source,
                               const std::string& narrowing) const {
  // The file is read whole, so no one person may make it huge.
  constexpr std::size_t longest_name = 200;
  constexpr std::size_t longest_source = 65'536;
  constexpr std::size_t most_for_one_author = 500;
  constexpr std::size_t id_bytes = 6;
  if (name.empty() || name.size() > longest_name || source.size() + narrowing.size() > longest_source) {
    throw Refusal(Status::bad_request,
                  "a saved query has a name of 1 to 200 bytes, and at most 64 KiB of text");
  }
  std::string id = random_token(id_bytes);
  file_.change([&](Json& entries) {
    std::size_t others = 0;
    for (const auto& entry : entries.items()) {
      if (entry.value()["user"] == author.name && entry.value()["name"] == name &&
          entry.value().contains("narrowing") != narrowing.empty()) {
        id = entry.key();
      } else if (entry.value()["user"] == author.name) {
        ++others;
      }
    }
    if (others >= most_for_one_author) {
      throw Refusal(Status::conflict, "one person can save at most 500 queries");
    }
    entries[id] = {{"name", name}, {"user", author.name}, {"source", source}};
    if (!narrowing.empty()) {
      entries[id]["narrowing"] = narrowing;
    }
  });
  return id;
}

void SavedQueries::forget(const Person& person, const std::string& id) const {
  file_.change([&](Json& entries) {
    if (!entries.contains(id)) {
      throw Refusal(Status::not_found, "there is no saved query " + code(id));
    }
    if (entries[id]["user"] != person.name && person.role != Role::editor) {
      throw Refusal(Status::forbidden, "only its author or an editor may delete a saved query");
    }
    entries.erase(id);
  });
}

} // namespace manuzio::workbench
