// An object as a value.
#pragma once

#include <records/records.hpp>

#include <algorithm>

namespace manuzio::objects {

/// Some fields and methods, above those of the object that it extends.
class Object final : public Cell {
public:
  /// `own` is a record of the fields and the methods, which take `self` first. `arities` has an entry for
  /// each.
  Object(Value base, Value own, const std::vector<std::size_t>& arities)
      : base_(std::move(base)), own_(std::move(own)), arities_(arities) {}

  const Object* base() const { return base_.is_cell() ? &base_.as<Object>() : nullptr; }
  /// What it extends: nil, an object, or a handle that stands as one.
  const Value& base_value() const { return base_; }
  const records::Record& own() const { return own_.as<records::Record>(); }
  /// For the index of a method, its parameters with `self`; for that of a field, 0.
  std::size_t arity(std::size_t index) const { return arities_[index]; }

  void print(Printer& printer) const override {
    if (!base_.is_nil()) {
      printer << base_ << " objectextend ";
    }
    printer << (base_.is_nil() ? "object({" : "{");
    for (std::size_t i = 0; i < arities_.size(); ++i) {
      printer << (i == 0 ? "" : ", ") << own().layout().labels[i] << "=";
      arity(i) > 0 ? printer << "method" : printer << own().fields()[i];
    }
    printer << (base_.is_nil() ? "})" : "}");
  }

  /// As a record of its fields.
  void write(Writer& writer) const override {
    std::vector<std::string_view> written;
    writer.begin_record();
    for (const Object* part = this; part != nullptr; part = part->base()) {
      for (std::size_t i = 0; i < part->arities_.size(); ++i) {
        const std::string& label = part->own().layout().labels[i];
        if (part->arity(i) == 0 && std::ranges::find(written, label) == written.end()) {
          writer.label(written.emplace_back(label));
          writer.value(part->own().fields()[i]);
        }
      }
    }
    writer.end_record();
  }

private:
  Value base_;
  Value own_;
  const std::vector<std::size_t>& arities_;
};

} // namespace manuzio::objects
