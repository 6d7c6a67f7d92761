// `manuzio new-bundle`, which fills in one of the templates.

#include <manuzio/bundle.hpp>

#include <algorithm>
#include <filesystem>
#include <fstream>

namespace manuzio::scaffold {
namespace {

namespace fs = std::filesystem;

std::string filled(std::string text, const std::string& name) {
  constexpr std::string_view placeholder = "NAME";
  for (std::size_t at = 0; (at = text.find(placeholder, at)) != std::string::npos; at += name.size()) {
    text.replace(at, placeholder.size(), name);
  }
  return text;
}

/// The name is also the new construct's word, so it must be free as both.
void check_name(Interpreter& interpreter, const fs::path& shipped, const std::string& name) {
  const auto refuse = [&](const std::string& reason) {
    return Error(ErrorKind::config, code(name) + " " + reason);
  };
  if (name.empty() || name[0] < 'a' ||
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string::npos) {
    throw refuse("cannot be the name of a new bundle")
        .with_help("start with a small letter, and use only those, digits and `_`");
  }
  for (const Manifest& bundle : interpreter.bundles()) {
    const std::vector<std::string>& words = bundle.offered(Manifest::Offer::words);
    if (bundle.name == name || std::ranges::find(words, name) != words.end()) {
      throw refuse("is taken by the bundle " + code(bundle.name));
    }
  }
  if (fs::exists(shipped / name)) {
    throw refuse("is taken by a bundle that is not enabled");
  }
}

int new_bundle(const fs::path& own_folder, Interpreter& interpreter) {
  const std::string name = interpreter.option_values("NAME").at(0);
  const bool is_source = interpreter.option("source").has_value();
  check_name(interpreter, own_folder.parent_path(), name);
  if (std::error_code fault; !fs::create_directory(name, fault)) {
    throw Error(ErrorKind::runtime,
                "cannot make the folder " + code(name) + ": " + (fault ? fault.message() : "it exists"));
  }
  for (const fs::directory_entry& model :
       fs::directory_iterator(own_folder / "templates" / (is_source ? "source" : "native"))) {
    const fs::path path = fs::path(name) / filled(model.path().filename(), name);
    std::ifstream in(model.path());
    std::ofstream out(path);
    if (!(out << filled({std::istreambuf_iterator<char>(in), {}}, name) << std::flush)) {
      throw Error(ErrorKind::runtime, "cannot write " + code(path.string()));
    }
  }

  if (is_source) {
    interpreter.output() << filled("Made NAME/. To test and try it:\n\n"
                                   "  manuzio test --bundle-path NAME --enable NAME NAME/test.mz\n"
                                   "  manuzio eval --bundle-path NAME --enable NAME 'NAME(\"hello\")'\n",
                                   name);
    return 0;
  }
  const fs::path prefix = own_folder.parent_path().parent_path().parent_path().parent_path();
  interpreter.output()
      << filled(
             "Made NAME/. To build, test and try it:\n\n  cmake -S NAME -B NAME/build -DCMAKE_PREFIX_PATH=",
             name)
      << prefix
      << filled("\n  cmake --build NAME/build\n  ctest --test-dir NAME/build\n"
                "  manuzio eval --bundle-path NAME/build --enable NAME 'NAME \"hello\"'\n",
                name);
  return 0;
}

} // namespace
} // namespace manuzio::scaffold

void manuzio::register_bundle(Registry& registry) {
  const std::filesystem::path folder = std::filesystem::path(registry.manifest().file).parent_path();
  registry.add(Subcommand{
      .name = "new-bundle",
      .help = "Starts a project for a bundle of your own",
      .arguments = {{.name = "NAME", .help = "Of the bundle, and of its new folder", .required = true}},
      .options = {{.name = "source", .help = "Makes one that is written in Manuzio, and needs no compiler"}},
      .run = std::bind_front(scaffold::new_bundle, folder)});
}
