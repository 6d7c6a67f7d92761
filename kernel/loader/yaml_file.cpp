#include "loader/yaml_file.hpp"

#include "loader/files.hpp"
#include "syntax/text.hpp"

#include <algorithm>

namespace manuzio {

YamlFile::YamlFile(const std::string& path) : source_{path, read_file(path, ErrorKind::config)} {
  try {
    clean(source_);
    root_ = YAML::Load(source_.text);
  } catch (const YAML::Exception& fault) {
    throw Error(ErrorKind::config, place_of(fault.mark, 1), "this is not valid YAML: " + fault.msg);
  } catch (const Error& fault) {
    throw Error(ErrorKind::config, fault.place, fault.message);
  }
}

Place YamlFile::place_of(const YAML::Mark& mark, std::size_t width) const {
  const std::size_t offset = std::min(static_cast<std::size_t>(std::max(mark.pos, 0)), source_.text.size());
  return Span{&source_, offset, offset + width}.place();
}

void YamlFile::each(const YAML::Node& map, const std::vector<std::string>& keys, EntryReader read) const {
  if (map.IsNull()) {
    return;
  }
  if (!map.IsMap()) {
    throw Error(ErrorKind::config, place_of(map.Mark(), 1), "expected lines of the form `key: value`");
  }
  std::vector<std::string> seen;
  for (const auto& entry : map) {
    const Entry key{entry.first.Scalar(), place_of(entry.first.Mark(), entry.first.Scalar().size())};
    if (!keys.empty() && std::ranges::find(keys, key.text) == keys.end()) {
      throw Error(ErrorKind::config, key.place, "there is no key " + code(key.text))
          .with_help("the keys here are " + listed(keys))
          .with_nearest(key.text, keys);
    }
    if (std::ranges::find(seen, key.text) != seen.end()) {
      throw Error(ErrorKind::config, key.place, "the key " + code(key.text) + " is given twice");
    }
    seen.push_back(key.text);
    read(key, entry.second);
  }
}

Entry YamlFile::scalar(const Entry& key, const YAML::Node& value) const {
  // YAML takes the bare word `null` for nothing, but here it is a name.
  const std::string_view written =
      std::string_view(source_.text)
          .substr(std::min(static_cast<std::size_t>(std::max(value.Mark().pos, 0)), source_.text.size()));
  const bool is_word_null = value.IsNull() && written.substr(0, word_length(written)) == "null";
  if (!value.IsScalar() && !is_word_null) {
    throw Error(ErrorKind::config, key.place, code(key.text) + " takes plain values");
  }
  const std::string text = is_word_null ? "null" : value.Scalar();
  return {text, place_of(value.Mark(), text.size())};
}

std::vector<Entry> YamlFile::scalars(const Entry& key, const YAML::Node& value) const {
  if (!value.IsSequence()) {
    return value.IsNull() ? std::vector<Entry>() : std::vector{scalar(key, value)};
  }
  std::vector<Entry> entries;
  for (const YAML::Node& item : value) {
    entries.push_back(scalar(key, item));
  }
  return entries;
}

} // namespace manuzio
