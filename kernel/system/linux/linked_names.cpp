// Reads the table of names of an ELF file. Boost.DLL would list every symbol, which takes as long as loading
// the library.

#include "system/linked_names.hpp"

#include <link.h>

#include <algorithm>
#include <cstring>
#include <span>

namespace manuzio {

// The table of sections is at the end, so this also finds a file that was cut short, on which `dlopen`
// crashes.
std::optional<std::string> linked_names(const OpenFile& file) {
  constexpr std::size_t most_bytes = std::size_t{1} << 28U;
  ElfW(Ehdr) header{};
  if (!file.read_at(0, &header, sizeof(header)) || std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 ||
      header.e_shentsize != sizeof(ElfW(Shdr))) {
    return std::nullopt;
  }
  std::vector<ElfW(Shdr)> sections(header.e_shnum);
  if (!file.read_at(header.e_shoff, sections.data(), std::span(sections).size_bytes())) {
    return std::nullopt;
  }
  const auto symbols = std::ranges::find(sections, ElfW(Word){SHT_DYNSYM}, &ElfW(Shdr)::sh_type);
  if (symbols == sections.end() || symbols->sh_link >= sections.size()) {
    return std::nullopt;
  }
  const ElfW(Shdr)& table = sections[symbols->sh_link];
  std::string names(std::min<std::size_t>(table.sh_size, most_bytes), '\0');
  return file.read_at(table.sh_offset, names.data(), names.size()) ? std::optional(std::move(names))
                                                                   : std::nullopt;
}

} // namespace manuzio
