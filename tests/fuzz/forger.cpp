// The seeds of the checksums are those of docs/reference/file-format.md.

#include "forger.hpp"

#include "bytes.hpp"
#include "format.hpp"
#include "store.hpp"

#include <algorithm>
#include <stdexcept>

namespace manuzio::fuzz {

using namespace persistence;

// A database that is being created keeps its one connection, and shares the file with nobody. So a forgery
// costs no log, and no lock.
Forger::Forger(const std::filesystem::path& repository) : database_(repository, Database::Mode::create) {
  database_.run_script("PRAGMA journal_mode = MEMORY");
  const auto keep = [&](std::string_view update, const Statement& row, std::uint64_t seed) {
    const std::optional<std::string_view> bytes = unseal(row.blob(1), seed);
    if (!bytes) {
      throw std::logic_error("no forgery would get past its checksum: " + std::string(update));
    }
    originals_.push_back({update, row.integer(0), std::string(*bytes), seed});
  };
  for (Statement row = database_.query("SELECT rowid, data, segment, name, part FROM blobs ORDER BY rowid");
       row.step();) {
    ByteWriter place;
    for (const int column : {2, 3, 4}) {
      place.word(static_cast<std::uint64_t>(row.integer(column)));
    }
    keep("UPDATE blobs SET data = ? WHERE rowid = ?", row, checksum(place.bytes()));
  }
  for (Statement row =
           database_.query("SELECT segment, manifest, work, revision, place, live, path FROM works");
       row.step();) {
    ByteWriter entry;
    for (const int column : {0, 2, 3, 4, 5}) {
      entry.number(row.number(column));
    }
    entry.string(row.blob(6));
    keep("UPDATE works SET manifest = ? WHERE segment = ?", row, checksum(entry.bytes()));
  }
  for (Statement row = database_.query("SELECT rowid, links, segment, successor FROM successors");
       row.step();) {
    keep("UPDATE successors SET links = ? WHERE rowid = ?", row,
         std::uint64_t{row.number(2)} << 32U | row.number(3));
  }
  if (stored_format_version(database_) == 1) {
    return;
  }
  for (Statement row = database_.query("SELECT number, effects, user, time, summary FROM changes");
       row.step();) {
    ByteWriter change;
    change.number(row.number(0));
    change.string(row.blob(2));
    change.word(static_cast<std::uint64_t>(row.integer(3)));
    change.string(row.blob(4));
    keep("UPDATE changes SET effects = ? WHERE number = ?", row, checksum(change.bytes()));
  }
}

bool Forger::forge(std::string_view recipe) {
  constexpr std::size_t header_size = 5;
  if (recipe.size() < header_size) {
    return false;
  }
  const auto number_at = [&](std::size_t place) {
    return std::size_t{static_cast<std::uint8_t>(recipe[place])} << 8U |
           static_cast<std::uint8_t>(recipe[place + 1]);
  };
  const Original& chosen = originals_[number_at(0) % originals_.size()];
  const std::string_view written = recipe.substr(header_size);
  const std::ptrdiff_t covered = std::ssize(written) + static_cast<std::int8_t>(recipe[4]);
  std::string bytes = chosen.bytes;
  bytes.replace(number_at(2) % (bytes.size() + 1),
                static_cast<std::size_t>(std::max<std::ptrdiff_t>(covered, 0)), written);

  database_.run("BEGIN");
  if (const Original* last = std::exchange(forged_, &chosen)) {
    write(*last, last->bytes);
  }
  advance_generation();
  write(chosen, std::move(bytes));
  database_.run("COMMIT");
  return true;
}

void Forger::write(const Original& place, std::string bytes) {
  database_.run(place.update, Blob{seal(std::move(bytes), place.seed)}, place.row);
}

// A new catalogue makes an open connection forget what it has read.
void Forger::advance_generation() {
  Blobs blobs(database_);
  Catalogue catalogue = blobs.read(Catalogue::key, 0, Catalogue::decode);
  catalogue.generation = ++generation_;
  blobs.write(Catalogue::key, 0, catalogue.encode());
}

} // namespace manuzio::fuzz
