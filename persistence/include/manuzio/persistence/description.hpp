// Values and objects in words.
#pragma once

#include <manuzio/persistence/datum.hpp>
#include <manuzio/persistence/repository.hpp>

// Stored things on one line, for reports and messages. They need no codec, and take replaced objects too.
namespace manuzio::persistence {

/// `"icy"`, `{by="a", score=0.5}`, `LINE 2 "the heron will not be moved"`. The text of objects is cut short.
std::string describe(const Repository& repository, const Datum& value);

/// The beginning of their text, in quotes.
std::string excerpt(const Repository& repository, const Repetition& objects);

/// `WORD.gloss`, or `WORDS.comment`.
std::string describe(const Schema& schema, AttributeId attribute);

} // namespace manuzio::persistence
