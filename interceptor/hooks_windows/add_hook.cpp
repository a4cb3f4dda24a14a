// add-hook.exe PROCESS: gives a program that has not run yet a new table of imports, in its memory, that starts with
// the hook and our libraries. From then on the loader takes ours for any library of the same name.
#include <utility>
#include <vector>

#include "format/base/text_windows.h"
#include "interceptor/hooks_windows/parcel.h"
#include "interceptor/hooks_windows/remote_process.h"

namespace glidetrace::hooks {
namespace {

// The name of an import is in the system's code page.
std::string own_folder_for_imports() {
  const std::wstring program = module_path(nullptr), folder = program.substr(0, program.rfind(L'\\') + 1);
  const std::wstring in_short =
      text_from([&](wchar_t* to, DWORD size) { return GetShortPathNameW(folder.c_str(), to, size); });
  const auto is_ascii = [](wchar_t letter) { return letter < 0x80; };
  const std::wstring& chosen = std::ranges::all_of(folder, is_ascii) || in_short.empty() ? folder : in_short;
  std::string name = narrow(chosen, CP_ACP);
  if (widen(name, CP_ACP) != chosen) throw Outcome::kOddPath;
  return name;
}

std::wstring own_variables() {
  std::wstring block;
  for (const std::wstring& entry : environment_entries()) {
    if (entry.starts_with(L"GLIDETRACE_")) block.append(entry) += L'\0';
  }
  return block + L'\0';
}

class Image {
 public:
  explicit Image(const RemoteProcess& process)
      : process_(process),
        base_(process.image_base()),
        headers_at_(base_ + process.read<IMAGE_DOS_HEADER>(base_).e_lfanew),
        headers_(process.read<IMAGE_NT_HEADERS>(headers_at_)) {
    constexpr WORD kOwnMachine = sizeof(uintptr_t) == 8 ? IMAGE_FILE_MACHINE_AMD64 : IMAGE_FILE_MACHINE_I386;
    const bool has_all = headers_.OptionalHeader.NumberOfRvaAndSizes >= IMAGE_NUMBEROF_DIRECTORY_ENTRIES;
    if (has_all && directory(IMAGE_DIRECTORY_ENTRY_COM_DESCRIPTOR).Size != 0) throw Outcome::kManaged;
    if (headers_.FileHeader.Machine != kOwnMachine) throw Outcome::kNoAccess;
  }

  bool has_parcel() {
    const DWORD table = directory(IMAGE_DIRECTORY_ENTRY_IMPORT).VirtualAddress;
    return table > headers_.OptionalHeader.SizeOfImage &&
           process_.read<uint64_t>(base_ + table - sizeof(Parcel)) == Parcel::kMark;
  }

  void import_ours_first(const std::string& folder) {
    const std::vector<IMAGE_IMPORT_DESCRIPTOR> own = own_imports();
    const std::wstring variables = own_variables();
    const size_t table_size = (1 + kLibraryNames.size() + own.size() + 1) * sizeof own[0];
    constexpr size_t kRoomForOurs = 16 * kKibibyte;
    const uintptr_t start = process_.allocate_above(base_ + headers_.OptionalHeader.SizeOfImage,
                                                    table_size + 2 * variables.size() + kRoomForOurs);
    uintptr_t next = start + sizeof(Parcel) + table_size;
    const auto add = [&](Bytes bytes) {
      next += -next % sizeof(uintptr_t);
      process_.write(next, bytes);
      return static_cast<DWORD>(std::exchange(next, next + bytes.size()) - base_);
    };

    std::vector<IMAGE_IMPORT_DESCRIPTOR> table;
    std::vector<std::wstring_view> names{kHookName};
    names.insert(names.end(), kLibraryNames.begin(), kLibraryNames.end());
    for (const std::wstring_view name : names) {
      constexpr std::array<uintptr_t, 2> kFirstExport{IMAGE_ORDINAL_FLAG | 1};
      IMAGE_IMPORT_DESCRIPTOR& ours = table.emplace_back();
      ours.OriginalFirstThunk = add(bytes_of(kFirstExport));
      ours.FirstThunk = add(bytes_of(kFirstExport));
      ours.Name = add(text_bytes(folder + narrow(name) + '\0'));
    }
    for (IMAGE_IMPORT_DESCRIPTOR each : own) {
      if (const auto library = library_named(widen(process_.read_text(base_ + each.Name), CP_ACP)))
        each.Name = table[1 + *library].Name;
      table.push_back(each);
    }
    Parcel parcel{.variables_at = add(std::as_bytes(std::span(variables)))};
    std::ranges::copy(headers_.OptionalHeader.DataDirectory, parcel.own_directories.begin());
    process_.write(start, bytes_of(parcel));
    process_.write(start + sizeof parcel, std::as_bytes(std::span(table)));
    point_to({static_cast<DWORD>(start + sizeof parcel - base_), static_cast<DWORD>(table_size)});
  }

