// The repository as a file: its making, its sharing and its damage.

#include "verse_fixture.hpp"

#include "chunk_encoding.hpp"
#include "store.hpp"

#include <csignal>
#include <fstream>
#include <random>
#include <sys/resource.h>

namespace manuzio::persistence {
namespace {

using Files = VerseFixture;

std::vector<std::string> names_in(const std::filesystem::path& folder) {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    names.push_back(entry.path().filename());
  }
  return names;
}

TEST_F(Files, AreNeitherOverwrittenNorMadeByOpening) {
  EXPECT_THAT([&] { Repository::create(file, repository->schema()); }, fails_with("already exists"));
  EXPECT_THAT([&] { Repository::create(folder / "no/such", repository->schema()); }, fails_with("no/such"));
  EXPECT_THAT([&] { Repository::open(folder / "absent.mzdb"); }, fails_with("absent.mzdb"));
  repository.reset();
  EXPECT_THAT(names_in(folder), testing::ElementsAre("verse.mzdb"));
}

TEST_F(Files, MayHaveAnyName) {
  const std::filesystem::path odd = folder / "file:what? 100% città#.mzdb";
  Repository::create(odd, repository->schema());
  EXPECT_EQ(Repository::open(odd)->schema().name(), "verse");
}

TEST_F(Files, OfOtherKindsAreRefused) {
  std::ofstream(folder / "text") << "no database";
  const std::ofstream empty(folder / "empty");
  for (const char* name : {"text", "empty", "."}) {
    EXPECT_THAT([&] { Repository::open(folder / name); }, fails_with("is not a Manuzio repository"));
  }
}

TEST_F(Files, OfANewerReleaseAreRefused) {
  repository->store().database().run("PRAGMA user_version = 77");
  EXPECT_THAT([&] { reopen(); }, fails_with("version 77"));
}

TEST_F(Files, AreDiscardedOnlyIfEmpty) {
  const auto waiting = Repository::open(file);
  Repository::discard_if_empty(std::move(repository));
  EXPECT_THAT(names_in(folder), testing::IsEmpty());
  EXPECT_THAT([&] { return Import(*waiting); }, fails_with("removed"));

  repository = Repository::create(file, waiting->schema());
  add_poem("stay");
  Repository::discard_if_empty(std::move(repository));
  EXPECT_EQ(count(*Repository::open(file), word), 1U);
}

TEST_F(Files, OpenWhenReadOnlyAndLeaveNothingBehind) {
  add_poem("set in stone");
  repository.reset();
  std::filesystem::permissions(file, std::filesystem::perms::owner_read);
  std::filesystem::permissions(folder,
                               std::filesystem::perms::owner_read | std::filesystem::perms::owner_exec);
  reopen();
  EXPECT_EQ(count(*repository, word), 3U);
  EXPECT_THAT([&] { add_poem("more"); }, fails_with("read-only"));
  EXPECT_THAT(names_in(folder), testing::ElementsAre("verse.mzdb"));
}

TEST_F(Files, ShowAReaderOneStateWhileAnotherWrites) {
  add_poem("first");
  const auto reader = Repository::open(file);
  {
    const Transaction reading(*reader, Access::read);
    add_poem("second verse");
    EXPECT_EQ(text(*reader, all(*reader, word)), "first");
  }
  const Transaction reading(*reader, Access::read);
  EXPECT_EQ(text(*reader, all(*reader, word)), "first second verse");
  EXPECT_THAT([&] { reader->mark(phrase, Repetition(all(*reader, word)[0])); }, fails_with("transaction"));
}

TEST_F(Files, MakeAWriterWaitItsTurn) {
  const auto second = Repository::open(file);
  std::optional<Transaction> first(std::in_place, *repository, Access::write);
  second->on_wait([] { throw std::out_of_range("time is up"); });
  EXPECT_THROW(Transaction(*second, Access::write), std::out_of_range);

  int waits = 0;
  second->on_wait([&] {
    if (++waits == 3) {
      first.reset();
    }
  });
  const Transaction turn(*second, Access::write);
  EXPECT_EQ(waits, 3);
}

TEST_F(Files, UndoASavepointAlone) {
  add_poem("a b c");
  const Repetition words = all(*repository, word);
  Transaction outer(*repository, Access::write);
  repository->mark(phrase, words.slice(1, 3));
  {
    const Transaction inner(*repository, Access::write);
    repository->mark(phrase, words.slice(0, 1));
  }
  outer.commit();
  reopen();
  EXPECT_THAT(texts(all(*repository, phrase)), testing::ElementsAre("b c"));
}

TEST_F(Files, ThatCannotGrowKeepWhatTheyHad) {
  add_poem("enough");
  std::string long_poem;
  for (int number = 0; number < 50'000; ++number) {
    long_poem += std::to_string(number * 7919) + "\n";
  }
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{200'000, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  EXPECT_THROW(add_poem(long_poem), Error);
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);

  add_poem("more");
  repository->verify();
  EXPECT_EQ(text(*repository, all(*repository, word)), "enough more");
}

class Damage : public VerseFixture {
protected:
  void SetUp() override {
    VerseFixture::SetUp();
    Import import(*repository);
    WorkWriter& work = import.begin_work({.path = "gulls.txt", .settings = {{"format", "verse"}}});
    write_poem(work, "gulls over grey water\ngrey water under gulls");
    work.set_extra(work.add_object(refrain, {.units = {{4, 5}, {6, 8}}}), "extra");
    work.set_text(work.unit(0), lemma, "gull");
    work.set(work.unit(1), governor, {work.unit(0)});
    work.set_extra("trailer");
    import.commit();
  }

