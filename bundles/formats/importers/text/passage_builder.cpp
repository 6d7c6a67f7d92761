#include "passage_builder.hpp"

#include "unicode.hpp"

#include <algorithm>

namespace manuzio::importers {
namespace {

/// A hyphen before one of these stands for the end of a compound, as in `Ein- und Ausgang`.
bool is_conjunction(std::string_view word) {
  return word == "und" || word == "vnd" || word == "oder";
}

/// Such a hyphen never stands in a compound, so even a capital after one goes on with the word.
bool is_only_for_line_ends(char32_t hyphen) {
  return hyphen == U'¬' || hyphen == U'\u00AD';
}

} // namespace

void PassageBuilder::append(std::string_view run) {
  if (repeats_hyphen(run)) {
    run.remove_prefix(encoded_size(first_character(run)));
  }
  if (is_at_line_end_ && due_ != Separation::line) {
    mend_line_end(run);
  }
  append_separator(run);
  if (is_ascii(run)) {
    passage.text += run;
  } else {
    append_composed(run);
  }
  is_joining_ = is_at_line_end_ = mends_hyphen_ = has_stated_hyphen_ = false;
}

/// Many hands put a hyphen before the second half of a broken word.
bool PassageBuilder::repeats_hyphen(std::string_view next) const {
  if ((!mends_hyphen_ && !is_joining_) || !is_line_end_hyphen(first_character(next))) {
    return false;
  }
  const std::string_view half = next.substr(encoded_size(first_character(next)));
  return is_small_letter(first_character(half)) &&
         (is_in_broken_word() ? is_completed_by(half) : is_joining_ && is_after_word());
}

void PassageBuilder::mend_line_end(std::string_view next) {
  if (is_in_broken_word() && is_completed_by(next)) {
    drop_hyphen();
    due_ = Separation::none;
    ++mended_words;
  } else if (is_ascii(next.substr(0, 1))) {
    // A script without spaces is out of the question.
  } else if (segmenter_.is_word_across(unsettled(), next)) {
    due_ = Separation::none;
  } else if (is_wide(last_character(passage.text)) && is_wide(first_character(next))) {
    due_ = std::min(due_, Separation::word);
  }
}

bool PassageBuilder::is_completed_by(std::string_view next) const {
  const char32_t first = first_character(next);
  if (is_only_for_line_ends(last_character(passage.text))) {
    return is_word_character(first);
  }
  return !is_conjunction(next) && (has_stated_hyphen_ ? is_word_character(first) && !is_capital(first)
                                                      : is_broken_word(unsettled(), next));
}

void PassageBuilder::append_separator(std::string_view next) {
  std::string& text = passage.text;
  const Separation due = std::exchange(due_, Separation::none);
  const auto last = [&] { return text.empty() ? last_written_ : last_character(text); };
  if (due == Separation::none || (text.empty() && last_written_ == 0)) {
    // Nothing stands before the first character of a work.
  } else if (!kept_white_space_.empty()) {
    text += kept_white_space_;
  } else if (due != Separation::word) {
    text += due == Separation::line ? '\n' : ' ';
  } else if (is_wide(last()) && is_wide(first_character(next))) {
    mark(Mark::Kind::end_word);
  } else if (!is_opening_punctuation(last()) && !is_closing_punctuation(first_character(next))) {
    text += ' ';
  }
  kept_white_space_.clear();
}

/// An accent may arrive apart from its letter: after an entity, a tag, or the end of a block of the file.
void PassageBuilder::append_composed(std::string_view run) {
  std::string& text = passage.text;
  std::size_t base = text.size();
  for (char32_t character = first_character(run); base > settled_ && combines_backward(character);) {
    character = last_character(std::string_view(text).substr(0, base));
    base -= encoded_size(character);
  }
  const std::size_t old_size = text.size();
  text.replace(base, old_size - base, nfc(text.substr(base).append(run)));

  // The marks that stood between the letter and its accent now stand after both.
  std::size_t after = base + encoded_size(first_character(std::string_view(text).substr(base)));
  for (auto late = passage.marks.rbegin(); late != passage.marks.rend() && late->offset > base; ++late) {
    late->offset = after;
  }
}

void PassageBuilder::mark(Mark::Kind kind, std::shared_ptr<Draft> object) {
  passage.marks.push_back({passage.text.size(), kind, std::move(object)});
  if (kind >= Mark::Kind::end_word) {
    settle();
  }
  is_joining_ &= kind != Mark::Kind::given_word;
}

bool PassageBuilder::unmark_opening(const std::shared_ptr<Draft>& object) {
  std::vector<Mark>& marks = passage.marks;
  const bool is_last = !marks.empty() && marks.back().object == object &&
                       marks.back().kind == Mark::Kind::open && marks.back().offset == passage.text.size();
  if (is_last) {
    marks.pop_back();
  }
  return is_last;
}

std::shared_ptr<Draft> PassageBuilder::unmark_given_word() {
  std::vector<Mark>& marks = passage.marks;
  const auto settles = [](const Mark& mark) { return mark.kind >= Mark::Kind::end_sentence; };
  const auto end = std::find_if(marks.rbegin(), marks.rend(), settles);
  const bool is_at_end =
      unsettled().empty() ||
      (ends_in_hyphen() && unsettled().size() == encoded_size(last_character(unsettled())));
  if (end == marks.rend() || end->kind != Mark::Kind::given_word || !is_at_end) {
    return nullptr;
  }
  const auto begin = std::find_if(end + 1, marks.rend(), settles);
  settled_ = begin == marks.rend() ? 0 : begin->offset;
  std::shared_ptr<Draft> word = std::move(end->object);
  marks.erase(end.base() - 1);
  due_ = Separation::none;
  join();
  return word;
}

void PassageBuilder::separate(Separation separation) {
  if (!is_joining_ || separation == Separation::line) {
    due_ = std::max(due_, separation);
  }
}

void PassageBuilder::set_due(Separation separation) {
  due_ = separation;
  is_joining_ = false;
}

void PassageBuilder::close_up() {
  if (due_ != Separation::line) {
    due_ = Separation::none;
  }
}

void PassageBuilder::keep_together() {
  close_up();
  is_joining_ = due_ == Separation::none;
}

void PassageBuilder::join() {
  keep_together();
  if (is_joining_ && ends_in_hyphen()) {
    drop_hyphen();
  }
}

void PassageBuilder::end_line(bool mends_hyphen) {
  is_at_line_end_ = true;
  mends_hyphen_ |= mends_hyphen;
}

void PassageBuilder::take_as_hyphen() {
  has_stated_hyphen_ = !is_word_character(last_character(passage.text));
}

bool PassageBuilder::ends_in_hyphen() const {
  return !unsettled().empty() && (has_stated_hyphen_ || is_line_end_hyphen(last_character(passage.text)));
}

void PassageBuilder::drop_hyphen() {
  truncate(passage.text.size() - encoded_size(last_character(passage.text)));
}

void PassageBuilder::truncate(std::size_t size) {
  passage.text.resize(size);
  for (auto late = passage.marks.rbegin(); late != passage.marks.rend() && late->offset > size; ++late) {
    late->offset = size;
  }
  has_stated_hyphen_ = mends_hyphen_ = false;
}

bool PassageBuilder::is_after_word() const {
  return due_ == Separation::none && is_word_character(last_character(unsettled()));
}

bool PassageBuilder::is_after_hyphen() const {
  if (due_ == Separation::line || !ends_in_hyphen()) {
    return false;
  }
  const std::string_view half = unsettled();
  return is_word_character(last_character(half.substr(0, half.size() - encoded_size(last_character(half)))));
}

void PassageBuilder::clear() {
  last_written_ = passage.text.empty() ? last_written_ : last_character(passage.text);
  passage.text.clear();
  passage.marks.clear();
  settled_ = 0;
}

} // namespace manuzio::importers
