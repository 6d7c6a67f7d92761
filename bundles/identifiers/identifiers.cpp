#include <grammar.hpp>

void manuzio::register_bundle(Registry& registry) {
  registry.construct({.form = "<name>", .help = "The value that the name was last given.", .usage = "name"},
                     [](Checker& checker, const Phrase& phrase) { return checker.lookup(phrase.tokens[0]); });

  // Habits from other languages show up as unknown names, when the bundle that has the right word is not yet
  // loaded.
  for (const auto& [habits, advice] : std::initializer_list<std::pair<std::vector<const char*>, const char*>>{
           {{"print", "println", "printf", "echo"}, "to print a value, write `output value`"},
           {{"SELECT", "FROM", "WHERE"}, "a query is in lower case: `select w from w in words where …`"},
           {{"null", "None", "NA"}, "the missing value is `nil`"},
           {{"True", "False", "TRUE", "FALSE"}, "the truth values are `true` and `false`"},
           {{"def", "function", "lambda"}, "a function is written `let f = fun(x:Int):Int is x + 1`"},
           {{"return"}, "a function gives the value of its body, so it needs no `return`"},
           {{"for", "foreach"}, "to go through a sequence, write `select … from x in xs`"},
           {{"elif", "elsif", "elseif"}, "write `else if … then … else … end end`"},
           {{"len", "length", "count"}, "the size of a string or a sequence is `size of x`"},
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
