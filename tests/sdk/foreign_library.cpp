// A library whose one function has the symbol ENTRY and calls what does not exist. It tells if any of it
// runs.

#include <cstdio>

extern "C" void absent_function();

void entry() asm(ENTRY);
void entry() {
  absent_function();
}

[[gnu::constructor]] static void announce() {
  std::puts("the library ran");
}
