// The first library of every process under `glidetrace trace`. It stands between kernel32 and two functions of ntdll,
// to give our libraries to one who asks by a path, and itself to each process that is started.
#include <windows.h>
// This needs windows.h first.
#include <winternl.h>

#include <atomic>
#include <bit>
#include <cstring>

#include "format/base/host_hooks_windows.h"
#include "format/base/text_windows.h"
#include "interceptor/hooks_windows/parcel.h"

namespace glidetrace::hooks {
namespace {

NTSTATUS(NTAPI* system_load)(PWSTR search_path, ULONG_PTR flags, UNICODE_STRING* name, HMODULE* module);
NTSTATUS(NTAPI* system_resume)(HANDLE thread, ULONG* count);

// Never destroyed, since a program may load and start others as it ends.
struct Facts {
  std::wstring own_folder;
  std::wstring environment;  // as it was at the start
  DWORD helping_slot = TlsAlloc();
  std::array<std::atomic<bool>, kLibraryNames.size()> has_driver{};
  std::atomic<uint64_t> last_process = 0;  // by its time of birth
} * facts;

template <class T>
T* in_module(HMODULE module, uintptr_t offset) {
  return std::bit_cast<T*>(std::bit_cast<uintptr_t>(module) + offset);
}

IMAGE_DATA_DIRECTORY* directories_of(HMODULE module) {
  return in_module<IMAGE_NT_HEADERS>(module, in_module<IMAGE_DOS_HEADER>(module, 0)->e_lfanew)
      ->OptionalHeader.DataDirectory;
}

template <class Place, class T>
void overwrite(Place* place, const T& value) {
  DWORD protection = 0;
  if (!VirtualProtect(place, sizeof value, PAGE_EXECUTE_READWRITE, &protection)) return;
  std::memcpy(place, &value, sizeof value);
  VirtualProtect(place, sizeof value, protection, &protection);
}

// A driver may be a shim over another library of its name, and must get that one.
bool is_for_driver(size_t library, const std::wstring& path) {
  const std::wstring variable = kAskedForPrefix + std::wstring(kLibraryNames[library]);
  const std::wstring whole = full_path_name(path.c_str());
  if (facts->has_driver[library]) return whole != wide_variable(variable);
  SetEnvironmentVariableW(variable.c_str(), whole.c_str());
  return false;
}

NTSTATUS NTAPI load_library(PWSTR search_path, ULONG_PTR flags, UNICODE_STRING* name, HMODULE* module) {
  const std::wstring_view asked(name->Buffer, name->Length / sizeof(wchar_t));
  const std::optional<size_t> library = library_named(asked);
  if (const size_t mark = asked.rfind(kThisVeryFile); mark != std::wstring_view::npos) {
    for (size_t i = 0; i < kLibraryNames.size(); ++i)
      facts->has_driver[i] = facts->has_driver[i] || library.value_or(i) == i;
    return system_load(search_path, flags, name, module);
  }
  const bool has_folder = asked.find_first_of(L"\\/") != std::wstring_view::npos;
  if (!library || (has_folder && is_for_driver(*library, std::wstring(asked))))
    return system_load(search_path, flags, name, module);
  const std::wstring path = facts->own_folder + L'\\' + std::wstring(kLibraryNames[*library]);
  UNICODE_STRING ours{};
  RtlInitUnicodeString(&ours, path.c_str());
  return system_load(search_path, flags, &ours, module);
}

DWORD process_of(HANDLE thread) {
  struct {
    NTSTATUS exit_status;
    uintptr_t block, process, thread, affinity;
    LONG priority, base_priority;
  } basics{};
  NtQueryInformationThread(thread, ThreadBasicInformation, &basics, sizeof basics, nullptr);
  return static_cast<DWORD>(basics.process);
}

// A debugger resumes the threads of one process again and again.
bool is_another_process(DWORD id) {
  const Handle process(id != GetCurrentProcessId() ? OpenProcess(PROCESS_QUERY_INFORMATION, FALSE, id) : nullptr);
  std::array<FILETIME, 4> times{};
  if (!process || !GetProcessTimes(process.get(), &times[0], &times[1], &times[2], &times[3])) return false;
  const uint64_t identity = std::bit_cast<uint64_t>(times[0]) ^ uint64_t { id } << 32;
  return facts->last_process.exchange(identity) != identity;
}

// Every process is made with its thread suspended, and first runs when that is resumed.
NTSTATUS NTAPI resume_thread(HANDLE thread, ULONG* count) {
  const DWORD last_error = GetLastError(), process = process_of(thread);
  if (TlsGetValue(facts->helping_slot) == nullptr && is_another_process(process)) {
    TlsSetValue(facts->helping_slot, facts);
    add_hook(process, facts->own_folder, facts->environment.data());
    TlsSetValue(facts->helping_slot, nullptr);
  }
  SetLastError(last_error);
  return system_resume(thread, count);
}

template <class Function>
void stand_in_for(const char* name, Function& original, Function ours) {
  original = std::bit_cast<Function>(GetProcAddress(GetModuleHandleW(L"ntdll.dll"), name));
  for (HMODULE module : {GetModuleHandleW(L"kernel32.dll"), GetModuleHandleW(L"kernelbase.dll")}) {
    if (module == nullptr) continue;
    const DWORD table = directories_of(module)[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress;
    for (const auto* each = in_module<IMAGE_IMPORT_DESCRIPTOR>(module, table); each->Name != 0; ++each) {
      for (auto* address = in_module<Function>(module, each->FirstThunk); *address != nullptr; ++address) {
        if (*address == original) overwrite(address, ours);
      }
    }
  }
}

// A launcher may have given the program an environment of its own making, and a program may check its own header.
void open_parcel() {
  HMODULE program = GetModuleHandleW(nullptr);
  IMAGE_DATA_DIRECTORY* const directories = directories_of(program);
  const auto* parcel =
      in_module<Parcel>(program, directories[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress - sizeof(Parcel));
  if (IsBadReadPtr(parcel, sizeof *parcel) || parcel->mark != Parcel::kMark) return;  // Another tool came after us.
  overwrite(directories, parcel->own_directories);
  const auto* entry = in_module<wchar_t>(program, static_cast<uintptr_t>(parcel->variables_at));
  for (; *entry != 0; entry += std::wcslen(entry) + 1) {
    const std::wstring name(entry, std::wcscspn(entry, L"="));
    if (GetEnvironmentVariableW(name.c_str(), nullptr, 0) == 0)
      SetEnvironmentVariableW(name.c_str(), entry + name.size() + 1);
  }
}

void attach(HMODULE own) {
  open_parcel();
  const std::wstring path = module_path(own);
  facts = new Facts{path.substr(0, path.rfind(L'\\'))};
  for (const std::wstring& entry : environment_entries()) facts->environment.append(entry) += L'\0';
  stand_in_for("LdrLoadDll", system_load, load_library);
  stand_in_for("NtResumeThread", system_resume, resume_thread);
}

}  // namespace
}  // namespace glidetrace::hooks

// A table of imports has to name something.
extern "C" [[gnu::dllexport]] void glidetrace_hook() {}

extern "C" BOOL WINAPI DllMain(HINSTANCE module, DWORD reason, LPVOID /*reserved*/) {
  if (reason == DLL_PROCESS_ATTACH) glidetrace::hooks::attach(module);
  return TRUE;
}
