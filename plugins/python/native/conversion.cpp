#include "conversion.hpp"

#include <unistd.h>

#include <unordered_map>

namespace manuzio::python {
namespace {

template <class T>
py::bytes bytes_of(const std::vector<T>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T)};
}

/// Wide integers pass through this, since `int` and `str` refuse to convert more than some thousand digits.
py::object decimal(const py::object& number) {
  return py::module_::import("decimal").attr("Decimal")(number);
}

/// Counts the parts of a value, which may be millions, so that Ctrl-C stops its conversion too.
class Pace {
public:
  void step() {
    constexpr std::size_t parts_between_looks = 1U << 14U;
    if (++parts_ % parts_between_looks == 0 && PyErr_CheckSignals() != 0) {
      throw py::error_already_set();
    }
  }

private:
  std::size_t parts_ = 0;
};

class ObjectMaker {
public:
  explicit ObjectMaker(py::handle host) : host_(host) {}

  py::object make(const Plain& plain) {
    pace_.step();
    return std::visit([this](const auto& value) -> py::object { return this->make(value); }, plain.value);
  }
  py::list make(const Plain::List& items) {
    py::list list;
    for (const Plain& item : items) {
      list.append(make(item));
    }
    return list;
  }

private:
  static py::none make(std::monostate /*nil*/) { return {}; }
  static py::bool_ make(bool truth) { return truth; }
  static py::int_ make(std::int64_t number) { return number; }
  static py::int_ make(const WideInteger& number) { return {decimal(python_text(number.digits))}; }
  static py::float_ make(double number) { return number; }
  static py::str make(const std::string& text) { return python_text(text); }

  py::dict make(const Plain::Record& fields) {
    py::dict record;
    for (const auto& [label, field] : fields) {
      py::object& key = keys_[label];
      if (!key) {
        key = python_text(label);
      }
      record[key] = make(field);
    }
    return record;
  }

  py::object make(const std::shared_ptr<Held>& held) const {
    return call(host_.attr("_wrap"),
                py::make_tuple(static_cast<int>(held->kind), enclose(held), held->number, held->family));
  }

  py::handle host_;
  Pace pace_;
  /// The rows of a result share their keys.
  std::unordered_map<std::string_view, py::object> keys_;
};

std::string text_of(py::handle text) {
  Py_ssize_t size = 0;
  const char* bytes = PyUnicode_AsUTF8AndSize(text.ptr(), &size);
  if (bytes == nullptr) {
    PyErr_Clear();
    throw Error(ErrorKind::type_clash, "a `str` with a lone surrogate has no Manuzio type");
  }
  return {bytes, static_cast<std::size_t>(size)};
}

class ObjectReader {
public:
  explicit ObjectReader(py::handle host) : host_(host) {}

  Plain read(py::handle object, std::size_t depth) {
    PyObject* raw = object.ptr();
    if (depth > Plain::deepest) {
      throw nested_too_deeply();
    }
    pace_.step();
    if (object.is_none()) {
      return {};
    }
    if (PyUnicode_Check(raw)) {
      return {text_of(object)};
    }
    if (PyBool_Check(raw)) {
      return {raw == Py_True};
    }
    if (PyLong_Check(raw)) {
      int overflow = 0;
      const std::int64_t number = PyLong_AsLongLongAndOverflow(raw, &overflow);
      if (overflow != 0) {
        return {WideInteger{text_of(py::str(decimal(py::reinterpret_borrow<py::object>(object))))}};
      }
      return {number};
    }
    if (PyFloat_Check(raw)) {
      return {PyFloat_AsDouble(raw)};
    }
    if (PyList_Check(raw) || PyTuple_Check(raw)) {
      return {read_list(object, depth)};
    }
    if (PyDict_Check(raw)) {
      return {read_record(object, depth)};
    }
    if (std::shared_ptr<Held> held = enclosed<Held>(object)) {
      return {std::move(held)};
    }
    return read(call(host_.attr("_simplify"), py::make_tuple(object)), depth + 1);
  }

private:
  // Both read a copy, since Python code that runs meanwhile may change the original.

  Plain::List read_list(py::handle list, std::size_t depth) {
    const py::tuple items(py::reinterpret_borrow<py::object>(list));
    Plain::List plain;
    plain.reserve(items.size());
    for (const py::handle item : items) {
      plain.push_back(read(item, depth + 1));
    }
    return plain;
  }

  Plain::Record read_record(py::handle dict, std::size_t depth) {
    const auto fields = py::reinterpret_steal<py::dict>(PyDict_Copy(dict.ptr()));
    if (!fields) {
      throw py::error_already_set();
    }
    Plain::Record plain;
    plain.reserve(fields.size());
    for (const auto& [key, field] : fields) {
      if (!PyUnicode_Check(key.ptr())) {
        throw Error(ErrorKind::type_clash, "a `dict` has no Manuzio type unless each of its keys is a `str`");
      }
      plain.push_back({text_of(key), read(field, depth + 1)});
    }
    return plain;
  }

  py::handle host_;
  Pace pace_;
};

} // namespace

py::object to_python(py::handle host, const Plain& plain) {
  return ObjectMaker(host).make(plain);
}

py::list to_python(py::handle host, const Plain::List& list) {
  return ObjectMaker(host).make(list);
}

py::tuple to_python(py::handle host, const Column& column) {
  const bool has_numbers = column.kind != Column::Kind::strings && column.kind != Column::Kind::others;
  return py::make_tuple(python_text(column.name), static_cast<int>(column.kind), bytes_of(column.rows),
                        has_numbers ? py::object(bytes_of(column.numbers)) : to_python(host, column.values));
}

py::str python_text(std::string_view text) {
  // A file's name, and so a message, may be no UTF-8.
  PyObject* made = PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
  if (made == nullptr) {
    throw py::error_already_set();
  }
  return py::reinterpret_steal<py::str>(made);
}

Plain from_python(py::handle host, py::handle object) {
  return ObjectReader(host).read(object, 0);
}

void surviving_exit(FunctionRef<void()> work) {
  struct Sleeper {
    ~Sleeper() {
      while (is_unwinding) { // NOLINT(bugprone-infinite-loop)
        pause();
      }
    }
    bool is_unwinding = true;
  } sleeper;
  work();
  sleeper.is_unwinding = false;
}

py::object call(const py::object& function, const py::tuple& arguments) {
  PyObject* result = nullptr;
  surviving_exit([&] { result = PyObject_CallObject(function.ptr(), arguments.ptr()); });
  if (result == nullptr) {
    throw py::error_already_set();
  }
  return py::reinterpret_steal<py::object>(result);
}

} // namespace manuzio::python
