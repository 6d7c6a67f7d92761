// Defines `MANUZIO_ADDRESS_SANITIZER` in a build that has it.
#pragma once

// GCC and Clang say in different ways that the address sanitizer is on.
#if defined(__SANITIZE_ADDRESS__)
#define MANUZIO_ADDRESS_SANITIZER
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define MANUZIO_ADDRESS_SANITIZER
#endif
#endif
