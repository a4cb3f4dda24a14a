// Pictures go to the screen through GDI, which asks nothing of a window and leaves a title's DirectDraw alone.
#include <windows.h>

#include <atomic>
#include <bit>
#include <future>
#include <mutex>

#include "backend/display/display.h"
#include "format/base/error_windows.h"
#include "format/base/thread.h"

namespace glidetrace {
namespace {

Size client_size(HWND window) {
  RECT client{};
  GetClientRect(window, &client);
  return {client.right, client.bottom};
}

// A Voodoo takes over the monitor, so a title need not give its window any size, or show it.
void make_room(HWND window, Size size) {
  const Size client = client_size(window);
  RECT outer{};
  GetWindowRect(window, &outer);
  SetWindowPos(window, nullptr, 0, 0, outer.right - outer.left + std::max(size.width - client.width, 0),
               outer.bottom - outer.top + std::max(size.height - client.height, 0),
               SWP_NOMOVE | SWP_NOZORDER | SWP_NOACTIVATE | SWP_SHOWWINDOW | SWP_ASYNCWINDOWPOS);
}

void paint(HWND window, const Picture& picture) {
  const Size client = client_size(window);
  const HDC context = GetDC(window);
  if (context == nullptr) return;
  const int saved = SaveDC(context);  // The window may have one context, which the title uses too.
  if (!picture.pixels.empty()) {
    std::vector<RGBQUAD> pixels(picture.pixels.size());
    std::transform(picture.pixels.begin(), picture.pixels.end(), pixels.begin(), [](Rgb pixel) {
      return RGBQUAD{pixel.b, pixel.g, pixel.r, 0};
    });
    const BITMAPINFO format{{.biSize = sizeof(BITMAPINFOHEADER),
                             .biWidth = picture.size.width,
                             .biHeight = -picture.size.height,
                             .biPlanes = 1,
                             .biBitCount = 32}};
    const Rect area = fit_into(picture.size, client);
    SetStretchBltMode(context, COLORONCOLOR);
    StretchDIBits(context, area.left, area.top, area.width(), area.height(), 0, 0, picture.size.width,
                  picture.size.height, pixels.data(), &format, DIB_RGB_COLORS, SRCCOPY);
    ExcludeClipRect(context, area.left, area.top, area.right, area.bottom);
  }
  PatBlt(context, 0, 0, client.width, client.height, BLACKNESS);
  RestoreDC(context, saved);
  ReleaseDC(window, context);
}

// Its caption and its input stay the title's.
class TitleWindow final : public Display {
 public:
  TitleWindow(HWND window, Size size) : window_(window) { make_room(window_, size); }

  void show(Picture picture) override { paint(window_, picture); }
  void set_title(const std::string& /*title*/) override {}
  std::vector<DisplayEvent> take_events() override { return {}; }
  bool take_hotkey() override { return false; }

 private:
  HWND window_;
};

// It has a thread of its own, since a title without a window runs no message loop.
class OwnWindow final : public Display {
 public:
  OwnWindow(const std::string& title, Size size) {
    std::promise<DWORD> failure;
    std::future<DWORD> outcome = failure.get_future();
    thread_ = start_thread([this, &title, size, failure = std::move(failure)]() mutable {
      create_window(title, size);
      failure.set_value(GetLastError());
      if (window_ != nullptr) run();
    });
    const DWORD code = outcome.get();
    if (window_ == nullptr) {
      thread_.join();
      throw Error("cannot create a window: {}", system_message(code));
    }
  }

  ~OwnWindow() override {
    PostMessageW(window_, kStop, 0, 0);
    thread_.join();
  }

  void show(Picture picture) override {
    auto next = std::make_shared<const Picture>(std::move(picture));
    const std::lock_guard lock(mutex_);
    picture_ = std::move(next);
    InvalidateRect(window_, nullptr, FALSE);
  }
  void set_title(const std::string& title) override { SetWindowTextW(window_, path_from_utf8(title).c_str()); }
  std::vector<DisplayEvent> take_events() override {
    return close_asked_.exchange(false) ? std::vector{DisplayEvent::kClose} : std::vector<DisplayEvent>();
  }
  // Windows tells of Pause whichever window has the keyboard, and one press must not count twice.
  bool take_hotkey() override { return false; }

 private:
  static constexpr UINT kStop = WM_APP;

  void create_window(const std::string& title, Size size) {
    const WNDCLASSW kind{.style = CS_HREDRAW | CS_VREDRAW,
                         .lpfnWndProc = DefWindowProcW,
                         .hInstance = GetModuleHandleW(nullptr),
                         .hCursor = LoadCursorW(nullptr, IDC_ARROW),
                         .lpszClassName = L"glidetrace"};
    RegisterClassW(&kind);  // An earlier window, or our other DLL, may have done so.
    RECT outer{0, 0, size.width, size.height};
    AdjustWindowRect(&outer, WS_OVERLAPPEDWINDOW, FALSE);
    window_ = CreateWindowW(kind.lpszClassName, path_from_utf8(title).c_str(), WS_OVERLAPPEDWINDOW, CW_USEDEFAULT,
                            CW_USEDEFAULT, outer.right - outer.left, outer.bottom - outer.top, nullptr, nullptr,
                            kind.hInstance, nullptr);
  }

  void run() {
    SetWindowLongPtrW(window_, GWLP_USERDATA, std::bit_cast<LONG_PTR>(this));
    SetWindowLongPtrW(window_, GWLP_WNDPROC, std::bit_cast<LONG_PTR>(&handle));
    ShowWindow(window_, SW_SHOWNOACTIVATE);
    for (MSG message; GetMessageW(&message, nullptr, 0, 0) > 0 && message.message != kStop;) DispatchMessageW(&message);
    DestroyWindow(window_);
  }

  static LRESULT CALLBACK handle(HWND window, UINT message, WPARAM first, LPARAM second) {
    OwnWindow& self = *std::bit_cast<OwnWindow*>(GetWindowLongPtrW(window, GWLP_USERDATA));
    switch (message) {
      case WM_CLOSE: self.close_asked_ = true; return 0;
      case WM_PAINT:
        ValidateRect(window, nullptr);
        paint(window, *self.latest_picture());
        return 0;
      default: return DefWindowProcW(window, message, first, second);
    }
  }

  std::shared_ptr<const Picture> latest_picture() {
    const std::lock_guard lock(mutex_);
    return picture_;
  }

  HWND window_ = nullptr;
  std::mutex mutex_;
  std::shared_ptr<const Picture> picture_ = std::make_shared<const Picture>();
  std::atomic<bool> close_asked_ = false;
  std::thread thread_;
};

}  // namespace

bool Display::is_available() { return GetSystemMetrics(SM_CMONITORS) > 0; }

std::unique_ptr<Display> Display::open(const std::string& title, Size size, uintptr_t native_window) {
  // To Glide, 0 means the active window.
  const HWND window = native_window != 0 ? std::bit_cast<HWND>(native_window) : GetActiveWindow();
  if (IsWindow(window) && window != GetDesktopWindow()) return std::make_unique<TitleWindow>(window, size);
  return std::make_unique<OwnWindow>(title, size);
}

}  // namespace glidetrace
