#include "replayer/capture/program.h"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <optional>

#include "format/base/error.h"
#include "format/base/file.h"
#include "replayer/capture/loader_hooks.h"
#include "replayer/installation.h"

namespace glidetrace {
namespace {

namespace fs = std::filesystem;

constexpr size_t kHeaderBytes = 4 * kKibibyte;
constexpr size_t kMaxSearchedBytes = 64 * kMebibyte;

std::optional<Path> find_program(const std::string& name) {
  std::error_code error;
  if (name.find('/') != std::string::npos) return fs::exists(name, error) ? std::optional<Path>(name) : std::nullopt;
  const std::string search_path = environment_variable("PATH").value_or("/usr/bin:/bin");
  for (const std::string_view folder : split(search_path, ":")) {
    const Path candidate = Path(folder) / name;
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

BinaryKind binary_kind(const Path& file) {
  Buffer start;
  try {
    start = read_file(file, kHeaderBytes);
  } catch (const Error&) {
    return BinaryKind::kOther;
  }
  constexpr size_t kPeOffsetAt = 0x3C;
  if (start.size() < kPeOffsetAt + 4) return BinaryKind::kOther;
  if (as_text(start).starts_with("\177ELF"))
    return start[4] == std::byte{1} ? BinaryKind::kLinux32 : BinaryKind::kLinux64;
  const size_t pe = load<uint32_t>(&start[kPeOffsetAt]);
  if (!as_text(start).starts_with("MZ") || pe > start.size() - 6 || load<uint32_t>(&start[pe]) != 0x4550)
    return BinaryKind::kOther;
  return load<uint16_t>(&start[pe + 4]) == 0x14C ? BinaryKind::kWindows32 : BinaryKind::kWindows64;
}

std::string_view describe(BinaryKind kind) {
  constexpr std::array<std::string_view, 5> kNames = {"other", "32-bit Linux", "64-bit Linux", "32-bit Windows",
                                                      "64-bit Windows"};
  return kNames[static_cast<size_t>(kind)];
}

Program::Program(std::vector<std::string> command) : command_(std::move(command)) {
  std::error_code error;
  const std::optional<Path> found = find_program(command_[0]);
  if (!found && fs::is_regular_file(command_[0], error))
    throw Error("cannot run {0}: it is not on the PATH; try ./{0}", command_[0]);
  if (!found) throw Error("cannot run {}: there is no such program", command_[0]);
  file_ = *found;
  kind_ = binary_kind(file_);
  if (kind_ == BinaryKind::kOther && lower_case(to_utf8(file_.extension())) == ".exe") {
    throw Error("{} is no 32- or 64-bit Windows program; record a DOS program by recording DOSBox-X", command_[0]);
  }
  if (!has_libraries(kind_)) {
    throw Error("there are no libraries for a {} program in {}; make them with ./run {}", describe(kind_),
                to_utf8(library_folder(kind_)),
                is_windows(kind_)               ? "windows"
                : kind_ == BinaryKind::kLinux32 ? "linux32"
                                                : "build");
  }
  if (is_windows(kind_) && !find_program(environment_variable("WINE").value_or("wine"))) {
    throw Error("{} is a Windows program, and Wine is not installed; if it has another name, put that in WINE",
                command_[0]);
  }
}

Program::~Program() {
  std::error_code error;
  if (driver_folder_) fs::remove_all(*driver_folder_, error);
}

bool Program::may_load(BinaryKind driver) const {
  if (kind_ == BinaryKind::kOther || driver == kind_) return true;
  if (is_windows(kind_) || is_windows(driver)) return false;
  // A program that names no Glide library is a launcher, whose game may be of the other width.
  return as_text(read_file(file_, kMaxSearchedBytes)).find("libglide") == std::string_view::npos;
}

Launch Program::launch() const {
  Launch launch{command_};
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
  launch.environment["WINEDLLOVERRIDES"] =
      environment_variable("WINEDLLOVERRIDES").value_or("") + ";glide,glide2x,glide3x=b";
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
  if (!is_windows(kind_) || (name != "glide.dll" && name != "glide2x.dll" && name != "glide3x.dll"))
    return its_name_for(driver);
  std::string folder = fs::absolute(fs::temp_directory_path()) / "glidetrace-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr)
    throw Error("cannot create {}: {}", folder, std::generic_category().message(errno));
  driver_folder_ = folder;
  const Path copy = *driver_folder_ / ("real-" + name);
  fs::copy_file(driver, copy);
  std::error_code error;
  for (fs::directory_iterator each(driver.parent_path(), error), end; each != end; each.increment(error))
    fs::create_symlink(each->path(), *driver_folder_ / each->path().filename(), error);
  return its_name_for(copy);
}

std::vector<std::string> Program::reasons_for_silence() const {
  std::vector<std::string> reasons = {"it ended before it started Glide, or is set to use another renderer",
                                      "it has another program start the game, such as a Steam that was running before"};
  if (is_windows(kind_)) {
    reasons.emplace_back("it uses glide.dll, which is Glide 2.1 and is not recorded");
    return reasons;
  }
  reasons.emplace_back("it has Glide linked in (see ldd), or under an unusual name: give that file to --driver");
  reasons.emplace_back("it is setuid or in a sandbox, or a statically linked launcher takes LD_AUDIT from it");
  reasons.emplace_back("it starts Wine: name the .exe as the program");
  if (!has_libraries(BinaryKind::kLinux32))
    reasons.emplace_back("it starts a 32-bit program, for which ./run linux32 makes the libraries");
  return reasons;
}

}  // namespace glidetrace