 private:
  IMAGE_DATA_DIRECTORY& directory(size_t entry) { return headers_.OptionalHeader.DataDirectory[entry]; }

  std::vector<IMAGE_IMPORT_DESCRIPTOR> own_imports() {
    std::vector<IMAGE_IMPORT_DESCRIPTOR> imports;
    for (DWORD at = directory(IMAGE_DIRECTORY_ENTRY_IMPORT).VirtualAddress; at != 0; at += sizeof imports[0]) {
      const auto each = process_.read<IMAGE_IMPORT_DESCRIPTOR>(base_ + at);
      if (each.Name == 0 || each.FirstThunk == 0) break;
      imports.push_back(each);
    }
    return imports;
  }

  IMAGE_DATA_DIRECTORY section_around(DWORD address) const {
    const uintptr_t first =
        headers_at_ + offsetof(IMAGE_NT_HEADERS, OptionalHeader) + headers_.FileHeader.SizeOfOptionalHeader;
    for (size_t i = 0; i < headers_.FileHeader.NumberOfSections; ++i) {
      const auto section = process_.read<IMAGE_SECTION_HEADER>(first + i * sizeof(IMAGE_SECTION_HEADER));
      const DWORD size = section.Misc.VirtualSize != 0 ? section.Misc.VirtualSize : section.SizeOfRawData;
      if (address - section.VirtualAddress < size) return {section.VirtualAddress, size};
    }
    return {};
  }

  void point_to(IMAGE_DATA_DIRECTORY table) {
    // An old linker does not say where the addresses are, and the loader then unprotects the section of the table.
    if (directory(IMAGE_DIRECTORY_ENTRY_IAT).VirtualAddress == 0)
      directory(IMAGE_DIRECTORY_ENTRY_IAT) = section_around(directory(IMAGE_DIRECTORY_ENTRY_IMPORT).VirtualAddress);
    directory(IMAGE_DIRECTORY_ENTRY_BOUND_IMPORT) = {};  // The loader would not look at the table.
    directory(IMAGE_DIRECTORY_ENTRY_IMPORT) = table;
    process_.write(headers_at_, bytes_of(headers_));
  }

  const RemoteProcess& process_;
  uintptr_t base_;
  uintptr_t headers_at_;
  IMAGE_NT_HEADERS headers_;
};

Outcome add_hook_to(DWORD id) try {
  const RemoteProcess process(id);
  if (process.has_run()) return Outcome::kHasRun;
  if (process.is_sandboxed()) return Outcome::kSandboxed;
  Image image(process);
  if (image.has_parcel()) return Outcome::kAdded;
  image.import_ours_first(own_folder_for_imports());
  process.load_in_order();
  return Outcome::kAdded;
} catch (const Outcome failure) {
  return failure;
}

}  // namespace
}  // namespace glidetrace::hooks

int main(int argc, char** argv) {
  return static_cast<int>(glidetrace::hooks::add_hook_to(argc == 2 ? std::strtoul(argv[1], nullptr, 10) : 0));
}
