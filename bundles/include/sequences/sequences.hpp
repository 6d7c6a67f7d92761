#pragma once

#include <manuzio/bundle.hpp>

namespace manuzio::sequences {

/// Takes an element, and says whether to go on.
using Consumer = FunctionRef<bool(const Value&)>;

/// The value of a type `[T]`. A bundle may derive its own, to give the elements on demand.
class Sequence : public Cell {
public:
  /// For one whose elements are all in memory, at 16 bytes each.
  static constexpr std::size_t longest = std::size_t{1} << 28U;

  static void check_length(std::size_t size) {
    if (size > longest) [[unlikely]] {
      throw Error(ErrorKind::limit, "a sequence may have at most " + std::to_string(longest) + " elements");
    }
  }

  std::size_t size() const { return size_; }
  /// The index counts from 0 and must be in range.
  Value operator[](std::size_t index) const { return items_ != nullptr ? items_[index] : element(index); }
  /// The elements side by side, or null if they are given on demand.
  const Value* items() const { return items_; }

  /// The elements from `begin` up to `end`, which must be in range, as a sequence of the same type.
  virtual Value slice(std::size_t begin, std::size_t end) const = 0;
  /// False if `consume` stopped it.
  virtual bool each(Consumer consume) const {
    for (std::size_t i = 0; i < size_; ++i) {
      if (!(items_ != nullptr ? consume(items_[i]) : consume(element(i)))) {
        return false;
      }
    }
    return true;
  }

  void print(Printer& printer) const override {
    std::size_t shown = 0;
    printer << "[";
    each([&](const Value& item) {
      printer << (shown == 0 ? "" : ", ");
      if (shown++ == printer.most_elements) {
        printer << "… " << std::to_string(size_) << " in all";
        return false;
      }
      printer << item;
      return true;
    });
    printer << "]";
  }

  void write(Writer& writer) const override {
    writer.begin_list();
    each([&](const Value& item) {
      writer.value(item);
      return true;
    });
    writer.end_list();
  }

protected:
  explicit Sequence(std::size_t size, const Value* items = nullptr) : size_(size), items_(items) {}
  virtual Value element(std::size_t index) const = 0;

  std::size_t size_;
  mutable const Value* items_;
};

/// Gathers the elements of a new sequence, within the limits on length and memory.
class Elements {
public:
  void add(Value element) {
    if (values_.size() == values_.capacity()) [[unlikely]] {
      reserve(std::max<std::size_t>(2 * values_.size(), 8));
    }
    values_.push_back(std::move(element));
  }
  void reserve(std::size_t count) {
    Sequence::check_length(count);
    if (count > values_.capacity()) {
      allowance_.add((count - values_.capacity()) * sizeof(Value));
      values_.reserve(count);
    }
  }
  std::vector<Value>& values() { return values_; }

private:
  Allowance allowance_;
  std::vector<Value> values_;
};

// The meanings of nodes, for passes.
/// It gives the first element of its one child, and looks at no other.
inline constexpr Meaning first_element{"sequences.first_element"};
/// It gives the elements of its first child that lie in its second, a `ranges::Range`.
inline constexpr Meaning slicing{"sequences.slicing"};
/// It gives the element of its first child at the position that is its second.
inline constexpr Meaning indexing{"sequences.indexing"};
/// It gives the sequence of its children's values.
inline constexpr Meaning enumeration{"sequences.enumeration"};
/// It says whether its first child is an element of its second.
inline constexpr Meaning membership{"sequences.membership"};
/// These give of their first child what `size of`, `isempty`, `distinct of`, `sum of`, `avg of`, `min of` and
/// `max of` do. A sum of integers `gives_integer`, or else has their type as a second child.
inline constexpr Meaning counting{"sequences.counting"};
inline constexpr Meaning emptiness{"sequences.emptiness"};
inline constexpr Meaning deduplication{"sequences.deduplication"};
inline constexpr Meaning summation{"sequences.summation"};
inline constexpr Meaning averaging{"sequences.averaging"};
inline constexpr Meaning minimum{"sequences.minimum"};
inline constexpr Meaning maximum{"sequences.maximum"};

/// A sequence type's one part is its element type.
///
/// Its nodes are `size of _`, `head _`, `isempty _` and `sequences.slice`, on a sequence and a range.
///
/// A stand-in must keep each value as a `Sequence` whose elements never change, and take any other bundle's
/// `Sequence` or `Producer` as one of its own.
class Sequences {
public:
  static constexpr std::string_view bundle = "sequences";
  virtual ~Sequences() = default;

  virtual const TypeConstructor& constructor() const = 0;
  Type type(Type element) const { return constructor().make({{"", element}}); }
  /// The element type of a sequence type or of a subtype of one, else no type.
  Type element_of(Type type) const {
    const Type sequence = type.as(constructor());
    return sequence ? sequence.part(0) : Type();
  }
  /// The same, or else a TypeClashError.
  Type element_of(const Typed& sequence) const {
    if (const Type element = element_of(sequence.type)) {
      return element;
    }
    throw type_clash(sequence.node->span(), sequence.type, "a sequence");
  }
  /// It leaves `elements` empty.
  virtual Value make(Elements& elements) const = 0;
};

/// A node of a sequence type that can give its elements one by one, so that its consumer builds no sequence
/// and can stop it early. Its value is never nil.
class Producer : public Node {
public:
  static constexpr std::string_view role = "sequences.producer";

  Producer(Operation operation, const Span& span, Nodes children, const Sequences& sequences)
      : Node(std::move(operation), span, std::move(children)), sequences_(sequences) {}

  /// False if `consume` stopped it.
  virtual bool produce(Frame& frame, Consumer consume) const = 0;
  virtual std::size_t count(Frame& frame) const {
    std::size_t count = 0;
    produce(frame, [&](const Value&) {
      ++count;
      return true;
    });
    return count;
  }

  /// The value of its type that has `elements`, which are some of its own, in order.
  virtual Value gather(Frame& /*frame*/, Elements& elements) const { return sequences_.make(elements); }

protected:
  bool plays(std::string_view name) const override { return name == role; }

  Value eval(Frame& frame) const override {
    Elements elements;
    produce(frame, [&](const Value& element) {
      elements.add(element);
      return true;
    });
    return gather(frame, elements);
  }

  const Sequences& sequences_;
};

/// Reads the elements of any node of a sequence type, through its pipeline if it has one.
class Stream {
public:
  explicit Stream(const Node& node)
      : node_(&node), producer_(node.as<Producer>()), must_finish_(has_any(node.effects(), visible_effects)) {
  }

  /// False if `consume` stopped it. A source that writes or prints still runs to its end.
  bool each(Frame& frame, Consumer consume) const {
    if (producer_ == nullptr) {
      Value scratch;
      return node_->present(frame, scratch).as<Sequence>().each(consume);
    }
    if (!must_finish_) {
      return producer_->produce(frame, consume);
    }
    bool wanted = true;
    producer_->produce(frame, [&](const Value& element) {
      wanted = wanted && consume(element);
      return true;
    });
    return wanted;
  }

  std::size_t count(Frame& frame) const {
    Value scratch;
    return producer_ != nullptr ? producer_->count(frame)
                                : node_->present(frame, scratch).as<Sequence>().size();
  }

private:
  const Node* node_;
  const Producer* producer_;
  bool must_finish_;
};

} // namespace manuzio::sequences
