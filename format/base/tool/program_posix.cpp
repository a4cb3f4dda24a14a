#include <unistd.h>

#include <algorithm>

#include "format/base/dll_names.h"
#include "format/base/error.h"
#include "format/base/file.h"
#include "format/base/host.h"
#include "format/base/standard_error.h"
#include "format/base/tool/loader_hooks_posix.h"
#include "format/base/tool/places.h"
#include "format/base/tool/program.h"

namespace glidetrace {
namespace {

namespace fs = std::filesystem;

std::optional<Path> find_program(const std::string& name) {
  std::error_code error;
  if (name.find('/') != std::string::npos) return fs::exists(name, error) ? std::optional<Path>(name) : std::nullopt;
  const std::string search_path = environment_variable("PATH").value_or("/usr/bin:/bin");
  for (const std::string_view folder : split(search_path, ":")) {
    Path candidate = Path(folder) / name;
    if (fs::is_regular_file(candidate, error) && access(candidate.c_str(), X_OK) == 0) return candidate;
  }
  return is_windows(binary_kind(name)) ? std::optional<Path>(name) : std::nullopt;
}

Path library_folder(BinaryKind kind) {
  Path folder = own_library_folder();
  switch (kind) {
    case BinaryKind::kLinux32: return folder / "i386";
    case BinaryKind::kWindows32: return folder / "wine/i386-windows";
    case BinaryKind::kWindows64: return folder / "wine/x86_64-windows";
    default: return folder;
  }
}

bool has_libraries(BinaryKind kind) {
  std::error_code error;
  return fs::exists(library_folder(kind) / (is_windows(kind) ? "glide3x.dll" : "libglide3.so.3"), error);
}

}  // namespace

bool Program::looks_like_one(const Path& file) {
  if (lower_case(to_utf8(file.extension())) == ".exe") return true;
  std::error_code error;
  return fs::is_regular_file(file, error) && access(file.c_str(), X_OK) == 0 &&
         (binary_kind(file) != BinaryKind::kOther || as_text(read_file(file, 2)) == "#!");
}

bool Program::finds_its_driver() { return false; }

bool Program::shares_standard_error() { return true; }

void Program::find() {
  const std::string& name = launch_.command[0];
  std::error_code error;
  const std::optional<Path> found = find_program(name);
  if (!found && fs::is_regular_file(name, error)) throw Error("cannot run {0}: it is not on the PATH; try ./{0}", name);
  if (!found) throw Error("cannot run {}: there is no such program", name);
  file_ = *found;
}

void Program::check_means() const {
  if (!has_libraries(kind_)) {
    throw Error("there are no libraries for a {} program in {}; make them with ./run {}", describe(kind_),
                to_utf8(library_folder(kind_)),
                is_windows(kind_)               ? "windows"
                : kind_ == BinaryKind::kLinux32 ? "linux32"
                                                : "build");
  }
  if (is_windows(kind_) && !find_program(environment_variable("WINE").value_or("wine"))) {
    throw Error("{} is a Windows program, and Wine is not installed; if it has another name, put that in WINE",
                launch_.command[0]);
  }
}

bool Program::may_load(BinaryKind driver) const {
  if (kind_ == BinaryKind::kOther || driver == kind_) return true;
  return !is_windows(kind_) && !is_windows(driver) && !names_glide();
}

Launch Program::launch() const {
  name_standard_error_to_children();
  Launch launch = launch_;
  if (!is_windows(kind_)) {
    add_loader_hooks(launch);
    return launch;
  }
  // Wine takes a DLL that is marked as one of its own in place of one of the same name in the title's folder. It looks
  // for one only after finding some file of that name, which WINEPATH sees to.
  launch.command[0] = to_utf8(fs::absolute(file_));
  launch.command.insert(launch.command.begin(), environment_variable("WINE").value_or("wine"));
  launch.put_first("WINEDLLPATH", to_utf8(library_folder(kind_).parent_path()), ':');
  launch.put_first("WINEPATH", its_name_for(library_folder(kind_)), ';');
  std::string& overrides = launch.environment["WINEDLLOVERRIDES"];
  overrides = environment_variable("WINEDLLOVERRIDES").value_or("");
  for (const std::wstring_view library : kLibraryNames)
    overrides += fmt::format(";{}=b", to_utf8(Path(library).stem()));
  return launch;
}

std::string Program::its_name_for(const Path& path) const {
  std::string name = to_utf8(path);
  if (!is_windows(kind_)) return name;
  std::replace(name.begin(), name.end(), '/', '\\');
  return "Z:" + name;
}

// Wine puts our DLL in the place of every file of its name, and knows a file that it has loaded through any link to it.
// So the driver is copied under a new name, among links to its neighbours, where it finds its settings and its DLLs.
std::string Program::its_name_for_driver(const Path& driver) {
  const std::string name = lower_case(to_utf8(driver.filename()));
  const auto is_its_name = [&](std::wstring_view ours) { return std::ranges::equal(name, ours); };
  if (!is_windows(kind_) || std::ranges::none_of(kLibraryNames, is_its_name)) return its_name_for(driver);
  driver_folder_ = make_unique_folder(fs::absolute(fs::temp_directory_path()) / "glidetrace-");
  const Path copy = *driver_folder_ / ("real-" + name);
  fs::copy_file(driver, copy);
  std::error_code error;
  for (fs::directory_iterator each(driver.parent_path(), error), end; each != end; each.increment(error))
    fs::create_symlink(each->path(), *driver_folder_ / each->path().filename(), error);
  return its_name_for(copy);
}

Path path_from_title(std::string name) {
  if (!name.starts_with("Z:")) return name;
  std::ranges::replace(name, '\\', '/');  // It ran under Wine.
  return name.substr(2);
}

void Program::add_own_reasons(std::vector<std::string>& reasons) const {
  if (is_windows(kind_)) return;
  reasons.emplace_back("it has Glide linked in (see ldd), or under an unusual name: give that file to --driver");
  reasons.emplace_back("it is setuid or in a sandbox, or a statically linked launcher takes LD_AUDIT from it");
  reasons.emplace_back("it starts Wine: name the .exe as the program");
  if (!has_libraries(BinaryKind::kLinux32))
    reasons.emplace_back("it starts a 32-bit program, for which ./run linux32 makes the libraries");
}

}  // namespace glidetrace
