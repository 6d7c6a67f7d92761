// The one safe XML reader, and the type `Xml`.
#pragma once

#include <encodings/encodings.hpp>
#include <manuzio/bundle.hpp>
#include <xml/dtd.hpp>
#include <xml/tree.hpp>
#include <xml/writer.hpp>

namespace manuzio::xml {

/// How deep the elements of a file may nest. Real editions stay under 50.
inline constexpr std::size_t nesting_limit = 1000;

/// A repository holds a value of the type `Xml` as its markup, under this codec.
inline constexpr std::string_view codec_name = "xml";
inline constexpr unsigned codec_version = 1;

struct Document {
  Tree root;
  /// What the `DOCTYPE` declares, in the document or in a local file, if it has one.
  std::optional<Dtd> dtd;
};

/// A document may be in any encoding. Reading never reaches the network, and opens no file but the document,
/// a DTD that it names by a path, and parameter entities under the input's `folder`. An absent DTD is no
/// error, and HTML's entity names are known without one. Only `read_valid` validates, and text is not
/// normalised.
///
/// Malformed XML and a reference to an external entity are an ImportError with the file and the line; nesting
/// or entities beyond the limits are a LimitError.
///
/// A stand-in must keep these refusals and limits, on which every format that reads XML relies.
class Xml {
public:
  static constexpr std::string_view bundle = "xml";
  virtual ~Xml() = default;

  /// Streams a file, in memory that does not grow with it. What `handler` throws passes through.
  virtual void read(const encodings::Input& input, Handler& handler) const = 0;
  /// The same, for a file that must obey its DTD, whose default attributes are added; a breach is an
  /// ImportError. Gives the DTD, unless none is at hand that declares all the elements. Then nothing is
  /// checked.
  virtual std::optional<Dtd> read_valid(const encodings::Input& input, Handler& handler) const = 0;
  /// The whole of a file, with its declarations.
  virtual Document load(const encodings::Input& input) const = 0;
  /// Any run of elements and text, in UTF-8.
  virtual Forest parse(std::string_view markup) const = 0;

  /// Whether an element or an attribute may be called so.
  virtual bool is_name(const std::string& name) const = 0;

  /// A value of `type`. It prints as its markup, and equals one that has the same.
  virtual Value make(Forest trees) const = 0;

  /// The canonical path of the file that `reference`, an address in the file of `input`, names. There is none
  /// unless that is a regular file under the input's `folder`.
  virtual std::optional<std::filesystem::path> local_file(const encodings::Input& /*input*/,
                                                          std::string_view /*reference*/) const {
    return std::nullopt;
  }

  Type type;
};

/// A value of the type `Xml`: `value.as<Markup>().trees`.
class Markup : public Cell {
public:
  explicit Markup(Forest trees) : trees(std::move(trees)) {}

  const Forest trees;
};

} // namespace manuzio::xml
