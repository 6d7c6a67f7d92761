// Reads a file of any encoding as UTF-8 with one kind of line end, a block at a time.

#include "detection.hpp"

#include <encodings/encodings.hpp>
#include <encodings/fields.hpp>
#include <manuzio/bundle.hpp>

#include <unicode/ucnv.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <fstream>

namespace manuzio::encodings {
namespace {

std::ifstream open_bytes(const Input& input) {
  std::error_code ignored;
  if (std::filesystem::exists(input.path, ignored) &&
      !std::filesystem::is_regular_file(input.path, ignored)) {
    throw file_error(input, 0, "this is not a regular file");
  }
  std::ifstream bytes(input.path, std::ios::binary);
  if (!bytes) {
    throw file_error(input, 0, std::string("cannot read the file: ") + std::strerror(errno));
  }
  return bytes;
}

icu::LocalUConverterPointer strict_converter(const std::string& encoding) {
  UErrorCode status = U_ZERO_ERROR;
  icu::LocalUConverterPointer converter(ucnv_open(encoding.c_str(), &status));
  ucnv_setToUCallBack(converter.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  return converter;
}

/// Compilers use vector instructions for an inner loop of this shape, and not for `std::count`.
std::size_t count_line_ends(std::string_view text) {
  constexpr std::size_t stride = 128;
  std::size_t count = 0;
  for (; text.size() >= stride; text.remove_prefix(stride)) {
    std::uint8_t some = 0;
    for (std::size_t i = 0; i < stride; ++i) {
      some = static_cast<std::uint8_t>(some + (text[i] == '\n' ? 1 : 0));
    }
    count += some;
  }
  return count + static_cast<std::size_t>(std::ranges::count(text, '\n'));
}

class DecodedFile final : public TextFile {
public:
  DecodedFile(Input input, SurveyedFiles& surveyed)
      : input_(std::move(input)), bytes_(open_bytes(input_)),
        encoding_(detect_encoding(bytes_, input_, surveyed)), from_(strict_converter(encoding_)),
        to_(strict_converter("UTF-8")) {
    bytes_.clear();
    bytes_.seekg(0);
  }

  std::string_view read() override {
    while (unread_.empty() && !at_end_) {
      decode_block();
    }
    return std::exchange(unread_, {});
  }

  std::optional<std::string_view> read_line() override {
    line_.clear();
    for (std::string_view text = read(); !text.empty(); text = read()) {
      const std::size_t end = text.find('\n');
      if (end != std::string_view::npos) {
        unread_ = text.substr(end + 1);
        return line_.empty() ? text.substr(0, end) : line_.append(text.substr(0, end));
      }
      line_.append(text);
    }
    return line_.empty() ? std::nullopt : std::optional<std::string_view>(line_);
  }

private:
  static constexpr std::size_t block_size = std::size_t{32} * 1024;
  /// No encoding makes more UTF-8 of one byte than this.
  static constexpr std::size_t widest_expansion = 12;

  void decode_block() {
    bytes_.read(block_.data(), block_size);
    if (bytes_.bad()) {
      throw file_error(input_, line_number_, std::string("cannot read the file: ") + std::strerror(errno));
    }
    const auto count = static_cast<std::size_t>(bytes_.gcount());
    at_end_ = count < block_size;

    UErrorCode status = U_ZERO_ERROR;
    unread_ = {decoded_.data(), unify_line_ends(convert({block_.data(), count}, status))};
    if (position_ == 0 && unread_.starts_with("\xEF\xBB\xBF")) {
      unread_.remove_prefix(3);
    }
    if (U_FAILURE(status) != 0) {
      throw file_error(input_, line_number_, "this line has bytes that are not " + encoding_,
                       "mend them, or name the file's encoding with `--encoding`");
    }
    position_ += count;
    if (input_.progress) {
      input_.progress(position_);
    }
  }

  /// Fills the decoded block, and returns its end.
  char* convert(std::string_view bytes, UErrorCode& status) {
    char* target = decoded_.data();
    const auto pass_to_icu = [&](std::size_t count) {
      const char* source = bytes.data();
      ucnv_convertEx(to_.getAlias(), from_.getAlias(), &target, decoded_.data() + decoded_.size(), &source,
                     source + count, pivot_.data(), &pivot_read_, &pivot_written_,
                     pivot_.data() + pivot_.size(), 0, at_end_ && count == bytes.size() ? 1 : 0, &status);
      bytes.remove_prefix(count);
    };
    if (encoding_ != "UTF-8") {
      pass_to_icu(bytes.size());
      return target;
    }
    // ICU would check ASCII a byte at a time. It need see only the stretches with other characters.
    constexpr std::size_t stretch = 256;
    do {
      if (ucnv_toUCountPending(from_.getAlias(), &status) == 0) {
        const std::size_t plain = ascii_prefix(bytes);
        target = std::copy_n(bytes.data(), plain, target);
        bytes.remove_prefix(plain);
      }
      pass_to_icu(std::min(stretch, bytes.size()));
    } while (!bytes.empty() && U_SUCCESS(status) != 0);
    return target;
  }

  /// Rewrites the decoded block in place, counting its lines, and returns its new end.
  const char* unify_line_ends(const char* end) {
    if (const std::string_view text(decoded_.data(), end); !follows_return_ &&
                                                           text.find('\r') == std::string_view::npos &&
                                                           text.find('\0') == std::string_view::npos) {
      line_number_ += count_line_ends(text);
      return end;
    }
    char* written = decoded_.data();
    for (const char byte : std::string_view(decoded_.data(), end)) {
      const bool follows_return = std::exchange(follows_return_, byte == '\r');
      if (byte == '\0') {
        throw file_error(input_, line_number_, "this is not text: it has a zero byte");
      }
      if (byte != '\r' && byte != '\n') {
        *written++ = byte;
      } else if (byte == '\r' || !follows_return) {
        *written++ = '\n';
        ++line_number_;
      }
    }
    return written;
  }

  Input input_;
  std::ifstream bytes_;
  std::string encoding_;
  icu::LocalUConverterPointer from_;
  icu::LocalUConverterPointer to_;
  std::array<char, block_size> block_;
  std::array<char, block_size * widest_expansion> decoded_;
  std::array<UChar, 1024> pivot_;
  UChar* pivot_read_ = pivot_.data();
  UChar* pivot_written_ = pivot_.data();
  std::string_view unread_;
  std::string line_;
  std::uintmax_t position_ = 0;
  std::size_t line_number_ = 1;
  bool follows_return_ = false;
  bool at_end_ = false;
};

class IcuEncodings final : public Encodings {
public:
  std::unique_ptr<TextFile> open(const Input& input) const override {
    return std::make_unique<DecodedFile>(input, surveyed_);
  }

private:
  mutable SurveyedFiles surveyed_;
};

} // namespace
} // namespace manuzio::encodings

void manuzio::register_bundle(Registry& registry) {
  registry.provide<encodings::Encodings>(registry.keep<encodings::IcuEncodings>());
}
