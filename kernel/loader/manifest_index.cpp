#include "loader/manifest_index.hpp"

#include "loader/files.hpp"
#include "loader/manifests.hpp"

#include <charconv>

namespace manuzio {
namespace {

// A zero byte ends each field. In a list, a field that is not empty announces each item.

struct FieldWriter {
  std::string bytes;

  void text(const std::string& field) { bytes += field + '\0'; }
  void flag(bool is_set) { text(is_set ? "+" : ""); }

  template <class Item, class Transfer>
  void list(std::vector<Item>& items, Transfer transfer) {
    for (Item& item : items) {
      flag(true);
      transfer(item);
    }
    flag(false);
  }
};

struct FieldReader {
  std::string_view rest;
  bool is_cut_short = false;

  std::string_view next() {
    const std::string_view field = rest.substr(0, rest.find('\0'));
    is_cut_short = field.size() == rest.size();
    rest.remove_prefix(field.size() + (is_cut_short ? 0 : 1));
    return field;
  }
  void text(std::string& field) { field = next(); }
  void flag(bool& is_set) { is_set = !next().empty(); }

  template <class Item, class Transfer>
  void list(std::vector<Item>& items, Transfer transfer) {
    while (!next().empty()) {
      transfer(items.emplace_back());
    }
  }
};

template <class Fields>
void transfer_manifest(Fields& fields, Manifest& manifest) {
  const auto text = [&](std::string& field) { fields.text(field); };
  for (std::string* field : {&manifest.name, &manifest.version, &manifest.summary, &manifest.source}) {
    text(*field);
  }
  for (auto* requirements : {&manifest.required, &manifest.optional}) {
    fields.list(*requirements, [&](Manifest::Requirement& requirement) {
      text(requirement.name);
      text(requirement.least_version);
    });
  }
  fields.list(manifest.provides, text);
  fields.list(manifest.wrapped, text);
  for (std::vector<std::string>& offered : manifest.offers) {
    fields.list(offered, text);
  }
  fields.flag(manifest.lazy);
}

std::string read_if_present(const std::string& path) {
  const OpenFile file(path);
  return file ? file.read_all(ErrorKind::config) : "";
}

} // namespace

// An entry is the manifest's text, the size of its fields, and those.
ManifestIndex::ManifestIndex(const std::string& path) : bytes_(read_if_present(path)) {
  for (FieldReader entries{bytes_}; !entries.rest.empty();) {
    const std::string_view text = entries.next();
    const std::string_view digits = entries.next();
    std::size_t size = 0;
    if (std::from_chars(digits.begin(), digits.end(), size).ec != std::errc() || entries.is_cut_short ||
        size > entries.rest.size()) {
      break;
    }
    by_text_.emplace(text, entries.rest.substr(0, size));
    names_.insert(FieldReader{entries.rest}.next());
    entries.rest.remove_prefix(size);
  }
}

Manifest ManifestIndex::read(const std::string& file, std::string_view text) const {
  const auto known = by_text_.find(text);
  if (known == by_text_.end()) {
    return read_manifest(file);
  }
  Manifest manifest{.file = file};
  FieldReader fields{known->second};
  transfer_manifest(fields, manifest);
  return manifest;
}

bool ManifestIndex::is_shipped(std::string_view name) const {
  return names_.empty() || names_.contains(name);
}

std::string ManifestIndex::entry_for(const std::string& file) {
  Manifest manifest = read_manifest(file);
  FieldWriter fields;
  transfer_manifest(fields, manifest);
  FieldWriter entry;
  entry.text(read_file(file, ErrorKind::config));
  entry.text(std::to_string(fields.bytes.size()));
  return entry.bytes + fields.bytes;
}

std::string index_variant(const std::string& file) {
  Configuration variant = Configuration::load(file);
  if (variant.steps.size() != 1 || !variant.steps[0].disable.empty() || !variant.bundle_path.empty() ||
      !variant.settings.empty() || !variant.dialect.text.empty() || variant.limits.seconds != 0 ||
      variant.limits.bytes != 0) {
    return {};
  }
  FieldWriter fields;
  fields.text(read_file(file, ErrorKind::config));
  fields.list(variant.steps[0].enable, [&](const Entry& name) { fields.text(name.text); });
  return fields.bytes;
}

std::optional<std::vector<Entry>> read_indexed_variant(const std::string& file) {
  const std::string bytes = read_if_present(shipped_bundle_folder() + "/../variant.index");
  FieldReader fields{bytes};
  if (!file.starts_with(configuration_folder()) || fields.next() != read_file(file, ErrorKind::config)) {
    return std::nullopt;
  }
  std::vector<Entry> names;
  fields.list(names, [&](Entry& name) { name = {std::string(fields.next()), Place{file}}; });
  return fields.is_cut_short ? std::nullopt : std::optional(std::move(names));
}

} // namespace manuzio
