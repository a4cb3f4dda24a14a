// GLFW and OpenGL are loaded only when a window is wanted, so nothing else needs them. They run on a thread of their
// own, which leaves the title's contexts alone and keeps the window alive while the title is busy.
#include <GLFW/glfw3.h>
#include <unistd.h>

#include <atomic>
#include <cstdlib>
#include <future>
#include <mutex>
#include <optional>

#include "backend/display/display.h"
#include "format/base/error.h"
#include "format/base/host.h"
#include "format/base/thread.h"

// A function of GLFW's or OpenGL's by its name, with the type that their headers give it.
#define GLFW(name) reinterpret_cast<decltype(&(name))>(glfw_.find(#name))
#define GL(name) reinterpret_cast<decltype(&(name))>(GLFW(glfwGetProcAddress)(#name))

namespace glidetrace {
namespace {

constexpr const char* kGlfwLibrary = "libglfw.so.3";

SharedLibrary load_glfw() {
  static const bool title_uses_it = SharedLibrary::is_loaded(kGlfwLibrary);
  if (title_uses_it) throw Error("the program uses GLFW itself");
  return SharedLibrary(kGlfwLibrary);
}

class GlfwDisplay final : public Display {
 public:
  GlfwDisplay(std::string title, Size size) : glfw_(load_glfw()), title_(std::move(title)) {
    std::promise<std::string> failure;
    std::future<std::string> outcome = failure.get_future();
    thread_ = start_thread([this, size, failure = std::move(failure)]() mutable {
      const bool opened = create_window(size);
      const char* reason = "";
      if (!opened) GLFW(glfwGetError)(&reason);
      if (opened) draw({{1, 1}, {Rgb()}});
      failure.set_value(opened ? "" : reason != nullptr ? reason : "GLFW failed");
      if (opened) run();
      GLFW(glfwTerminate)();
    });
    if (const std::string reason = outcome.get(); !reason.empty()) {
      thread_.join();
      throw Error("{}", reason);
    }
    // A title may exit with the window open. OpenGL's libraries have registered their exit handlers by the first
    // picture, so this one runs before those take away what the thread uses.
    open_one = this;
    std::atexit([] {
      GlfwDisplay* display = open_one.exchange(nullptr);
      if (display != nullptr && display->process_ == getpid()) display->stop();
    });
  }

  ~GlfwDisplay() override {
    open_one = nullptr;
    stop();
  }

  void show(Picture picture) override {
    change([&] { next_ = std::move(picture); });
  }
  void set_title(const std::string& title) override {
    change([&] { title_ = title; });
  }
  std::vector<DisplayEvent> take_events() override {
    const std::lock_guard lock(mutex_);
    return std::exchange(events_, {});
  }
  bool take_hotkey() override {
    const std::lock_guard lock(mutex_);
    return std::exchange(hotkey_, false);
  }

 private:
  template <class Change>
  void change(Change apply) {
    const std::lock_guard lock(mutex_);
    if (stopping_) return;
    apply();
    GLFW(glfwPostEmptyEvent)();
  }

  void stop() {
    change([&] { stopping_ = true; });
    if (thread_.joinable()) thread_.join();
  }

  bool create_window(Size size) {
    if (GLFW(glfwInit)() != GLFW_TRUE) return false;
    window_ = GLFW(glfwCreateWindow)(size.width, size.height, title_->c_str(), nullptr, nullptr);
    if (window_ == nullptr) return false;
    GLFW(glfwMakeContextCurrent)(window_);
    GLFW(glfwSwapInterval)(0);
    current = this;
    GLFW(glfwSetKeyCallback)
    (window_, [](GLFWwindow*, int key, int, int action, int) {
      if (action != GLFW_RELEASE) current->press(key);
    });
    GLFW(glfwSetWindowCloseCallback)(window_, [](GLFWwindow*) { current->report(DisplayEvent::kClose); });
    return true;
  }

  void press(int key) {
    if (key == GLFW_KEY_ESCAPE) report(DisplayEvent::kEscape);
    if (key == GLFW_KEY_SPACE) report(DisplayEvent::kSpace);
    if (key == GLFW_KEY_RIGHT) report(DisplayEvent::kRightArrow);
    const std::lock_guard lock(mutex_);
    hotkey_ |= key == GLFW_KEY_PAUSE;
  }

  void report(DisplayEvent event) {
    const std::lock_guard lock(mutex_);
    events_.push_back(event);
  }

  void run() {
    for (Picture picture;; GLFW(glfwWaitEvents)()) {
      std::optional<std::string> title;
      {
        const std::lock_guard lock(mutex_);
        if (stopping_) return;
        if (next_) picture = std::move(*next_);
        next_.reset();
        title.swap(title_);
      }
      if (title) GLFW(glfwSetWindowTitle)(window_, title->c_str());
      draw(picture);
    }
  }

  void draw(const Picture& picture) {
    Size window;
    GLFW(glfwGetFramebufferSize)(window_, &window.width, &window.height);
    GL(glClear)(GL_COLOR_BUFFER_BIT);
    if (!picture.pixels.empty()) {
      const Rect area = fit_into(picture.size, window);
      GL(glViewport)(area.left, area.top, area.width(), area.height());
      GL(glEnable)(GL_TEXTURE_2D);
      GL(glPixelStorei)(GL_UNPACK_ALIGNMENT, 1);
      GL(glTexParameteri)(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
      GL(glTexParameteri)(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
      GL(glTexImage2D)
      (GL_TEXTURE_2D, 0, GL_RGB8, picture.size.width, picture.size.height, 0, GL_RGB, GL_UNSIGNED_BYTE,
       picture.pixels.data());
      GL(glBegin)(GL_TRIANGLE_STRIP);
      for (int corner = 0; corner < 4; ++corner) {
        GL(glTexCoord2i)(corner % 2, corner / 2);
        GL(glVertex2i)(corner % 2 * 2 - 1, 1 - corner / 2 * 2);
      }
      GL(glEnd)();
    }
    GLFW(glfwSwapBuffers)(window_);
  }

  static thread_local GlfwDisplay* current;  // for GLFW's callbacks
  static inline std::atomic<GlfwDisplay*> open_one = nullptr;

  pid_t process_ = getpid();
  SharedLibrary glfw_;
  GLFWwindow* window_ = nullptr;
  std::mutex mutex_;
  std::optional<std::string> title_;
  std::optional<Picture> next_;
  std::vector<DisplayEvent> events_;
  bool hotkey_ = false;
  bool stopping_ = false;
  std::thread thread_;
};

thread_local GlfwDisplay* GlfwDisplay::current = nullptr;

}  // namespace

bool Display::is_available() { return environment_variable("DISPLAY") || environment_variable("WAYLAND_DISPLAY"); }

std::unique_ptr<Display> Display::open(const std::string& title, Size size, uintptr_t /*native_window*/) {
  return std::make_unique<GlfwDisplay>(title, size);
}

}  // namespace glidetrace
