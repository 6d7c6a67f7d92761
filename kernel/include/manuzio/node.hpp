// Checked code, as a tree that can be run and rewritten.
#pragma once

#include <manuzio/error.hpp>
#include <manuzio/machine.hpp>
#include <manuzio/operation.hpp>

namespace manuzio {

/// Checked code, ready to run. Nodes do not change, so trees share them. Most are made with `make_node`.
class Node {
public:
  /// Where a node's value lies, if it needs no computing.
  enum class Storage : std::uint8_t { computed, slot, capture, fixed };

  Node(Operation operation, const Span& span, Nodes children);
  Node(const Node&) = delete;
  virtual ~Node();

  [[gnu::always_inline]] Value value(Frame& frame) const {
    return storage_ == Storage::computed ? eval(frame) : stored(frame);
  }
  /// The value without a copy where it is stored, and otherwise in `scratch`, which must be nil.
  [[gnu::always_inline]] const Value& borrow(Frame& frame, Value& scratch) const {
    if (storage_ != Storage::computed) {
      return stored(frame);
    }
    Value computed = eval(frame);
    return *new (&scratch) Value(std::move(computed));
  }
  /// Calls `use` on the value. Where that is stored, it needs no scratch value and no test to release one.
  template <class Use>
  [[gnu::always_inline]] auto with_value(Frame& frame, Use use) const {
    return storage_ != Storage::computed ? use(stored(frame)) : with_computed(frame, use);
  }
  // These four reject nil with a NullValueError at this node, and the last three what is wider than 64 bits
  // with a RuntimeError.
  [[gnu::always_inline]] const Value& present(Frame& frame, Value& scratch) const {
    return checked(borrow(frame, scratch));
  }
  [[gnu::always_inline]] std::int64_t integer(Frame& frame) const {
    return storage_ == Storage::computed ? eval_integer(frame) : plain<std::int64_t>(stored(frame));
  }
  [[gnu::always_inline]] double real(Frame& frame) const {
    return storage_ == Storage::computed ? eval_real(frame) : plain<double>(stored(frame));
  }
  [[gnu::always_inline]] bool boolean(Frame& frame) const {
    return storage_ == Storage::computed ? eval_boolean(frame) : plain<bool>(stored(frame));
  }
  /// Runs it for its effects.
  virtual void execute(Frame& frame) const;

  const Operation& operation() const { return operation_; }
  const Span& span() const { return span_; }
  const Nodes& children() const { return children_; }
  /// Its own effects and its children's.
  Effects effects() const { return effects_; }
  /// Whether it and its children all have `Facts::ends`.
  bool ends() const { return ends_; }
  bool means(Meaning meaning) const { return operation_.meaning == meaning; }
  /// The same operation on other children. The default gives null, and passes then leave the node whole.
  virtual NodePtr rebuild(const Span& span, Nodes children) const;

  /// It as a `Role`, a class of some bundle's that has a static `role` with its name; else null.
  template <class Role>
  const Role* as() const {
    return plays(Role::role) ? static_cast<const Role*>(this) : nullptr;
  }

  Storage storage() const { return storage_; }
  /// The number of its slot or capture.
  Slot index() const { return index_; }
  /// Whether its value is sure to be an integer of 64 bits, and not nil.
  virtual bool gives_integer() const;
  /// Its value, if that is known while checking.
  virtual const Value* constant() const;

  /// `value`, which this node gave, unless it is nil.
  const Value& checked(const Value& value) const {
    if (value.is_nil()) [[unlikely]] {
      reject_nil();
    }
    return value;
  }
  /// The same as a `std::int64_t`, `double` or `bool`, unless it is too wide for one.
  template <class T>
  [[gnu::always_inline]] T plain(const Value& value) const {
    // The two tags differ in one bit, so one instruction tests for both.
    if ((static_cast<std::uint32_t>(value.tag()) & ~static_cast<std::uint32_t>(Tag::cell)) == 0)
        [[unlikely]] {
      reject(value.tag());
    }
    if constexpr (std::is_same_v<T, bool>) {
      return value.bits() != 0;
    } else {
      return std::bit_cast<T>(value.bits());
    }
  }

protected:
  /// Whether it derives from the class with this `role`. `as` trusts the answer.
  virtual bool plays(std::string_view role) const;

  virtual Value eval(Frame& frame) const = 0;
  // Override these where they can skip making a `Value`.
  virtual std::int64_t eval_integer(Frame& frame) const;
  virtual double eval_real(Frame& frame) const;
  virtual bool eval_boolean(Frame& frame) const;

  [[gnu::always_inline]] const Value& stored(Frame& frame) const {
    if (storage_ == Storage::slot) {
      return frame.slots[index_];
    }
    return storage_ == Storage::fixed ? *address_ : frame.captures[index_];
  }

  // A node whose value needs no computing says where it lies, as it is made; `address_` is for `fixed`.
  Storage storage_ = Storage::computed;
  Slot index_ = 0;
  const Value* address_ = nullptr;

private:
  template <class Use>
  [[gnu::noinline]] auto with_computed(Frame& frame, Use use) const {
    return use(eval(frame));
  }
  [[noreturn]] void reject_nil() const;
  [[noreturn, gnu::cold]] void reject(Tag tag) const;

  Effects effects_;
  bool ends_;
  Operation operation_;
  Span span_;
  Nodes children_;
};

NodePtr constant_node(Value value, const Span& span);
NodePtr slot_node(Slot slot, const Span& span, NodePtr definition = nullptr);
/// Its own value is nil.
NodePtr set_slot_node(Slot slot, const NodePtr& value, const Span& span);
/// Runs `steps` in order and gives the last one's value, or nil if there is none.
NodePtr steps_node(Nodes steps, const Span& span);

/// `node` with `change` applied to each child, or `node` itself if nothing changes or it cannot be rebuilt.
NodePtr map_children(const NodePtr& node, FunctionRef<NodePtr(const NodePtr&)> change);

} // namespace manuzio
