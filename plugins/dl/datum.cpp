#include "datum.hpp"

namespace manuzio::dl {
namespace {

/// About what an element takes in a tree, and what it costs to visit any other part.
constexpr std::size_t element_weight = 128;
constexpr std::size_t part_weight = 8;

std::size_t weight_of(const xml::Tag& tag) {
  std::size_t weight = element_weight + 2 * tag.name.size();
  for (const auto& [name, value] : tag.attributes) {
    weight += part_weight + name.size() + value.size();
  }
  return weight;
}

std::size_t weight_of(const xml::Forest& trees) {
  struct Scales final : xml::Handler {
    void start(const xml::Tag& tag) override { weight += weight_of(tag); }
    void text(std::string_view characters, std::size_t /*line*/) override { weight += characters.size(); }
    void end() override {}
    std::size_t weight = 0;
  } scales;
  xml::replay(trees, scales);
  return scales.weight;
}

std::string noun_for(Datum::Shape shape) {
  constexpr std::array nouns{"`<dl:void/>`", "a truth value", "a string",     "a labelled value", "a tuple",
                             "a list",       "a function",    "an injection", "a value of `Xml`"};
  return nouns.at(static_cast<std::size_t>(shape));
}

} // namespace

Datum::Datum(Shape shape, Values parts, Label label, std::string characters)
    : shape(shape), parts(std::move(parts)), label(std::move(label)), characters(std::move(characters)),
      allowance_(this->parts.size() * sizeof(Value) + this->characters.size()),
      weight_(part_weight + this->characters.size() + (this->label ? weight_of(*this->label) : 0)) {
  if (shape == Shape::markup) {
    weight_ += weight_of(this->parts[0].as<xml::Markup>().trees);
  } else if (shape != Shape::function) {
    for (const Value& part : this->parts) {
      weight_ += part.as<Datum>().weight_;
    }
  }
  if (weight_ > heaviest) {
    throw Error(ErrorKind::limit, "a DL value may take at most 1 GiB when it is written out");
  }
}

const Datum& Datum::of(const Value& value, Shape shape, const Span& span) {
  const auto& datum = value.as<Datum>();
  if (datum.shape != shape) {
    throw datum.mismatch(span, noun_for(shape));
  }
  return datum;
}

Error Datum::mismatch(const Span& span, const std::string& wanted) const {
  const std::string found = shape == Shape::labelled ? code("<" + label->name + ">") : noun_for(shape);
  return {ErrorKind::runtime, span, "expected " + wanted + ", found " + found};
}

void Datum::replay(xml::Handler& handler) const {
  // A null stands for an end tag.
  std::vector<const Datum*> pending{this};
  while (!pending.empty()) {
    const Datum* datum = pending.back();
    pending.pop_back();
    if (datum == nullptr) {
      handler.end();
      continue;
    }
    if (datum->label && datum->shape != Shape::injection) {
      handler.start(*datum->label);
      pending.push_back(nullptr);
    }
    handler.text(datum->characters, 0);
    if (datum->shape == Shape::markup) {
      xml::replay(datum->parts[0].as<xml::Markup>().trees, handler);
    } else if (datum->shape != Shape::function) {
      for (auto part = datum->parts.rbegin(); part != datum->parts.rend(); ++part) {
        pending.push_back(&part->as<Datum>());
      }
    }
  }
}

std::string Datum::line() const {
  const Allowance room(weight_);
  std::string markup;
  xml::Writer writer(markup);
  replay(writer);
  std::string line;
  for (const char byte : markup) {
    line += byte == '\n' ? "&#10;" : std::string_view(&byte, 1);
  }
  return line;
}

xml::Forest Datum::trees() const {
  const Allowance room(weight_);
  xml::TreeBuilder builder;
  replay(builder);
  return builder.take();
}

Value Function::call(Machine& machine, Value argument) const {
  const Call call(machine);
  const Slots slots(machine, frame_size_);
  slots.data()[0] = Value(*this);
  slots.data()[1] = std::move(argument);
  Frame frame{slots.data(), parts.data(), machine};
  return body_->value(frame);
}

Label make_label(std::string name, std::vector<xml::Attribute> attributes) {
  return std::make_shared<const xml::Tag>(xml::Tag{std::move(name), std::move(attributes)});
}

Value make_unit() {
  return make_cell<Datum>(Datum::Shape::unit);
}

Value make_boolean(bool truth) {
  return make_cell<Datum>(Datum::Shape::boolean, Values(), make_label(truth ? "dl:true" : "dl:false"));
}

bool is_true(const Datum& boolean) {
  return boolean.label->name == "dl:true";
}

Value make_string(std::string characters) {
  return make_cell<Datum>(Datum::Shape::string, Values(), nullptr, std::move(characters));
}

Value make_labelled(Label label, Value content) {
  return make_cell<Datum>(Datum::Shape::labelled, Values{std::move(content)}, std::move(label));
}

Value make_tuple(Values members) {
  return members.size() == 1 ? members[0] : make_cell<Datum>(Datum::Shape::tuple, std::move(members));
}

Value make_list(Values members) {
  Value list = make_cell<Datum>(Datum::Shape::list);
  for (; !members.empty(); members.pop_back()) {
    list = make_cell<Datum>(Datum::Shape::list, Values{members.back(), list});
  }
  return list;
}

} // namespace manuzio::dl
