// Turns the elements of one document into works and objects, by a mapping's rules.
#pragma once

#include "mapped_work.hpp"

namespace manuzio::importers {

/// The key of `--set` by which the user asks for what a mapping calls optional.
inline constexpr std::string_view text_key = "text";

/// Decides what each element is and whether it is text, and leaves the rest to the work that it is in.
class Mapper {
public:
  /// What looking ahead has shown about an element.
  enum class Fate { by_rule, passed_over, no_text };

  Mapper(const Mapping& mapping, const SourceFile& file, const IncludingReader& reader,
         Destination& destination);

  /// Starts an element, unless `must_wait` says so of its rule. Then it gives that rule.
  const Rule* try_start(const xml::Tag& tag, FunctionRef<bool(const Rule&)> must_wait);
  void start(const xml::Tag& tag, Fate fate);
  /// Starts an element that stands elsewhere, because its object starts here. It is no text.
  void start(const Survey::Pointer& pointer);
  void text(std::string_view characters);
  void end();

  /// The elements whose objects start with one that is about to.
  std::vector<const Survey::Pointer*> pointers_at(const xml::Tag& tag);
  void warn(std::size_t line, const std::string& message) {
    destination_.warn(reader_.outer_line(line), message);
  }

  /// Whether text that came now would be running text, go on with a word, follow its hyphen, or complete
  /// a broken one.
  bool is_in_text() const;
  bool is_after_word() const;
  bool is_after_hyphen() const { return is_in_text() && work_->composer.is_after_hyphen(); }
  bool is_in_broken_word() const { return is_in_text() && work_->composer.is_in_broken_word(); }
  /// What is known of the innermost element.
  Role role() const { return elements_.back().role; }
  std::size_t depth_in_work() const { return elements_.size() - 1 - work_depth_; }
  bool is_outermost_text() const { return depth_in_work() == 0 || !elements_[elements_.size() - 2].is_text; }

  /// Whether the next element to start is the alternative that its choice takes.
  bool expects_chosen = false;

private:
  void start_element(const Rule* rule, Fate fate, const Survey::Pointer* pointer = nullptr);
  void warn_of_unknown(const MappedElement& element);
  Role role_here(const Rule& rule, Fate fate);
  bool is_wanted(const Rule& rule);
  const Rule* maker_of(const MappedElement& element) const;
  void mark_boundary(const MappedElement& element, std::size_t floor);
  void start_among_tokens(const MappedElement& element);
  bool space_tokens(std::string_view characters);
  void count_left_out(std::size_t depth, std::size_t words);
  void begin_work();
  void end_work();
  void settle_language();

  const Mapping& mapping_;
  const SourceFile& file_;
  const IncludingReader& reader_;
  Destination& destination_;
  bool takes_all_text_;
  bool has_pointers_;
  std::vector<xml::Tag> tags_;
  std::vector<MappedElement> elements_;
  ValueCollector values_;
  Surveyor surveyor_;
  WordCounter left_out_;
  std::set<std::string, std::less<>> unknown_;

  // These last for one work.
  std::optional<MappedWork> work_;
  std::optional<TokenSpacing> tokens_; ///< From its first token on.
  std::size_t work_depth_ = 0;
  bool is_language_assumed_ = false;
};

} // namespace manuzio::importers
