// A host tells a wrapper by its own exports, so GetProcAddress must find ours of those names only if the driver has
// them. That is settled while this DLL loads, when no other may be loaded, so the driver's file is only looked at.
#include <windows.h>

#include <algorithm>
#include <bit>
#include <map>

#include "format/base/bytes.h"
#include "format/base/float_mode.h"
#include "interceptor/process.h"
#include "interceptor/settings.h"

extern "C" IMAGE_DOS_HEADER __ImageBase;

namespace glidetrace {
namespace {

constexpr std::array kWrapperNames = {
#define HARDWARE(...)
#define GLIDE2(...)
#define OTHER_FORM(...)
#define WRAPPER(name, ...) std::string_view(#name),
#include "interceptor/glide/side_exports.def"
#undef HARDWARE
#undef GLIDE2
#undef OTHER_FORM
#undef WRAPPER
};

bool is_wrapper_name(std::string_view name) {
  if (name.starts_with('_')) name.remove_prefix(1);
  return std::ranges::count(kWrapperNames, name.substr(0, name.find('@'))) > 0;
}

// For each wrapper's name that an image exports, where in the image its address is kept.
using AddressPlaces = std::map<std::string, size_t>;

// Windows has checked the headers of an image that it has mapped, but not its tables.
AddressPlaces wrapper_exports(const std::byte* base) {
  const auto headers = load<IMAGE_NT_HEADERS>(base + load<IMAGE_DOS_HEADER>(base).e_lfanew);
  if (headers.OptionalHeader.Magic != IMAGE_NT_OPTIONAL_HDR_MAGIC) return {};
  const Bytes image(base, headers.OptionalHeader.SizeOfImage);
  const auto read = [&]<class T>(uint64_t offset, T otherwise) {
    return offset + sizeof(T) <= image.size() ? load<T>(&image[offset]) : otherwise;
  };
  const DWORD table_offset = headers.OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_EXPORT].VirtualAddress;
  if (table_offset == 0) return {};
  const auto table = read(table_offset, IMAGE_EXPORT_DIRECTORY{});
  AddressPlaces places;
  for (uint64_t i = 0; i < std::min<DWORD>(table.NumberOfNames, MAXWORD); ++i) {
    const size_t name_offset = std::min<size_t>(read(table.AddressOfNames + 4 * i, DWORD{}), image.size());
    const std::string_view rest = as_text(image.subspan(name_offset));
    const std::string_view name = rest.substr(0, rest.find('\0'));
    if (is_wrapper_name(name))
      places.emplace(name, table.AddressOfFunctions + 4 * read(table.AddressOfNameOrdinals + 2 * i, WORD{}));
  }
  return places;
}

AddressPlaces wrapper_exports_in_file(const Path& driver) {
  std::wstring path(UNICODE_STRING_MAX_CHARS, 0);
  if (SearchPathW(nullptr, driver.c_str(), L".dll", UNICODE_STRING_MAX_CHARS, path.data(), nullptr) == 0) return {};
  const HANDLE file = CreateFileW(path.c_str(), GENERIC_READ, FILE_SHARE_READ, nullptr, OPEN_EXISTING, 0, nullptr);
  if (file == INVALID_HANDLE_VALUE) return {};
  const HANDLE section = CreateFileMappingW(file, nullptr, PAGE_READONLY | SEC_IMAGE, 0, 0, nullptr);
  CloseHandle(file);
  if (section == nullptr) return {};
  const auto* image = static_cast<const std::byte*>(MapViewOfFile(section, FILE_MAP_READ, 0, 0, 0));
  CloseHandle(section);
  if (image == nullptr) return {};
  AddressPlaces places = wrapper_exports(image);
  UnmapViewOfFile(image);
  return places;
}

// An export whose address is 0 is not found.
void withdraw_export(std::byte* address_place) {
  DWORD protection = 0;
  if (!VirtualProtect(address_place, sizeof(DWORD), PAGE_READWRITE, &protection)) return;
  store(address_place, DWORD{0});
  VirtualProtect(address_place, sizeof(DWORD), protection, &protection);
}

[[gnu::constructor]] void withdraw_what_the_driver_lacks() {
  const DefaultFloatMode float_mode;
  const std::optional<Path> driver = load_settings(start_folder()).driver;
  const AddressPlaces theirs = driver ? wrapper_exports_in_file(*driver) : AddressPlaces();
  auto* const own_image = reinterpret_cast<std::byte*>(&__ImageBase);
  for (const auto& [name, place] : wrapper_exports(own_image)) {
    if (!theirs.contains(name)) withdraw_export(own_image + place);
  }
}

}  // namespace
}  // namespace glidetrace
