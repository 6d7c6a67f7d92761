// `manuzio remove` and `manuzio compact`.
#include "commands.hpp"

#include <counts.hpp>
#include <manuzio/persistence/compaction.hpp>
#include <manuzio/persistence/replacement.hpp>
#include <named_works.hpp>
#include <repository_commands.hpp>

#include <algorithm>

namespace manuzio::upkeep {
namespace {

using persistence::Work;

/// Last first, since taking a work out moves those after it.
std::vector<const Work*> chosen_works(const Interpreter& interpreter,
                                      const persistence::Repository& repository) {
  const WorkNames names(repository);
  std::vector<const Work*> works;
  for (const std::string& name : interpreter.option_values("WORK")) {
    std::ranges::copy(names.require(name), std::back_inserter(works));
  }
  std::ranges::sort(works, std::greater(), &Work::rank);
  works.erase(std::unique(works.begin(), works.end()), works.end());
  return works;
}

} // namespace

void remove_works(Interpreter& interpreter) {
  const auto repository = open_repository(interpreter);
  persistence::Transaction transaction(*repository, persistence::Access::write);
  const std::vector<const Work*> works = chosen_works(interpreter, *repository);
  for (const Work* work : works) {
    repository->retire(work->segment());
  }
  std::string report;
  for (std::size_t index = works.size(); index-- > 0;) {
    const Work* work = works[index];
    const std::size_t lost = orphans(*repository, work->segment()).size();
    report += "removed " + (work->path().empty() ? "a work without a file" : work->path()) +
              (lost == 0 ? "" : ", which leaves " + counted(lost, "orphan")) + "\n";
  }
  transaction.commit();
  interpreter.output() << report;
}

void compact_file(Interpreter& interpreter) {
  const auto repository = open_repository(interpreter);
  const std::uintmax_t size_before = std::filesystem::file_size(repository->path());
  const persistence::Compaction done = compact(*repository);
  std::ostream& out = interpreter.output();
  out << "deleted " << counted(done.emptied, "old revision")
      << (done.kept == 0 ? "" : ", and kept " + with_commas(done.kept) + " for the sake of orphans") << '\n'
      << repository->path().string() << " had " << counted(size_before, "byte") << ", and has "
      << with_commas(std::filesystem::file_size(repository->path())) << '\n';
  for (const persistence::Change& change : done.made_final) {
    out << "change " << change.number << " can no longer be "
        << (change.undone_by == 0 ? "undone" : "brought back") << ": " << change.summary << '\n';
  }
}

} // namespace manuzio::upkeep
