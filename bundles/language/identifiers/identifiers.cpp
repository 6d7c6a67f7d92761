// A name as an expression.

#include <grammar.hpp>

namespace manuzio::identifiers {
namespace {

/// Whether the name starts its line and `=` follows it, as in most languages' assignments.
bool looks_assigned(const Span& name) {
  const std::string_view text = name.source->text;
  std::string_view before = text.substr(0, name.begin);
  before = before.substr(0, before.find_last_not_of(" \t") + 1);
  const std::size_t after = text.find_first_not_of(" \t", name.end);
  return after != std::string_view::npos && text[after] == '=' &&
         (before.empty() || before.ends_with('\n') || before.ends_with(';') || before.ends_with("var"));
}

Typed check_name(Checker& checker, const Phrase& phrase) {
  const Token& name = phrase.tokens[0];
  try {
    return checker.lookup(name);
  } catch (Error& error) {
    if (error.kind == ErrorKind::semantic && looks_assigned(name.span)) {
      error.help = "to name a value, write " + code("let " + std::string(name.text) + " = …") +
                   ", and for one that can change " + code("let " + std::string(name.text) + " = var …");
    }
    throw;
  }
}

} // namespace
} // namespace manuzio::identifiers

void manuzio::register_bundle(Registry& registry) {
  registry.construct({.form = "<name>", .help = "The value that the name was last given.", .usage = "name"},
                     identifiers::check_name);

  // Habits from other languages show up as unknown names, when the bundle that has the right word is not yet
  // loaded.
  for (const auto& [habits, advice] : std::initializer_list<std::pair<std::vector<const char*>, const char*>>{
           {{"print", "println", "printf", "echo"}, "to print a value, write `output value`"},
           {{"SELECT", "FROM", "WHERE", "ORDER", "GROUP", "DESC"},
            "a query is in lower case: `select w from w in words where …`"},
           {{"null", "None", "NA"}, "the missing value is `nil`"},
           {{"True", "False", "TRUE", "FALSE"}, "the truth values are `true` and `false`"},
           {{"def", "function", "lambda", "=>", "->"},
            "a function is written `let f = fun(x:Int):Int is x + 1`"},
           {{"return"}, "a function gives the value of its body, so it needs no `return`"},
           {{"foreach"}, "write `for x in xs do … end`, or for a value `select … from x in xs`"},
           {{"elif", "elsif", "elseif"}, "write `else if … then … else … end end`"},
           {{"len", "length", "count"}, "the size of a string or a sequence is `size of x`"},
           {{"sort", "sorted"}, "to sort, write `select x from x in xs order by x`"},
           {{"like", "LIKE", "contains"},
            "to search a string, write `contains(s, part)` or `s ~ regexp /…/`"},
           {{"between"}, "write `a <= x and x <= b`"},
           {{"as", "AS"}, "results get their labels from a record: `select {name = …, n = …} from …`"},
           {{"≥", "≤", "≠"}, "write `>=`, `<=` or `!=`"},
           {{"bool", "boolean", "Boolean"}, "the type of `true` and `false` is `Bool`"},
           {{"list", "List", "Array"}, "the type of a sequence is written `[Int]`"},
           {{"const"}, "a value is named with `let name = value`"},
           {{"int", "integer"}, "the type of whole numbers is `Int`"},
           {{"float", "double", "Float"}, "the type of numbers with a point is `Real`"},
           {{"str", "string"}, "the type of text is `String`, and `x%String` converts to it"},
           {{"'", "“", "‘"}, "a string stands between straight double quotes: `\"like this\"`"},
           {{"//", "/*"}, "a comment starts with `#`"}}) {
    for (const char* habit : habits) {
      registry.hint(habit, advice);
    }
  }
}
