#include <array>
#include <bit>

#include "format/base/error_windows.h"
#include "format/base/file.h"
#include "format/base/host.h"
#include "format/base/host_hooks_windows.h"
#include "format/base/tool/binary_kind.h"
#include "format/base/tool/linked_process.h"
#include "format/base/tool/places.h"
#include "format/base/tool/process_windows.h"

namespace glidetrace {
namespace {

// In the order in which the child is told their numbers.
enum LinkHandle : size_t { kMemory, kAsked, kDismissed, kAnswered, kLinkHandles };
std::array<HANDLE, kLinkHandles> handles_of_parent;

MutableBytes map_shared(HANDLE section, size_t size) {
  auto* const view = static_cast<std::byte*>(MapViewOfFile(section, FILE_MAP_ALL_ACCESS, 0, 0, size));
  return {view, view != nullptr ? size : 0};
}

// With no dialog and no debugger.
LONG WINAPI end_with_exception_code(EXCEPTION_POINTERS* exception) {
  TerminateProcess(GetCurrentProcess(), exception->ExceptionRecord->ExceptionCode);
  return EXCEPTION_EXECUTE_HANDLER;
}

// Wrappers are for old titles, so those of 32 bits come first. The DLLs beside our program are our own.
Path find_library(const Path& name) {
  std::vector<Path> folders{"", text_from(GetSystemWow64DirectoryW)};
  if (!name.has_parent_path()) std::ranges::move(library_search_path(name), std::back_inserter(folders));
  std::erase(folders, own_library_folder());
  for (const Path& folder : folders) {
    if (std::error_code error; std::filesystem::exists(folder / name, error)) return full_path(folder / name);
  }
  return full_path(name);
}

}  // namespace

struct LinkedProcess::System {
  std::array<Handle, kLinkHandles> handles;
  Mapping shared{{}};
  Handle job = make_job(JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE);
  Spawned child;
};

LinkedProcess::LinkedProcess(Launch launch, size_t shared_bytes) : system_(std::make_unique<System>()) {
  SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
  std::array<Handle, kLinkHandles>& handles = system_->handles;
  for (const size_t event : {kAsked, kDismissed, kAnswered})
    handles[event].reset(CreateEventW(&inherited, event == kDismissed, FALSE, nullptr));
  handles[kMemory].reset(CreateFileMappingW(INVALID_HANDLE_VALUE, &inherited, PAGE_READWRITE, 0,
                                            static_cast<DWORD>(shared_bytes), nullptr));
  system_->shared = Mapping(map_shared(handles[kMemory].get(), shared_bytes));
  if (memory().empty()) throw Error("cannot share memory with a process: {}", system_message(GetLastError()));
  for (const Handle& each : handles) launch.command.push_back(std::to_string(std::bit_cast<uintptr_t>(each.get())));
  system_->child = spawn(launch, {.output = GetStdHandle(STD_ERROR_HANDLE)}, system_->job.get());
  for (const Handle& each : handles) SetHandleInformation(each.get(), HANDLE_FLAG_INHERIT, 0);
}

LinkedProcess::~LinkedProcess() { TerminateProcess(system_->child.process.get(), 1); }

MutableBytes LinkedProcess::memory() const { return system_->shared.memory(); }

void LinkedProcess::ask() const { SetEvent(system_->handles[kAsked].get()); }

bool LinkedProcess::wait_for_answer(std::chrono::milliseconds longest) const {
  const std::array watched{system_->handles[kAnswered].get(), system_->child.process.get()};
  return WaitForMultipleObjects(watched.size(), watched.data(), FALSE, static_cast<DWORD>(longest.count())) ==
         WAIT_OBJECT_0;
}

std::optional<Exit> LinkedProcess::exit() { return system_->child.wait(0); }

void LinkedProcess::dismiss(std::chrono::milliseconds patience) {
  SetEvent(system_->handles[kDismissed].get());
  system_->child.wait(static_cast<DWORD>(patience.count()));
}

MutableBytes join_parent(std::span<const std::string> arguments, size_t shared_bytes) {
  if (arguments.size() != kLinkHandles) return {};
  for (size_t i = 0; i < kLinkHandles; ++i)
    handles_of_parent[i] = std::bit_cast<HANDLE>(static_cast<uintptr_t>(parse_number(arguments[i]).value_or(0)));
  SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
  SetUnhandledExceptionFilter(end_with_exception_code);
  return map_shared(handles_of_parent[kMemory], shared_bytes);
}

bool answer_and_wait() {
  SetEvent(handles_of_parent[kAnswered]);
  return WaitForMultipleObjects(2, &handles_of_parent[kAsked], FALSE, INFINITE) == WAIT_OBJECT_0;
}

LibraryHost host_for_library(std::string_view program, const Path& library) {
  const Path file = find_library(library);
  const BinaryKind kind = binary_kind(file);
  if (!is_windows(kind)) return {own_program(program), file};
  const Path folder = hooks::folder_for_width(own_library_folder(), kind == BinaryKind::kWindows64);
  return {folder / own_program(program).filename(), file};
}

}  // namespace glidetrace
