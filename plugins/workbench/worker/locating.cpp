// The function `concordance` gives only strings. This finds the place of one of its lines again.

#include "operations.hpp"
#include "places.hpp"

#include <functions/functions.hpp>

#include <array>
#include <ranges>

namespace manuzio::workbench {
namespace {

/// The units that begin among these bytes of the text.
Range units_in(const persistence::ObjectTable& units, std::size_t begin, std::size_t end) {
  const auto serials = std::views::iota(persistence::Serial{0}, units.size());
  const auto first_from = [&](std::size_t byte) {
    const auto is_before = [&](persistence::Serial serial) { return units.text_span(serial).begin < byte; };
    return static_cast<persistence::Serial>(std::ranges::partition_point(serials, is_before) -
                                            serials.begin());
  };
  return {first_from(begin), first_from(end)};
}

} // namespace

Reply locate(Desk& desk) {
  return desk.reading([&]() -> Json {
    const Repository& repository = desk.repository();
    const TypeId unit = desk.schema().unit();
    const std::string left = desk.request.text("left");
    const std::string hit = desk.request.text("hit");
    const std::string line = left + hit + desk.request.text("right");
    const std::string place = desk.request.text("place");

    // The same words may come twice, and then their citations differ.
    const Value cite = desk.run("fun(w : " + desk.schema().type(unit).name +
                                ") : String is (head concordance([w], 0)).place")
                           .value;
    const auto& functions = *desk.interpreter.find<functions::Functions>();
    for (const Work* work : repository.works()) {
      const std::string text = work->text({0, work->text_size()});
      for (std::size_t at = text.find(line); at != std::string::npos; at = text.find(line, at + 1)) {
        desk.interpreter.machine().poll();
        const Range units = units_in(work->table(unit), at + left.size(), at + left.size() + hit.size());
        const std::array first{desk.connection.value(ObjectId{unit, work->segment(), units.begin})};
        if (units.size() > 0 &&
            functions.invoke(desk.interpreter.machine(), cite, first).as<strings::String>().text() == place) {
          return {{"at", spot_as_json(Spot{work->segment(), units})}};
        }
      }
    }
    throw Refusal(Status::not_found, "the texts have no such line at " + code(place));
  });
}

} // namespace manuzio::workbench
