#include <windows.h>

#include <bit>

#include "format/base/tool/bare_window.h"

namespace glidetrace {
namespace {

LRESULT CALLBACK serve_message(HWND window, UINT message, WPARAM first, LPARAM second) {
  if (message == WM_CLOSE) ExitProcess(0);
  return DefWindowProcW(window, message, first, second);
}

}  // namespace

uintptr_t bare_window(int width, int height) {
  constexpr DWORD kStyle = WS_CAPTION | WS_SYSMENU | WS_VISIBLE;
  static HWND window = [] {
    const WNDCLASSW kind{
        .lpfnWndProc = serve_message, .hInstance = GetModuleHandleW(nullptr), .lpszClassName = L"glidetrace"};
    RegisterClassW(&kind);
    return CreateWindowW(kind.lpszClassName, L"glidetrace", kStyle, 0, 0, 0, 0, nullptr, nullptr, kind.hInstance,
                         nullptr);
  }();
  RECT frame{0, 0, width, height};
  AdjustWindowRect(&frame, kStyle, FALSE);
  SetWindowPos(window, nullptr, 0, 0, frame.right - frame.left, frame.bottom - frame.top, SWP_NOMOVE | SWP_NOZORDER);
  serve_bare_window();
  return std::bit_cast<uintptr_t>(window);
}

void serve_bare_window() {
  for (MSG message; PeekMessageW(&message, nullptr, 0, 0, PM_REMOVE) != 0;) DispatchMessageW(&message);
}

}  // namespace glidetrace
