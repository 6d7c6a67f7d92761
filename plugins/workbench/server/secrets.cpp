#include "secrets.hpp"

#include <manuzio/error.hpp>
#include <sodium.h>

#include <array>

namespace manuzio::workbench {
namespace {

void need_sodium() {
  if (sodium_init() < 0) {
    throw Error(ErrorKind::runtime, "libsodium cannot start");
  }
}

} // namespace

std::string random_token(std::size_t bytes) {
  need_sodium();
  std::vector<unsigned char> random(bytes);
  randombytes_buf(random.data(), bytes);
  std::vector<char> digits(2 * bytes + 1);
  return sodium_bin2hex(digits.data(), digits.size(), random.data(), bytes);
}

std::string digest_of(std::string_view token) {
  need_sodium();
  std::array<unsigned char, crypto_generichash_BYTES> digest{};
  crypto_generichash(digest.data(), digest.size(), reinterpret_cast<const unsigned char*>(token.data()),
                     token.size(), nullptr, 0);
  return {digest.begin(), digest.end()};
}

std::string hash_password(std::string_view password) {
  need_sodium();
  std::array<char, crypto_pwhash_STRBYTES> hash{};
  if (crypto_pwhash_str_alg(hash.data(), password.data(), password.size(), crypto_pwhash_OPSLIMIT_INTERACTIVE,
                            crypto_pwhash_MEMLIMIT_INTERACTIVE, crypto_pwhash_ALG_ARGON2ID13) != 0) {
    throw Error(ErrorKind::limit, "there is not enough memory to hash the password");
  }
  return hash.data();
}

bool verify_password(const std::string& hash, std::string_view password) {
  need_sodium();
  return crypto_pwhash_str_verify(hash.c_str(), password.data(), password.size()) == 0;
}

} // namespace manuzio::workbench
