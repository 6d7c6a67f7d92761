# What building Manuzio needs, from conda-forge, for any Linux and without root. `make portable` tests this route.
# conda-forge has no libstemmer, so that is the system's.
name: manuzio
channels:
  - conda-forge
dependencies:
  - cli11
  - cmake
  - cpp-httplib
  - gmock
  - gtest
  - gxx=15
  - icu
  - ipykernel
  - iso-codes
  - libboost-headers
  - libedit
  - libhwy
  - libsodium
  - libsqlite
  - libxml2-devel
  - make
  - matplotlib-base
  - nbclient
  - ninja
  - nlohmann_json
  - pandas
  - pcre2
  - pkg-config
  - pybind11
  - pytest
  - python
  - spdlog
  - xxhash
  - yaml-cpp
  - zstd
