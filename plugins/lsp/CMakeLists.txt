find_package(nlohmann_json REQUIRED)
manuzio_add_bundle(lsp LIBRARIES nlohmann_json::nlohmann_json)
# Its time goes to the interpreter, so optimising it harder would only slow the build.
target_compile_options(lsp PRIVATE $<$<CONFIG:Release>:-O1>)
