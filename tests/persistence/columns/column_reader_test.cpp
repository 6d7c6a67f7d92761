// A column reader gives what the column holds, however that is stored.

#include "chunk_encoding.hpp"
#include "store.hpp"
#include "verse_fixture.hpp"

#include <manuzio/persistence/column_reader.hpp>

#include <array>
#include <future>
#include <random>

namespace manuzio::persistence {
namespace {

class ReadingColumns : public VerseFixture {
protected:
  static constexpr ColumnKey key{7, 7};

  /// Chunks of codes, of rising numbers, of references and of nils with a few exceptions.
  static std::vector<std::uint32_t> mixed_entries() {
    std::mt19937 random(1);
    std::vector<std::uint32_t> entries(3 * chunk_size + 9001);
    for (std::uint32_t index = 0; index < entries.size(); ++index) {
      const auto chance = static_cast<std::uint32_t>(random());
      const std::array choices{chance % (2U << (index / 2048 % 31)), index * 5 + chance % 4,
                               chance % 9 == 0 ? 0 : index + chance % 40, chance % 40 == 0 ? 3U : 0U};
      entries[index] = choices.at(index / chunk_size);
    }
    return entries;
  }

  void store(std::span<const std::uint32_t> entries) {
    for (std::uint32_t part = 0; !entries.empty(); ++part) {
      const auto chunk = entries.first(std::min<std::size_t>(chunk_size, entries.size()));
      repository->store().blobs().write(key, part, encode_chunk(chunk));
      entries = entries.subspan(chunk.size());
    }
  }

  void expect_entries(const NumberColumn& column, std::vector<std::uint32_t> expected, unsigned seed) {
    expected.resize(expected.size() + std::size_t{chunk_size} * 2);
    std::mt19937 random(seed);
    const auto below = [&](std::uint32_t limit) { return static_cast<std::uint32_t>(random() % limit); };
    ColumnReader reader(turn);
    reader.open(column);
    for (std::uint32_t round = 0; round < 60; ++round) {
      const std::uint32_t begin =
          round % 2 == 0 ? below(column.size() + 500) : (1 + below(3)) * chunk_size - below(600);
      const std::uint32_t length = below(round % 10 == 0 ? ColumnReader::longest_read : 1500);
      ASSERT_TRUE(
          std::ranges::equal(reader.read(begin, begin + length), std::span(&expected[begin], length)));

      const std::uint32_t spread = std::array{100U, 50'000U, column.size() + 99}.at(round % 3);
      std::vector<std::uint32_t> indices(below(1500));
      for (std::uint32_t& index : indices) {
        index = below(20) == 0 ? ~0U : (begin + below(spread)) % (column.size() + 50);
      }
      if (round % 4 == 0) {
        std::ranges::sort(indices);
      }
      std::vector<std::uint32_t> gathered(indices.size(), 77);
      reader.gather(indices, gathered.data());
      for (std::uint32_t& index : indices) {
        index = index < expected.size() ? expected[index] : 0;
      }
      ASSERT_EQ(gathered, indices);
    }
  }

  std::mutex turn;
};

TEST_F(ReadingColumns, GivesStoredEntriesOnTwoThreads) {
  const Transaction transaction(*repository, Access::write);
  const std::vector<std::uint32_t> entries = mixed_entries();
  store(entries);
  const NumberColumn column(repository->store().cache(), key, static_cast<std::uint32_t>(entries.size()));
  const auto other = std::async(std::launch::async, [&] { expect_entries(column, entries, 1); });
  expect_entries(column, entries, 2);
}

TEST_F(ReadingColumns, SeesChangesThatAreNotYetWrittenAndNothingPastTheSize) {
  const Transaction transaction(*repository, Access::write);
  std::vector<std::uint32_t> entries = mixed_entries();
  store(entries);
  entries.resize(entries.size() - 700);
  ChunkCache cache(repository->store().blobs());
  NumberColumn column(cache, key, static_cast<std::uint32_t>(entries.size()));
  for (std::uint32_t index = chunk_size; index < 2 * chunk_size; index += 50) {
    column.set(index, entries[index] = index % 7);
  }
  expect_entries(column, entries, 3);
}

TEST_F(ReadingColumns, RefusesAChunkThatIsDamagedShortOrLost) {
  const Transaction transaction(*repository, Access::write);
  store(std::vector<std::uint32_t>(chunk_size + 10, 5));
  repository->store().blobs().flush();
  repository->store().database().run("UPDATE blobs SET data = zeroblob(20) WHERE name >> 55 = 1");
  const NumberColumn column(repository->store().cache(), key, 3 * chunk_size);
  ColumnReader reader(turn);
  reader.open(column);
  EXPECT_THAT([&] { reader.read(0, 1); }, fails_with("does not match its checksum"));
  EXPECT_THAT([&] { reader.read(chunk_size, chunk_size + 1); }, fails_with("shorter than its work says"));
  EXPECT_THAT([&] { reader.read(2 * chunk_size, 2 * chunk_size + 1); }, fails_with("is missing"));
}

} // namespace
} // namespace manuzio::persistence
