// The engine behind `Regexp`.
#pragma once

#include <regexps/regexps.hpp>

namespace manuzio::regexps {

/// Regexps on PCRE2, compiled to machine code where it can.
class PcreRegexps final : public Regexps {
public:
  explicit PcreRegexps(const Machine& machine);
  ~PcreRegexps() override;

  Value compile(std::string_view pattern, const Span& span) const override;

  struct Engine;

private:
  std::unique_ptr<Engine> engine_;
};

} // namespace manuzio::regexps
