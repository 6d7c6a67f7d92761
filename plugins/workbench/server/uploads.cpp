#include "uploads.hpp"

#include <manuzio/persistence/repository.hpp>

namespace manuzio::workbench {

std::string Uploads::begin(const Person& person) {
  const std::scoped_lock lock(mutex_);
  const auto upload = std::make_shared<Upload>(own_folder_of(repository_), most_bytes);
  by_person_[person.name] = upload;
  return upload->id();
}

std::shared_ptr<Upload> Uploads::find(const Person& person, const std::string& id) {
  const std::scoped_lock lock(mutex_);
  const auto found = by_person_.find(person.name);
  if (found == by_person_.end() || found->second->id() != id) {
    throw Refusal(Status::not_found, "there is no such upload; it has ended, or you have begun another");
  }
  return found->second;
}

void Uploads::discard(const Person& person, const std::string& id) {
  const std::scoped_lock lock(mutex_);
  std::erase_if(by_person_,
                [&](const auto& entry) { return entry.first == person.name && entry.second->id() == id; });
}

Reply Uploads::finish(const Person& person, const Request& request, FunctionRef<Reply()> import) {
  const std::shared_ptr<Upload> upload = find(person, request.text("upload"));
  const std::unique_lock turn(installing_, std::try_to_lock);
  if (!turn) {
    throw Refusal(Status::conflict, "another import is running; try again when it has ended");
  }
  discard(person, upload->id());
  std::vector<std::string> sources = request.texts("sources");
  if (request.has("metadata")) {
    sources.push_back(request.text("metadata"));
  }
  const bool is_first = !std::filesystem::exists(repository_);
  try {
    return upload->install(sources, import);
  } catch (const Error&) {
    // A first import that was stopped has left a repository whose schema may not be that of the next files.
    if (is_first && std::filesystem::exists(repository_)) {
      persistence::Repository::discard_if_empty(persistence::Repository::open(repository_));
    }
    throw;
  }
}

} // namespace manuzio::workbench
