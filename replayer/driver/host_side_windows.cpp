#include <windows.h>

#include <bit>

#include "format/base/text.h"
#include "replayer/driver/host_side.h"

namespace glidetrace {
namespace {

enum HostHandle : size_t { kMemory, kAsked, kAnswered, kDismissed, kHostHandles };
std::array<HANDLE, kHostHandles> host_handles;

// With no dialog and no debugger.
LONG WINAPI end_with_exception_code(EXCEPTION_POINTERS* exception) {
  TerminateProcess(GetCurrentProcess(), exception->ExceptionRecord->ExceptionCode);
  return EXCEPTION_EXECUTE_HANDLER;
}

LRESULT CALLBACK serve_message(HWND window, UINT message, WPARAM first, LPARAM second) {
  if (message == WM_CLOSE) ExitProcess(0);
  return DefWindowProcW(window, message, first, second);
}

}  // namespace

HostBlock* join_glidetrace(std::span<const std::string> arguments) {
  if (arguments.size() != kHostHandles) return nullptr;
  for (size_t i = 0; i < kHostHandles; ++i)
    host_handles[i] = std::bit_cast<HANDLE>(static_cast<uintptr_t>(parse_number(arguments[i]).value_or(0)));
  SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
  SetUnhandledExceptionFilter(end_with_exception_code);
  return static_cast<HostBlock*>(MapViewOfFile(host_handles[kMemory], FILE_MAP_ALL_ACCESS, 0, 0, sizeof(HostBlock)));
}

bool answer_and_wait() {
  SetEvent(host_handles[kAnswered]);
  const std::array watched{host_handles[kAsked], host_handles[kDismissed]};
  return WaitForMultipleObjects(watched.size(), watched.data(), FALSE, INFINITE) == WAIT_OBJECT_0;
}

uintptr_t window_for_driver(Size size) {
  constexpr DWORD kStyle = WS_CAPTION | WS_SYSMENU | WS_VISIBLE;
  static HWND window = [] {
    const WNDCLASSW kind{
        .lpfnWndProc = serve_message, .hInstance = GetModuleHandleW(nullptr), .lpszClassName = L"glidetrace"};
    RegisterClassW(&kind);
    return CreateWindowW(kind.lpszClassName, L"glidetrace", kStyle, 0, 0, 0, 0, nullptr, nullptr, kind.hInstance,
                         nullptr);
  }();
  RECT frame{0, 0, size.width, size.height};
  AdjustWindowRect(&frame, kStyle, FALSE);
  SetWindowPos(window, nullptr, 0, 0, frame.right - frame.left, frame.bottom - frame.top, SWP_NOMOVE | SWP_NOZORDER);
  serve_window();
  return std::bit_cast<uintptr_t>(window);
}

void serve_window() {
  for (MSG message; PeekMessageW(&message, nullptr, 0, 0, PM_REMOVE) != 0;) DispatchMessageW(&message);
}

}  // namespace glidetrace
