// Pictures go to the screen through GDI, which asks nothing of a window and leaves a title's DirectDraw alone.
#include <windows.h>

#include <atomic>
#include <bit>
#include <future>
#include <mutex>

#include "backend/window/display.h"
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

constexpr const wchar_t* kWindowClass = L"glidetrace";

// What a window of ours shares with its thread, which may outlive it.
class WindowThread {
 public:
  WindowThread(const std::string& caption, Size size) : caption_(path_from_utf8(caption)), size_(size) {}

  // Tells `failure` 0, or why there is no window.
  void run(std::promise<DWORD> failure) {
    const HWND window = create_window();
    if (window == nullptr) return failure.set_value(GetLastError());
    SetWindowLongPtrW(window, GWLP_USERDATA, std::bit_cast<LONG_PTR>(this));
    SetWindowLongPtrW(window, GWLP_WNDPROC, std::bit_cast<LONG_PTR>(&handle));
    window_ = window;
    failure.set_value(0);
    if (!is_stopped_) ShowWindow(window, SW_SHOWNOACTIVATE);
    for (MSG message; !is_stopped_ && GetMessageW(&message, nullptr, 0, 0) > 0;) DispatchMessageW(&message);
    DestroyWindow(window);
  }

  void stop() {
    is_stopped_ = true;
    post(WM_NULL);
  }
  void show(Picture picture) {
    auto next = std::make_shared<const Picture>(std::move(picture));
    const std::lock_guard lock(mutex_);
    picture_ = std::move(next);
    if (const HWND window = window_) InvalidateRect(window, nullptr, FALSE);
  }
  void set_caption(const std::string& caption) {
    const std::lock_guard lock(mutex_);
    caption_ = path_from_utf8(caption);
    post(kNewCaption);
  }
  std::vector<DisplayEvent> take_events() {
    const std::lock_guard lock(mutex_);
    return std::exchange(events_, {});
  }

 private:
  static constexpr UINT kNewCaption = WM_APP;

  HWND create_window() {
    const WNDCLASSW kind{.style = CS_HREDRAW | CS_VREDRAW,
                         .lpfnWndProc = DefWindowProcW,
                         .hInstance = GetModuleHandleW(nullptr),
                         .hCursor = LoadCursorW(nullptr, IDC_ARROW),
                         .lpszClassName = kWindowClass};
    RegisterClassW(&kind);  // An earlier window, or our other DLL, may have done so.
    RECT outer{0, 0, size_.width, size_.height};
    AdjustWindowRect(&outer, WS_OVERLAPPEDWINDOW, FALSE);
    return CreateWindowW(kWindowClass, copy_of(caption_).c_str(), WS_OVERLAPPEDWINDOW, CW_USEDEFAULT, CW_USEDEFAULT,
                         outer.right - outer.left, outer.bottom - outer.top, nullptr, nullptr, kind.hInstance, nullptr);
  }

  static LRESULT CALLBACK handle(HWND window, UINT message, WPARAM first, LPARAM second) {
    WindowThread& self = *std::bit_cast<WindowThread*>(GetWindowLongPtrW(window, GWLP_USERDATA));
    switch (message) {
      case WM_CLOSE: self.report(DisplayEvent::kClose); return 0;
      case WM_KEYDOWN:
        if (first == VK_ESCAPE) self.report(DisplayEvent::kEscape);
        if (first == VK_SPACE) self.report(DisplayEvent::kSpace);
        if (first == VK_RIGHT) self.report(DisplayEvent::kRightArrow);
        return 0;
      case kNewCaption: SetWindowTextW(window, self.copy_of(self.caption_).c_str()); return 0;
      case WM_PAINT:
        ValidateRect(window, nullptr);
        paint(window, *self.copy_of(self.picture_));
        return 0;
      default: return DefWindowProcW(window, message, first, second);
    }
  }

  void post(UINT message) const {
    if (const HWND window = window_) PostMessageW(window, message, 0, 0);
  }
  void report(DisplayEvent event) {
    const std::lock_guard lock(mutex_);
    events_.push_back(event);
  }
  template <class T>
  T copy_of(const T& member) {
    const std::lock_guard lock(mutex_);
    return member;
  }

  std::mutex mutex_;
  Path caption_;
  Size size_;
  std::shared_ptr<const Picture> picture_ = std::make_shared<const Picture>();
  std::vector<DisplayEvent> events_;
  std::atomic<HWND> window_ = nullptr;
  std::atomic<bool> is_stopped_ = false;
};

// It has a thread of its own, since a title without a window runs no message loop. A title may open and close Glide
// from DllMain, where no thread can start or end, so nothing here depends on either.
class OwnWindow final : public Display {
 public:
  OwnWindow(const std::string& caption, Size size) : window_(std::make_shared<WindowThread>(caption, size)) {
    constexpr std::chrono::seconds kLongestWait{2};
    std::promise<DWORD> failure;
    std::future<DWORD> outcome = failure.get_future();
    thread_ =
        start_thread([window = window_, failure = std::move(failure)]() mutable { window->run(std::move(failure)); });
    const DWORD code = outcome.wait_for(kLongestWait) == std::future_status::ready ? outcome.get() : 0;
    if (code == 0) return;
    stop();
    throw Error("cannot create a window: {}", system_message(code));
  }
  ~OwnWindow() override { stop(); }

  void show(Picture picture) override { window_->show(std::move(picture)); }
  void set_title(const std::string& title) override { window_->set_caption(title); }
  std::vector<DisplayEvent> take_events() override { return window_->take_events(); }
  // Windows tells of Pause whichever window has the keyboard, and one press must not count twice.
  bool take_hotkey() override { return false; }
  bool has_thread() const override { return true; }

 private:
  void stop() {
    window_->stop();
    see_off(std::move(thread_));
  }

  std::shared_ptr<WindowThread> window_;
  std::thread thread_;
};

bool can_be_title_window(HWND window) {
  DWORD process = 0;
  GetWindowThreadProcessId(window, &process);
  std::array<wchar_t, 32> kind{};
  GetClassNameW(window, kind.data(), static_cast<int>(kind.size()));
  return process == GetCurrentProcessId() && IsWindowVisible(window) && window != GetConsoleWindow() &&
         kind.data() != std::wstring_view(kWindowClass);
}

BOOL CALLBACK keep_largest(HWND window, LPARAM found) {
  const auto area = [](Size size) { return size.width * size.height; };
  HWND& largest = *std::bit_cast<HWND*>(found);
  if (can_be_title_window(window) && (largest == nullptr || area(client_size(window)) > area(client_size(largest))))
    largest = window;
  return TRUE;
}

// To Glide, 0 means the active window. A title that draws on another thread, or has lost the focus, has none, and a
// window of ours would take its keys away.
HWND find_title_window(uintptr_t handle) {
  HWND window = std::bit_cast<HWND>(handle);
  if (IsWindow(window) && window != GetDesktopWindow()) return window;
  window = GetActiveWindow();
  if (window == nullptr) EnumWindows(keep_largest, std::bit_cast<LPARAM>(&window));
  return window;
}

}  // namespace

bool Display::is_available() { return GetSystemMetrics(SM_CMONITORS) > 0; }

std::unique_ptr<Display> Display::open(const DisplayRequest& request) {
  if (const HWND window = request.title_window ? find_title_window(*request.title_window) : nullptr)
    return std::make_unique<TitleWindow>(window, request.size);
  return std::make_unique<OwnWindow>(request.caption, request.size);
}

}  // namespace glidetrace
