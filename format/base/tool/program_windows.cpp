#include <windows.h>
// This needs windows.h first.
#include <shlobj.h>

#include <algorithm>
#include <array>

#include "format/base/dll_names.h"
#include "format/base/error_windows.h"
#include "format/base/host.h"
#include "format/base/host_hooks_windows.h"
#include "format/base/tool/places.h"
#include "format/base/tool/program.h"

namespace glidetrace {
namespace {

constexpr std::array<std::string_view, 4> kProgramEndings{".exe", ".bat", ".cmd", ".lnk"};

// As cmd looks: in this folder, and then along the PATH.
std::optional<Path> search_for_program(const Path& name) {
  const std::string listed = name.has_parent_path() ? "." : ".;" + environment_variable("PATH").value_or("");
  for (const std::string_view folder : split(listed, ";\"")) {
    Path bare = full_path(name.has_parent_path() ? name : path_from_utf8(folder) / name);
    std::error_code error;
    if (name.has_extension() && std::filesystem::is_regular_file(bare, error)) return bare;
    for (const std::string_view ending : kProgramEndings) {
      if (Path file = Path(bare).concat(ending); std::filesystem::is_regular_file(file, error)) return file;
    }
  }
  return std::nullopt;
}

template <class Interface>
using ComObject = std::unique_ptr<Interface, decltype([](Interface* object) { object->Release(); })>;

Launch launch_of_shortcut(const Path& shortcut) {
  CoInitialize(nullptr);
  IShellLinkW* made = nullptr;
  CoCreateInstance(CLSID_ShellLink, nullptr, CLSCTX_INPROC_SERVER, IID_PPV_ARGS(&made));
  const ComObject<IShellLinkW> link(made);
  IPersistFile* asked = nullptr;
  if (link) link->QueryInterface(IID_PPV_ARGS(&asked));
  const ComObject<IPersistFile> file(asked);
  const auto field = [](auto get) {
    std::wstring raw(kLongestText, 0);
    get(raw.data(), static_cast<int>(kLongestText));
    return text_from([&](wchar_t* to, DWORD size) { return ExpandEnvironmentStringsW(raw.c_str(), to, size) - 1; });
  };
  const std::wstring target = file && SUCCEEDED(file->Load(shortcut.c_str(), STGM_READ))
                                  ? field([&](wchar_t* to, int size) { link->GetPath(to, size, nullptr, 0); })
                                  : L"";
  if (target.empty()) throw Error("cannot run {}: it is no shortcut to a file", to_utf8(shortcut));
  const std::wstring arguments = field([&](wchar_t* to, int size) { link->GetArguments(to, size); });
  return {.command = split_command_line(L'"' + target + L"\" " + arguments),
          .folder = field([&](wchar_t* to, int size) { link->GetWorkingDirectory(to, size); })};
}

std::string why_not_hooked(hooks::Outcome outcome) {
  using enum hooks::Outcome;
  switch (outcome) {
    case kNoHelper: return "add-hook.exe does not start; a virus scanner may have taken it";
    case kManaged: return "it is a .NET program; name the game that it starts";
    case kOddPath:
      return fmt::format("the path {} has letters that the system's code page lacks; move glidetrace to another folder",
                         to_utf8(own_library_folder()));
    default: return "Windows does not let us add a library to it; copy ours beside it, as capture.md says";
  }
}

}  // namespace

bool Program::looks_like_one(const Path& file) {
  return std::ranges::count(kProgramEndings, lower_case(to_utf8(file.extension()))) != 0;
}

bool Program::finds_its_driver() { return true; }

// A program with windows has no console.
bool Program::shares_standard_error() { return false; }

void Program::find() {
  const std::optional<Path> found = search_for_program(path_from_utf8(launch_.command[0]));
  if (!found) throw Error("cannot run {}: there is no such program", launch_.command[0]);
  file_ = *found;
  if (lower_case(to_utf8(file_.extension())) != ".lnk") return;
  Launch meant = launch_of_shortcut(file_);
  meant.command.insert(meant.command.end(), launch_.command.begin() + 1, launch_.command.end());
  launch_ = std::move(meant);
  file_ = path_from_utf8(launch_.command[0]);
  if (std::error_code error; !std::filesystem::exists(file_, error))
    throw Error("cannot run {}: it leads to {}, which is not there", to_utf8(*found), to_utf8(file_));
}

void Program::check_means() const {
  if (kind_ == BinaryKind::kOther) return;
  if (!is_windows(kind_)) throw Error("{} is a {} program", launch_.command[0], describe(kind_));
  const Path folder = hooks::folder_for_width(own_library_folder(), kind_ == BinaryKind::kWindows64);
  std::vector<Path> needed{L"add-hook.exe", hooks::kHookName};
  needed.insert(needed.end(), kLibraryNames.begin(), kLibraryNames.end());
  for (const Path& name : needed) {
    if (std::error_code error; !std::filesystem::exists(folder / name, error))
      throw Error("{} is missing, which a {} program needs; unpack the whole zip", to_utf8(folder / name),
                  describe(kind_));
  }
}

bool Program::may_load(BinaryKind driver) const {
  return is_windows(driver) && (kind_ == BinaryKind::kOther || driver == kind_ || !names_glide());
}

Launch Program::launch() const {
  Launch launch = launch_;
  launch.command[0] = to_utf8(file_);
  launch.prepare = [name = launch_.command[0]](ProcessId process) {
    const hooks::Outcome outcome = hooks::add_hook(static_cast<DWORD>(process), own_library_folder(), nullptr);
    if (outcome != hooks::Outcome::kAdded) throw Error("cannot record {}: {}", name, why_not_hooked(outcome));
  };
  return launch;
}

std::string Program::its_name_for(const Path& path) const { return to_utf8(path); }

std::string Program::its_name_for_driver(const Path& driver) { return to_utf8(driver); }

Path path_from_title(std::string name) { return path_from_utf8(name); }  // NOLINT(performance-*)

void Program::add_own_reasons(std::vector<std::string>& reasons) const {
  reasons.emplace_back("it starts the game as administrator: run glidetrace as administrator too");
  reasons.emplace_back("it starts the game through a .NET program: name the game itself");
}

}  // namespace glidetrace