  static void ask_everything(const Repository& asked) {
    for (TypeId type = word; type <= poem; ++type) {
      for (const ObjectId object : all(asked, type)) {
        for (TypeId other = word; other <= poem; ++other) {
          parent(asked, other, object);
          text(asked, inside(asked, other, object).slice(0, 20));
          overlapping(asked, other, object);
        }
        type_of(asked, object);
        text(asked, object);
        asked.table(object).extra(object.serial);
        asked.attribute(object, type == word ? lemma : meter);
      }
    }
    asked.forms().counts();
    text(asked, asked.forms().postings(std::vector<Code>{1, 2, 3}));
    asked.verify();
  }

  Database& database() { return repository->store().database(); }

  std::vector<std::pair<std::int64_t, std::string>> cells(const std::string& table,
                                                          const std::string& column) {
    std::vector<std::pair<std::int64_t, std::string>> found;
    const std::string select = "SELECT rowid, " + column + " FROM " + table;
    for (Statement row = database().query(select); row.step();) {
      found.emplace_back(row.integer(0), row.text(1));
    }
    return found;
  }
};

TEST_F(Damage, OfOneByteInAnyColumnIsFound) {
  const std::vector<std::pair<std::string, std::string>> columns{
      {"blobs", "data"}, {"works", "manifest"}, {"works", "path"}, {"types", "name"}, {"members", "kind"}};
  for (const auto& [table, column] : columns) {
    const std::string update =
        std::string("UPDATE ").append(table).append(" SET ").append(column).append(" = ? WHERE rowid = ?");
    for (const auto& [row, bytes] : cells(table, column)) {
      std::string flipped = bytes;
      flipped[static_cast<std::size_t>(row) % flipped.size()] ^= 0x10;
      database().run(update, Blob{flipped}, row);
      EXPECT_THAT([&] { repository->verify(); }, fails_with("is damaged")) << table << ' ' << row;
      database().run(update, Blob{bytes}, row);
    }
  }
  repository->verify();
}

TEST_F(Damage, ThatLosesAnyBlobIsFound) {
  for (const auto& [row, bytes] : cells("blobs", "data")) {
    database().run("CREATE TABLE kept AS SELECT * FROM blobs WHERE rowid = ?", row);
    database().run("DELETE FROM blobs WHERE rowid = ?", row);
    EXPECT_THAT([&] { repository->verify(); }, fails_with("is missing")) << row;
    database().run("INSERT INTO blobs(rowid, segment, name, part, data) SELECT ?, * FROM kept", row);
    database().run("DROP TABLE kept");
  }
}

// A checksum stops accidents, but whoever makes a file on purpose can compute it.
TEST_F(Damage, UnderASoundChecksumGivesAnAnswerOrAnError) {
  struct Stored {
    ColumnKey key;
    std::uint64_t part;
    std::string bytes;
  };
  std::vector<Stored> blobs;
  for (Statement row = database().query("SELECT segment, name, part, data FROM blobs"); row.step();) {
    const std::string sealed = row.text(3);
    blobs.push_back({{row.number(0), static_cast<std::uint64_t>(row.integer(1))},
                     static_cast<std::uint64_t>(row.integer(2)),
                     sealed.substr(0, sealed.size() - sizeof(std::uint64_t))});
  }
  const auto store = [&](const Stored& blob, const std::string& bytes) {
    database().run("BEGIN");
    repository->store().blobs().write(blob.key, blob.part, bytes);
    database().run("COMMIT");
  };

  std::mt19937 random(7);
  int answers = 0;
  int errors = 0;
  for (std::size_t round = 0; round < 400; ++round) {
    const Stored& blob = blobs[round % blobs.size()];
    std::string forged = blob.bytes;
    forged[random() % forged.size()] = static_cast<char>(random() % 2 == 0 ? random() % 16 : random());
    store(blob, forged);
    try {
      ask_everything(*Repository::open(file));
      ++answers;
    } catch (const Error&) {
      ++errors;
    }
    store(blob, blob.bytes);
  }
  EXPECT_GT(answers, 0);
  EXPECT_GT(errors, answers);
}

TEST_F(Damage, IsAnErrorForAQueryToo) {
  database().run("UPDATE blobs SET data = zeroblob(length(data)) WHERE name % (1 << 55) = ?",
                 column_name(Content::text));
  reopen();
  EXPECT_THAT([&] { text(*repository, all(*repository, line)); }, fails_with("checksum"));
}

TEST_F(Damage, IsNotSoughtOnceTheCallerGivesUp) {
  repository->on_wait([] { throw Error("time is up"); });
  EXPECT_THAT([&] { repository->verify(); }, fails_with("time is up"));
}

TEST_F(Damage, ByTruncationIsFound) {
  repository.reset();
  std::filesystem::resize_file(file, std::filesystem::file_size(file) / 2);
  EXPECT_THAT([&] { Repository::open(file)->verify(); }, fails_with("is damaged"));
}

} // namespace
} // namespace manuzio::persistence
