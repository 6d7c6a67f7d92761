// Short blobs share rows, and whoever reads or writes them sees no difference.

#include "verse_fixture.hpp"

#include "store.hpp"

#include <random>

namespace manuzio::persistence {
namespace {

class Packs : public VerseFixture {
protected:
  static constexpr std::uint64_t name = column_name(Content::values, 9);

  Blobs& blobs() { return repository->store().blobs(); }

  std::string read(SegmentId segment, std::uint64_t column = name) {
    return blobs().read({segment, column}, 0, [](std::string_view bytes) { return std::string(bytes); });
  }

  std::int64_t rows() {
    blobs().flush();
    Statement row =
        repository->store().database().query("SELECT count(*) FROM blobs WHERE name >> 32 & 255 = 9");
    row.step();
    return row.integer(0);
  }
};

TEST_F(Packs, HoldTheShortBlobsOfManyWorksInFewRows) {
  const Transaction transaction(*repository, Access::write);
  for (SegmentId segment = 1; segment < 2 * Pack::works; ++segment) {
    blobs().write({segment, name}, 0, std::to_string(segment));
  }
  EXPECT_EQ(rows(), 2);
  EXPECT_EQ(read(Pack::works + 1), std::to_string(Pack::works + 1));
}

TEST_F(Packs, LeaveNoRowBehindWhenABlobGrowsShrinksOrGoes) {
  const Transaction transaction(*repository, Access::write);
  for (const std::size_t size : {Pack::longest_blob, Pack::longest_blob + 1, std::size_t{1}}) {
    blobs().write({1, name}, 0, std::string(size, 'x'));
    EXPECT_EQ(rows(), 1) << size;
    EXPECT_EQ(read(1).size(), size);
  }
  blobs().remove(ColumnKey{1, name});
  EXPECT_EQ(rows(), 0);
}

TEST_F(Packs, AgreeWithAMapThroughWritesRemovalsAndRollingBack) {
  using Model = std::map<std::pair<SegmentId, std::uint64_t>, std::string>;
  constexpr SegmentId segments = 70;
  constexpr std::uint64_t columns = 12;
  std::mt19937 random(5);
  Model kept;
  for (int round = 0; round < 12; ++round) {
    Model model = kept;
    Transaction transaction(*repository, Access::write);
    repository->store().require_writing();
    // They come to more than is held in memory.
    for (int step = 0; step < 900; ++step) {
      const ColumnKey key{static_cast<SegmentId>(1 + random() % segments), name + random() % columns};
      std::string bytes(1 + random() % (Pack::longest_blob * 5 / 4), static_cast<char>('a' + step % 26));
      if (step % 100 == 0) {
        blobs().remove(key.segment);
        std::erase_if(model, [&](const auto& entry) { return entry.first.first == key.segment; });
      } else if (step % 10 == 0) {
        blobs().remove(key);
        model.erase({key.segment, key.name});
      } else {
        blobs().write_later(key, 0, 3 * bytes.size(), [=] { return std::string(bytes); });
        model[{key.segment, key.name}] = bytes;
      }
    }
    if (round % 3 != 1) {
      transaction.commit();
      kept = model;
    }
  }
  reopen();
  const Transaction transaction(*repository, Access::read);
  for (SegmentId segment = 1; segment <= segments; ++segment) {
    for (std::uint64_t column = name; column < name + columns; ++column) {
      if (const auto found = kept.find({segment, column}); found != kept.end()) {
        EXPECT_EQ(read(segment, column), found->second);
      } else {
        EXPECT_THAT([&] { read(segment, column); }, fails_with("is missing"));
      }
    }
  }
}

} // namespace
} // namespace manuzio::persistence
