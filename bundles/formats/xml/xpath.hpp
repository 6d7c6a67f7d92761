// XPath over markup that is held as trees.
#pragma once

#include <xml/tree.hpp>

namespace manuzio::xml {

/// What an expression of XPath 1.0 finds in `trees`, from their one element or else from above them: the
/// text of each node with its white space collapsed, or one string for any other result. Namespaces play no
/// part. What is no such expression is a RuntimeError.
std::vector<std::string> evaluate_xpath(const Forest& trees, std::string_view expression);

} // namespace manuzio::xml
