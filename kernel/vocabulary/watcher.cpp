#include "vocabulary/watcher.hpp"

#include "assembly/state.hpp"
#include "runtime/temporarily.hpp"

#include <algorithm>

namespace manuzio {
namespace {

using Role = Mention::Role;

/// The word that an error underlines.
std::string_view underlined_word(const Error& error, std::span<const Mention> mentions) {
  if (!error.unknown_name.empty()) {
    return error.unknown_name;
  }
  for (const Mention& mention : mentions) {
    if (mention.role == Role::type && !mention.type) {
      const Place place = mention.span.place();
      if (place.line == error.place.line && place.column == error.place.column) {
        return mention.span.text();
      }
    }
  }
  return {};
}

/// The name that a sentence such as `let x = …` would have declared.
std::string_view name_declared_by(std::span<const Mention> mentions) {
  const bool declares = mentions.size() > 1 && mentions[0].role == Role::keyword &&
                        mentions[0].kind == "word" &&
                        (mentions[1].role == Role::binder || mentions[1].role == Role::label);
  return declares ? mentions[1].span.text() : "";
}

} // namespace

Watcher::Watcher(Interpreter& interpreter, const Source& source)
    : interpreter_(interpreter), source_(source), outer_(std::exchange(interpreter.state().watcher, this)) {}

Watcher::~Watcher() {
  interpreter_.state().watcher = outer_;
}

std::span<Mention> Watcher::within(const Span& span) {
  const auto found = mentions_.find(span.source);
  if (found == mentions_.end()) {
    return {};
  }
  const auto start = [](const Mention& mention) { return mention.span.begin; };
  return {std::ranges::lower_bound(found->second, span.begin, {}, start),
          std::ranges::lower_bound(found->second, std::max(span.begin, span.end), {}, start)};
}

void Watcher::has_read(const Source& source, std::vector<Mention> mentions) {
  // A bundle may read a part of the text again, for ends of its own.
  if (!mentions_.contains(&source) && source.outlook.others != Outlook::Others::unseen) {
    mentions_.emplace(&source, std::move(mentions));
  }
}

void Watcher::look_around() {
  probe->variables = interpreter_.checker().variables(false);
  probe->types = interpreter_.checker().types(false);
}

Typed Watcher::check(const Expression& expression) {
  const Span& span = expression.span;
  const Temporarily inside(checking_, span);
  if (probe && span.source == &source_ && span.begin <= probe->offset && probe->offset < span.end) {
    look_around();
  }
  Typed checked = (*expression.check)(interpreter_.checker(), span);
  if (span.source == &source_) {
    survey_.expressions.push_back({span, checked.type});
  }
  return checked;
}

Span Watcher::declares(Scopes::Name::Kind kind, const Variable& variable) {
  const std::span<Mention> mentions = variable.name.empty() ? std::span<Mention>() : within(checking_);
  for (std::size_t i = 0; i < mentions.size(); ++i) {
    Mention& mention = mentions[i];
    // A type is declared by a label, and the one after a keyword is no use of it.
    const bool fits = kind == Scopes::Name::Kind::type ? i > 0 && mentions[i - 1].role == Role::keyword &&
                                                             mentions[i - 1].span.text() != ":"
                                                       : mention.role == Role::binder;
    if (fits && mention.span.text() == variable.name) {
      mention.role = kind == Scopes::Name::Kind::type ? Role::type : Role::binder;
      mention.type = variable.type;
      mention.declaration = mention.span;
      return mention.span;
    }
  }
  return {};
}

void Watcher::finds(const Scopes::Name& name, const Span& span) {
  if (name.bundle != nullptr) {
    uses(*name.bundle, span);
  }
  const std::span<Mention> mentions = within(span);
  if (mentions.empty() || span.text() != name.variable.name) {
    return;
  }
  Mention& mention = mentions.back();
  mention.role = name.kind == Scopes::Name::Kind::type ? Role::type : Role::variable;
  mention.type = name.variable.type;
  mention.bundle = name.bundle;
  // A bundle that is written in Manuzio has a text to go to.
  const bool has_code = name.bundle != nullptr && !name.bundle->source.empty() && name.variable.access;
  mention.declaration = has_code ? name.variable.access->span() : name.variable.declaration;
}

void Watcher::finds_member(std::string_view label, const Span& span, Type type) {
  const std::span<Mention> mentions = within(span);
  // As in `e.label`, `label of e` and `get label of e`.
  for (const std::size_t i : {mentions.size() - 1, std::size_t{0}, std::size_t{1}}) {
    if (i < mentions.size() && !mentions[i].type && mentions[i].span.text() == label) {
      mentions[i].role = Role::member;
      mentions[i].type = type;
      return;
    }
  }
}

void Watcher::misses_member(const Span& label, Type owner) {
  if (probe && label.source == &source_ && label.begin == probe->offset) {
    probe->owner = owner;
  }
}

void Watcher::uses(const Manifest& bundle, const Span& span) {
  if (mentions_.contains(span.source)) {
    survey_.bundles.insert(bundle.name);
  }
}

/// A bundle looks up the label of `getall WORD` by itself.
void Watcher::find_named_types(const Span& sentence) {
  for (Mention& mention : within(sentence)) {
    const std::string_view word = mention.span.text();
    if (mention.role == Role::label && (word.front() < 'a' || word.front() > 'z')) {
      if (const Scopes::Name* name = interpreter_.state().scopes.find_type(word, &source_)) {
        finds(*name, mention.span);
      }
    }
  }
}

/// Types are structural, so a member has no one declaration. The nearest label before it stands for that.
void Watcher::find_declared_members() {
  std::map<std::string_view, Span> labels;
  const auto note_labels = [&](std::vector<Mention>& mentions) {
    for (std::size_t i = 0; i < mentions.size(); ++i) {
      Mention& mention = mentions[i];
      const std::string_view next = i + 1 < mentions.size() ? mentions[i + 1].span.text() : "";
      if (mention.role == Role::label && (next == "=" || next == ":")) {
        labels[mention.span.text()] = mention.span;
      } else if (const auto found = labels.find(mention.span.text());
                 mention.role == Role::member && found != labels.end()) {
        mention.declaration = found->second;
      }
    }
  };
  for (auto& [source, mentions] : mentions_) {
    if (source != &source_ && source->outlook.others == Outlook::Others::preferred) {
      note_labels(mentions);
    }
  }
  note_labels(mentions_[&source_]);
}

void Watcher::check_sentences(const std::vector<ParsedSentence>& sentences,
                              FunctionRef<void(const Expression&)> check) {
  std::set<std::string_view> undeclared;
  bool goes_on = true;
  for (const ParsedSentence& sentence : sentences) {
    if (survey_.mistakes.size() == Survey::most_mistakes || (probe && sentence.span.begin > probe->offset)) {
      return;
    }
    if (probe && (sentence.span.end > probe->offset || &sentence == &sentences.back())) {
      look_around();
    }
    std::optional<Error> error = sentence.error;
    try {
      if (!error && goes_on) {
        check(sentence.expression);
      }
    } catch (const Error& thrown) {
      error = thrown;
      // Without a repository or a file that it names, little of the rest could be checked.
      goes_on = thrown.place.file == source_.name && thrown.kind != ErrorKind::database &&
                thrown.kind != ErrorKind::runtime && thrown.kind != ErrorKind::limit;
    }
    if (error) {
      const std::string_view word = underlined_word(*error, within(sentence.span));
      if (word.empty() || !undeclared.contains(word)) {
        survey_.mistakes.push_back({*error, sentence.span});
      }
      undeclared.insert(name_declared_by(within(sentence.span)));
    }
    find_named_types(sentence.span);
  }
}

Survey Watcher::survey() {
  try {
    interpreter_.machine().run([&] {
      const std::vector<ParsedSentence> sentences = parse_leniently(interpreter_, source_);
      interpreter_.state().check_singly(interpreter_, [&](FunctionRef<void(const Expression&)> check) {
        check_sentences(sentences, check);
      });
    });
  } catch (const Error& error) {
    survey_.mistakes.push_back({error, {&source_, 0, 0}});
  }
  find_declared_members();
  // Several bundles declare an operator, and its overload says which one is meant.
  std::set<const Syntax*> constructs;
  for (const ParseRule& rule : interpreter_.state().grammar.rules()) {
    constructs.insert(rule.is_operator ? nullptr : &rule.syntax);
  }
  for (const auto& [source, mentions] : mentions_) {
    for (const Mention& mention : mentions) {
      if (mention.syntax != nullptr && constructs.contains(mention.syntax)) {
        survey_.bundles.insert(mention.syntax->bundle);
      }
    }
  }
  survey_.mentions = std::move(mentions_[&source_]);
  return std::move(survey_);
}

} // namespace manuzio
