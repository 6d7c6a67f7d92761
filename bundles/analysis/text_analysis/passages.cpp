#include "passages.hpp"

namespace manuzio::text_analysis {

using persistence::Run;

Passages::Passages(const Library& library, const Value& text, Words words) : library_(library) {
  add(text, false);
  if (words == Words::each_a_passage || connection_ == nullptr) {
    return;
  }
  const TypeId unit = connection_->schema().unit();
  if (!std::ranges::all_of(
          parts_, [&](const Part& part) { return part.objects.family() == unit && !part.is_whole; })) {
    return;
  }
  if (parts_.size() > 1) {
    std::vector<ObjectId> all;
    all.reserve(parts_.size());
    for (const Part& part : parts_) {
      all.push_back(part.objects[0]);
    }
    parts_ = {{repetition_of(connection_->repository(), unit, all)}};
  }
  parts_[0].is_whole = true;
}

void Passages::add(const Value& text, bool is_element) {
  library_.machine.poll();
  library_.machine.check_stack();
  if (!text.is_cell()) {
    Connection& connection = library_.objects.connection_of(text);
    const ObjectId object = textual_objects::id_of(text);
    add(connection, {Repetition(object)});
  } else if (const auto* repetition = dynamic_cast<const textual_objects::Repetition*>(&text.as<Cell>())) {
    Connection& connection = library_.objects.connection_of(text);
    const Repetition& objects = repetition->objects();
    add(connection, {is_element ? units(connection.repository(), objects) : objects, is_element});
  } else {
    text.as<sequences::Sequence>().each([&](const Value& element) {
      add(present_element(element), true);
      return true;
    });
  }
}

void Passages::add(Connection& connection, Part part) {
  if (connection_ != nullptr && connection_ != &connection) {
    throw Error(ErrorKind::database, "these textual objects belong to different repositories");
  }
  connection_ = &connection;
  if (part.objects.family() == connection.schema().collection()) {
    part = {units(connection.repository(), part.objects), true};
  }
  if (!part.objects.empty()) {
    allowance_.add(2 * sizeof(Part) + (part.objects.runs().size() - 1) * 2 * sizeof(Run));
    parts_.push_back(std::move(part));
  }
  connection_ = parts_.empty() ? nullptr : connection_;
}

bool Passages::is_everything() const {
  return parts_.size() == 1 && parts_[0].objects.family() == connection_->schema().unit() &&
         parts_[0].objects.size() == count(connection_->repository(), parts_[0].objects.family());
}

void Passages::sort() {
  if (parts_.size() < 2) {
    return;
  }
  // A part that goes on into a later work is cut there, so that each work's passages come together.
  std::vector<Part> cut;
  for (const Part& part : parts_) {
    const std::size_t first = cut.size();
    for (const Run& run : part.objects.runs()) {
      if (cut.size() == first || cut.back().objects[0].segment != run.segment) {
        cut.push_back({Repetition(part.objects.family()), part.is_whole});
      }
      cut.back().objects.append(run);
    }
  }
  const Repository& repository = connection_->repository();
  std::ranges::stable_sort(cut, {},
                           [&](const Part& part) { return repository.work(part.objects[0].segment).rank(); });
  parts_ = std::move(cut);
}

bool Passages::each(PassageConsumer consume) const {
  std::vector<Range> units;
  for (const Part& part : parts_) {
    const std::span<const Run> runs = part.objects.runs();
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const Work& work = connection_->repository().work(runs[i].segment);
      library_.machine.poll();
      if (!part.is_whole) {
        if (!each_object(work, part.objects.family(), runs[i], consume)) {
          return false;
        }
        continue;
      }
      units.push_back({runs[i].begin, runs[i].end});
      if (i + 1 == runs.size() || runs[i + 1].segment != runs[i].segment) {
        if (!consume({work, units})) {
          return false;
        }
        units.clear();
      }
    }
  }
  return true;
}

void Passages::each_range(FunctionRef<void(const Work&, Range)> consume) const {
  for (const Part& part : parts_) {
    const Repository& repository = connection_->repository();
    const Repetition all = units(repository, part.objects);
    for (const Run& run : all.runs()) {
      library_.machine.poll();
      // `table` throws if the run goes beyond the table, as one from a damaged file may.
      repository.table({all.family(), run.segment, run.end - 1});
      consume(repository.work(run.segment), {run.begin, run.end});
    }
  }
}

bool Passages::each_object(const Work& work, TypeId family, Run run, PassageConsumer consume) const {
  const ObjectTable& table = connection_->repository().table({family, run.segment, run.end - 1});
  for (Serial serial = run.begin; serial < run.end; ++serial) {
    library_.machine.poll();
    const ObjectId object{family, run.segment, serial};
    const Range span = table.span(serial);
    if (!(table.has_gaps(serial) ? consume({work, table.extent(serial).units, object})
                                 : consume({work, {&span, 1}, object}))) {
      return false;
    }
  }
  return true;
}

const Value& present_element(const Value& element) {
  if (element.is_nil()) {
    throw Error(ErrorKind::null_value, "an element of this sequence is nil")
        .with_help("leave such elements out with `where exists …`");
  }
  return element;
}

} // namespace manuzio::text_analysis
