// How a command finds the works that a user names.
#pragma once

#include <importers/importers.hpp>
#include <manuzio/persistence/layer.hpp>
#include <source_files.hpp>

#include <map>

namespace manuzio {

/// A repository's live works, by path, id and title.
class WorkNames {
public:
  explicit WorkNames(const persistence::Repository& repository) : repository_(repository) {
    const persistence::Layer layer(repository);
    for (const persistence::Work* work : repository.works()) {
      paths_.emplace(work->path(), work);
      ids_.emplace(work->settings()[std::string(importers::work_id_setting)], work);
      ids_.emplace(attribute_of(layer, *work, "id"), work);
      titles_.emplace(attribute_of(layer, *work, "title"), work);
    }
    for (Index* index : {&paths_, &ids_, &titles_}) {
      index->erase("");
    }
  }

  /// The works of the first of these that `name` is: a file, from the current folder or the repository's; an
  /// id; a title; a folder. They are in text order, and there may be none.
  std::vector<const persistence::Work*> find(const std::string& name) const {
    namespace fs = std::filesystem;
    const fs::path given = fs::absolute(name.empty() ? "/" : name);
    const fs::path home = folder_of(repository_);
    std::error_code ignored;
    // A link to a file is a work of its own, so only the folder's links are followed.
    const fs::path file = weakly_canonical(given.parent_path(), ignored) / given.filename();
    for (const auto& [index, key] : {std::pair{&paths_, file.lexically_relative(home).string()},
                                     {&paths_, name},
                                     {&ids_, name},
                                     {&titles_, name}}) {
      if (const auto [first, last] = index->equal_range(key); first != last) {
        return works_of(first, last);
      }
    }
    const std::string folder = (weakly_canonical(given, ignored).lexically_relative(home) / "").string();
    const auto first = paths_.lower_bound(folder);
    return works_of(first, std::find_if(first, paths_.end(),
                                        [&](const auto& entry) { return !entry.first.starts_with(folder); }));
  }

  /// The same, but that none is a ConfigError.
  std::vector<const persistence::Work*> require(const std::string& name) const {
    if (std::vector<const persistence::Work*> works = find(name); !works.empty()) {
      return works;
    }
    std::vector<std::string> names;
    for (const Index* index : {&paths_, &ids_, &titles_}) {
      std::ranges::transform(*index, std::back_inserter(names), &Index::value_type::first);
    }
    throw Error(ErrorKind::config, code(repository_.path().string()) + " has no work " + code(name))
        .with_note("a work is named by its path, its id or its title")
        .with_nearest(name, names);
  }

  /// Those of its path, ids and title that it has, in that order. Other works may have them too.
  std::vector<std::string> of(const persistence::Work& work) const {
    const persistence::Layer layer(repository_);
    std::vector<std::string> names{work.path(), work.settings()[std::string(importers::work_id_setting)],
                                   attribute_of(layer, work, "id"), attribute_of(layer, work, "title")};
    std::erase(names, "");
    return names;
  }

private:
  using Index = std::multimap<std::string, const persistence::Work*>;

  static std::vector<const persistence::Work*> works_of(Index::const_iterator first,
                                                        Index::const_iterator last) {
    std::vector<const persistence::Work*> works;
    std::transform(first, last, std::back_inserter(works), [](const auto& entry) { return entry.second; });
    std::ranges::sort(works, {}, &persistence::Work::rank);
    works.erase(std::unique(works.begin(), works.end()), works.end());
    return works;
  }

  /// Of the object that stands for the whole work: one that the collection has as a component.
  std::string attribute_of(const persistence::Layer& layer, const persistence::Work& work,
                           std::string_view name) const {
    const persistence::Schema& schema = repository_.schema();
    for (const persistence::Component& component : schema.type(schema.collection()).components) {
      const persistence::TypeId family = schema.family(schema.find_type(component.type).value());
      if (const auto attribute = schema.find_attribute(family, name); attribute && work.count(family) == 1) {
        const persistence::Datum value =
            layer.attribute(persistence::ObjectId{family, work.segment(), 0}, *attribute);
        return value.as<std::string>() == nullptr ? "" : *value.as<std::string>();
      }
    }
    return "";
  }

  const persistence::Repository& repository_;
  Index paths_;
  Index ids_;
  Index titles_;
};

} // namespace manuzio
