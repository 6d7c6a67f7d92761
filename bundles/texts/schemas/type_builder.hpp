// From the types as they are written to those that a repository stores.
#pragma once

#include "standard_text.hpp"

namespace manuzio::schemas {

/// `stored` with all that `written` declares and adds, once it has passed the checks that need no types: the
/// thesis's definitions 11 and 12. A fault of no one place is reported at `heading`.
std::vector<persistence::ObjectType> build_types(const RequiredBundles& bundles,
                                                 std::vector<persistence::ObjectType> stored,
                                                 const TypeSyntaxes& written, const StandardText& text,
                                                 const Span& heading);

} // namespace manuzio::schemas
