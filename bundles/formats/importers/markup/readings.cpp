#include "readings.hpp"

#include "text/unicode.hpp"

#include <encodings/fields.hpp>

#include <algorithm>

namespace manuzio::importers {
namespace {

using encodings::number_in;

constexpr std::string_view decimal_digits = "0123456789";

std::optional<bool> truth_in(std::string_view text) {
  const bool is_true = text == "true" || text == "yes" || text == "1";
  return is_true || text == "false" || text == "no" || text == "0" ? std::optional(is_true) : std::nullopt;
}

template <class Scalar>
std::optional<persistence::Datum> as_datum(std::optional<Scalar> scalar) {
  return scalar ? std::optional(persistence::Datum{*scalar}) : std::nullopt;
}

/// Whether a word of `text` starts with one of `phrases`, and goes on, if at all, in small letters.
bool has_any(std::string_view text, std::initializer_list<std::string_view> phrases) {
  return std::ranges::any_of(phrases, [&](std::string_view phrase) {
    const std::size_t at = text.find(phrase);
    const char32_t before = last_character(text.substr(0, at));
    return at != std::string_view::npos && !is_capital(before) && !is_small_letter(before) &&
           !is_capital(first_character(text.substr(at + phrase.size())));
  });
}

} // namespace

std::string_view id_in(std::string_view pointer) {
  return pointer.substr(pointer.find('#') + 1);
}

std::vector<std::string_view> ids_in(std::string_view pointers) {
  // Bare sigla are often listed with commas, but in an address a comma parts nothing.
  const std::string_view separators =
      pointers.find_first_of("#/") == std::string_view::npos ? " \t\r\n,;" : white_space;
  std::vector<std::string_view> ids = encodings::items_of(pointers, separators);
  std::ranges::transform(ids, ids.begin(), id_in);
  return ids;
}

std::optional<std::int64_t> year_in(std::string_view date) {
  const bool is_before_christ = has_any(date, {"BC", "BCE", "B.C", "v. Chr", "v.Chr", "a.C", "av. J"});
  // Without an era, a short number among words is likelier a day or a volume, or a decade such as `164-?`.
  const bool may_be_short =
      is_before_christ || has_any(date, {"AD", "A.D", "CE", "n. Chr", "d.C"}) ||
      (!date.empty() && date.find_first_not_of(decimal_digits, 1) == std::string_view::npos);
  const bool counts_centuries = has_any(date, {"cent", "Jh", "Jahrh", "sec.", "secolo", "siècle"});
  for (std::size_t begin = date.find_first_of(decimal_digits); begin != std::string_view::npos;) {
    const std::size_t end = std::min(date.find_first_not_of(decimal_digits, begin), date.size());
    const std::size_t size = end - begin;
    // Eight digits are a whole date, as in `19140115`.
    if (size == 4 || (size == 8 && date[begin] < '3') || (size < 4 && may_be_short && !counts_centuries)) {
      const std::int64_t year = *number_in<std::int64_t>(date.substr(begin, std::min<std::size_t>(size, 4)));
      const bool is_negative = is_before_christ || (begin == 1 && date.front() == '-');
      // There was no year 0, and files write it for an unknown one.
      return year == 0 ? std::nullopt : std::optional(is_negative ? -year : year);
    }
    begin = date.find_first_of(decimal_digits, end);
  }
  return std::nullopt;
}

std::optional<persistence::Datum> scalar_in(std::string_view text, ValueSource::Shape shape) {
  return shape == ValueSource::Shape::integer ? as_datum(number_in<std::int64_t>(text))
         : shape == ValueSource::Shape::real  ? as_datum(number_in<double>(text))
                                              : as_datum(truth_in(text));
}

} // namespace manuzio::importers
