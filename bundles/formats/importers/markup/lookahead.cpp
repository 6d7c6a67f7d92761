#include "lookahead.hpp"

#include "text/unicode.hpp"

#include <algorithm>

namespace manuzio::importers {
namespace {

bool is_alternative(const xml::Node& node, const Rule& rule) {
  return !node.is_text() && (rule.alternatives.empty() || is_among(node.tag(), rule.alternatives));
}

/// Groups may nest, but the alternatives of a choice in a note are that choice's own.
bool is_group(const xml::Node& node, const Rule& rule) {
  return !is_alternative(node, rule) && std::ranges::any_of(node.children(), [&](const xml::Tree& child) {
    return is_alternative(*child, rule) || (child->name() == node.name() && is_group(*child, rule));
  });
}

/// What a group says of its members, such as their witnesses, holds for each that does not say otherwise.
xml::Tree as_member_of(const xml::Tag& group, const xml::Node& member, const AttributeNames& ids) {
  xml::Tag tag = member.tag();
  for (const xml::Attribute& attribute : group.attributes) {
    if (tag.attribute(attribute.name) == nullptr && std::ranges::count(ids.names, attribute.name) == 0) {
      tag.attributes.push_back(attribute);
    }
  }
  return xml::make_element(std::move(tag), member.children());
}

/// An alternative with `trailer` as its last child, unless it has such an element of its own.
xml::Tree with_trailer(const xml::Tree& alternative, const xml::Tree& trailer) {
  xml::Forest children = alternative->children();
  if (std::ranges::none_of(children,
                           [&](const xml::Tree& child) { return child->name() == trailer->name(); })) {
    children.push_back(trailer);
  }
  return xml::make_element(alternative->tag(), std::move(children));
}

/// The content of a choice, without its layout and with each group of alternatives replaced by its members.
xml::Forest ungrouped(const xml::Node& group, const Rule& rule, const AttributeNames& ids) {
  xml::Forest content;
  std::optional<std::size_t> latest; // Where the last alternative or group starts in `content`.
  for (const xml::Tree& child : group.children()) {
    if (is_alternative(*child, rule)) {
      latest = content.size();
      content.push_back(child);
    } else if (latest && !child->is_text() && is_among(child->tag(), rule.trailing)) {
      for (xml::Tree& earlier : std::span(content).subspan(*latest)) {
        if (is_alternative(*earlier, rule)) {
          earlier = with_trailer(earlier, child);
        }
      }
    } else if (is_group(*child, rule)) {
      latest = content.size();
      for (const xml::Tree& member : ungrouped(*child, rule, ids)) {
        content.push_back(is_alternative(*member, rule) ? as_member_of(child->tag(), *member, ids) : member);
      }
    } else if (!child->is_text() || !trimmed(child->characters()).empty()) {
      content.push_back(child);
    }
  }
  return content;
}

} // namespace

void Lookahead::start(const xml::Tag& tag) {
  if (span_) {
    span_->start(tag);
    return;
  }
  if (held_.depth() == 0) {
    release_deletion(false);
    apply_pointers(tag);
    held_rule_ = mapper_.try_start(tag, [&](const Rule& rule) { return must_wait(rule); });
    if (held_rule_ != nullptr && held_rule_->role == Role::deletion &&
        !held_rule_->to.value_in(tag).empty() && mapper_.is_in_text()) {
      span_ = std::make_unique<HeldSpan>(tag, *held_rule_, mapping_.links.ids, mapper_.depth_in_work());
      return;
    }
  }
  if (held_rule_ != nullptr) {
    held_.start(tag);
  }
}

bool Lookahead::must_wait(const Rule& rule) const {
  if (rule.role == Role::choice || rule.role == Role::deletion) {
    return true;
  }
  if (postponed_.empty() || (awaits_line_end_ && !mapper_.is_in_broken_word())) {
    return rule.role == Role::jump && mapper_.is_after_hyphen();
  }
  return mapper_.is_in_text() && (rule.role == Role::jump || (rule.is_milestone && rule.role != Role::join));
}

void Lookahead::text(std::string_view characters, std::size_t line) {
  if (span_ || held_.depth() > 0) {
    (span_ ? static_cast<xml::Handler&>(*span_) : held_).text(characters, line);
    return;
  }
  if (deletion_) {
    release_deletion(is_word_character(first_character(characters)));
  }
  const bool lacks_half = !postponed_.empty() && (awaits_line_end_ || mapper_.is_in_broken_word());
  if (awaits_line_end_ && mapper_.is_in_text() && !trimmed(characters).empty()) {
    awaits_line_end_ = false;
    if (mapper_.is_after_hyphen() && !mapper_.is_in_broken_word()) {
      release_postponed();
    }
  }
  if (!postponed_.empty() && mapper_.is_in_text()) {
    const std::size_t half = lacks_half ? characters.find_first_not_of(white_space) : 0;
    if (const std::size_t end = characters.find_first_of(white_space, half); end != std::string_view::npos) {
      if (end > 0) {
        mapper_.text(characters.substr(0, end));
      }
      release_postponed();
      characters.remove_prefix(end);
    }
  }
  mapper_.text(characters);
}

void Lookahead::end() {
  if (span_) {
    span_->end();
    if (span_->is_over()) {
      release_span();
    }
  } else if (held_.depth() > 0) {
    held_.end();
    if (held_.depth() == 0) {
      resolve(held_.take().front(), *held_rule_);
    }
  } else {
    release_deletion(false);
    if (const Role role = mapper_.role();
        !postponed_.empty() && mapper_.is_in_text() &&
        (role == Role::line || role == Role::block || role == Role::jump || mapper_.is_outermost_text())) {
      release_postponed();
    }
    mapper_.end();
  }
}

void Lookahead::apply_pointers(const xml::Tag& tag) {
  for (const Survey::Pointer* pointer : mapper_.pointers_at(tag)) {
    const bool is_chosen = std::exchange(mapper_.expects_chosen, false);
    mapper_.start(*pointer);
    pass_on_content(*pointer->element, *pointer->rule);
    mapper_.expects_chosen = is_chosen;
  }
}

void Lookahead::resolve(xml::Tree element, const Rule& rule) {
  if (rule.role == Role::choice) {
    mapper_.start(element->tag(), Mapper::Fate::by_rule);
    pass_on_content(*element, rule);
  } else if (rule.role == Role::deletion) {
    resolve_deletion(std::move(element));
  } else {
    awaits_line_end_ |= postponed_.empty() && !mapper_.is_in_broken_word();
    postponed_.push_back(std::move(element));
  }
}

/// Passes on the rest of an element that the mapper has started.
void Lookahead::pass_on_content(const xml::Node& element, const Rule& rule) {
  if (rule.role != Role::choice) {
    xml::replay(element.children(), *this);
    end();
    return;
  }
  const xml::Forest content = ungrouped(element, rule, mapping_.links.ids);
  auto chosen = std::ranges::find_if(
      content, [&](const xml::Tree& node) { return is_among(node->tag(), rule.preferred); });
  if (chosen == content.end() && rule.takes_first) {
    chosen =
        std::ranges::find_if(content, [&](const xml::Tree& node) { return is_alternative(*node, rule); });
  }
  for (auto node = content.begin(); node != content.end(); ++node) {
    release_deletion(false);
    mapper_.expects_chosen = node == chosen;
    if (node != chosen && is_alternative(**node, rule)) {
      pass_on(**node, Mapper::Fate::passed_over);
    } else if (node == chosen && !rule.from.value_in(element.tag()).empty()) {
      // This reading only repeats the text that the choice points at.
      pass_on(**node, Mapper::Fate::no_text);
    } else {
      xml::replay({node, 1}, *this);
    }
  }
  end();
}

void Lookahead::resolve_deletion(xml::Tree deletion) {
  const bool may_be_inside_word = std::ranges::none_of(xml::text_of(deletion->children()), is_white_space);
  if (may_be_inside_word && !mapper_.is_after_word()) {
    deletion_ = std::move(deletion);
  } else {
    pass_on(*deletion, may_be_inside_word ? Mapper::Fate::no_text : Mapper::Fate::by_rule);
  }
}

void Lookahead::release_deletion(bool is_before_word) {
  if (const xml::Tree deletion = std::exchange(deletion_, nullptr)) {
    pass_on(*deletion, is_before_word ? Mapper::Fate::no_text : Mapper::Fate::by_rule);
  }
}

void Lookahead::release_span() {
  const std::unique_ptr<HeldSpan> span = std::move(span_);
  if (!span->has_found_end()) {
    mapper_.warn(span->marker().line, code(span->marker().name) +
                                          " points at an end that does not follow it, so it deletes nothing");
  }
  span->release(*this);
}

void Lookahead::release_postponed() {
  awaits_line_end_ = false;
  for (const xml::Tree& element : std::exchange(postponed_, {})) {
    pass_on(*element, Mapper::Fate::by_rule);
  }
}

void Lookahead::pass_on(const xml::Node& element, Mapper::Fate fate) {
  mapper_.start(element.tag(), fate);
  xml::replay(element.children(), *this);
  end();
}

} // namespace manuzio::importers
