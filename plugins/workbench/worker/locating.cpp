// The function `concordance` gives only strings. This finds the place of one of its lines again.

#include "operations.hpp"
#include "places.hpp"

#include <manuzio/persistence/bisection.hpp>

#include <functions/functions.hpp>

#include <array>

namespace manuzio::workbench {
namespace {

/// The units that begin among these bytes of the text.
Range units_in(const persistence::ObjectTable& units, std::size_t begin, std::size_t end) {
  const auto first_from = [&](std::size_t byte) {
    const auto is_before = [&](persistence::Serial serial) { return units.text_span(serial).begin < byte; };
    return persistence::partition_point({0, units.size()}, is_before);
  };
  return {first_from(begin), first_from(end)};
}

} // namespace

Reply locate(JobContext& context) {
  return context.reading([&]() -> Json {
    const Repository& repository = context.repository();
    const TypeId unit = context.schema().unit();
    const std::string left = context.request.text("left");
    const std::string hit = context.request.text("hit");
    const std::string line = left + hit + context.request.text("right");
    const std::string place = context.request.text("place");

    // The same words may come twice, and then their citations differ.
    const std::string citing =
        "fun(w : " + context.schema().type(unit).name + ") : String is (head concordance([w], 0)).place";
    const Value cite = context.run(citing, JobContext::Author::workbench).value;
    const auto& functions = *context.interpreter.find<functions::Functions>();
    for (const Work* work : repository.works()) {
      const std::string text = work->text({0, work->text_size()});
      for (std::size_t at = text.find(line); at != std::string::npos; at = text.find(line, at + 1)) {
        context.interpreter.machine().poll();
        const Range units = units_in(work->table(unit), at + left.size(), at + left.size() + hit.size());
        const std::array first{context.connection.value(ObjectId{unit, work->segment(), units.begin})};
        if (units.size() > 0 &&
            functions.invoke(context.interpreter.machine(), cite, first).as<strings::String>().text() ==
                place) {
          return {{"at", spot_as_json(Spot{work->segment(), units})}};
        }
      }
    }
    throw Refusal(Status::not_found, "the texts have no such line at " + code(place));
  });
}

} // namespace manuzio::workbench
