#include "inspector/ui/window.h"

#include <GLFW/glfw3.h>
#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl3.h>

#include <algorithm>
#include <cctype>

#include "format/base/error.h"
#include "inspector/ui/theme.h"

namespace glidetrace::inspector {
namespace {

// Dear ImGui takes a few frames to size what has just appeared.
constexpr int kFramesToSettle = 3;

[[noreturn]] void fail_to_open() {
  const char* reason = nullptr;
  glfwGetError(&reason);
  const std::string text = reason != nullptr ? reason : "GLFW gives no reason";
  glfwTerminate();
  throw Error("cannot open a window with OpenGL 3 ({}); view, history, state and textures need none", text);
}

Size default_size() {
  Size screen{1280, 800};
  if (GLFWmonitor* monitor = glfwGetPrimaryMonitor())
    glfwGetMonitorWorkarea(monitor, nullptr, nullptr, &screen.width, &screen.height);
  return {std::max(screen.width * 9 / 10, std::min(screen.width, 1280)),
          std::max(screen.height * 9 / 10, std::min(screen.height, 800))};
}

AppWindow& owner_of(GLFWwindow* window) { return *static_cast<AppWindow*>(glfwGetWindowUserPointer(window)); }

}  // namespace

AppWindow::AppWindow(std::optional<Size> size) {
  if (glfwInit() != GLFW_TRUE) fail_to_open();
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  glfwWindowHintString(GLFW_X11_CLASS_NAME, "glidetrace");
  glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "glidetrace");
  const auto [width, height] = size.value_or(default_size());
  window_ = glfwCreateWindow(width, height, "glidetrace", nullptr, nullptr);
  if (window_ == nullptr) fail_to_open();
  glfwMakeContextCurrent(window_);
  glfwSwapInterval(1);
  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGui::GetIO().ConfigInputTextCursorBlink = false;
  ImGui_ImplGlfw_InitForOpenGL(window_, false);
  ImGui_ImplOpenGL3_Init("#version 130");
  listen();
  frames_to_settle_ = kFramesToSettle;
}

AppWindow::~AppWindow() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
  glfwTerminate();
}

void AppWindow::listen() {
  glfwSetWindowUserPointer(window_, this);
  glfwSetKeyCallback(window_, [](GLFWwindow* window, int key, int scancode, int action, int modifiers) {
    owner_of(window).events_.emplace_back(KeyEvent{{key, modifiers}, scancode, action});
  });
  glfwSetCharCallback(
      window_, [](GLFWwindow* window, unsigned letter) { owner_of(window).events_.emplace_back(char32_t{letter}); });
  glfwSetMouseButtonCallback(window_, [](GLFWwindow* window, int button, int action, int /*modifiers*/) {
    if (button < 3) owner_of(window).events_.emplace_back(ButtonEvent{button, action == GLFW_PRESS});
  });
  glfwSetCursorPosCallback(window_, [](GLFWwindow* window, double x, double y) {
    owner_of(window).events_.emplace_back(MoveEvent{float(x), float(y)});
  });
  glfwSetCursorEnterCallback(window_, [](GLFWwindow* window, int entered) {
    if (entered == GLFW_FALSE && !ImGui::IsAnyMouseDown())
      owner_of(window).events_.emplace_back(MoveEvent{-FLT_MAX, -FLT_MAX});
  });
  glfwSetScrollCallback(window_, [](GLFWwindow* window, double x, double y) {
    owner_of(window).events_.emplace_back(WheelEvent{x, y});
  });
  glfwSetDropCallback(window_, [](GLFWwindow* window, int count, const char** names) {
    owner_of(window).dropped_.assign(names, names + count);
  });
}

void AppWindow::wake() { glfwPostEmptyEvent(); }

void AppWindow::wait(std::optional<double> seconds) {
  if (frames_to_settle_ > 0 || !events_.empty() || seconds.value_or(1) <= 0) {
    frames_to_settle_ = std::max(frames_to_settle_ - 1, 0);
    return glfwPollEvents();
  }
  seconds ? glfwWaitEventsTimeout(*seconds) : glfwWaitEvents();
  frames_to_settle_ = 1;
}

void AppWindow::feed_key(const KeyEvent& event) {
  ImGui_ImplGlfw_KeyCallback(window_, event.press.key, event.scancode, event.action, event.press.modifiers);
  if (event.action == GLFW_RELEASE) return;
  key_press_ = {event.press.key, event.press.modifiers & (GLFW_MOD_SHIFT | GLFW_MOD_CONTROL | GLFW_MOD_ALT)};
  const char* name = glfwGetKeyName(event.press.key, event.scancode);
  const std::string_view letter = name != nullptr ? name : "";
  if (letter.size() != 1) return;
  if (std::isalpha(letter[0]) != 0) key_press_->key = std::toupper(letter[0]);
  if (letter == "+" || letter == "-") key_press_->key = letter == "+" ? GLFW_KEY_EQUAL : GLFW_KEY_MINUS;
}

// Up to the first change of a key or a button. A button waits for a frame with the pointer in its place.
void AppWindow::feed_events() {
  key_press_.reset();
  bool has_moved = false;
  for (bool is_full = false; !is_full && !events_.empty(); events_.pop_front()) {
    frames_to_settle_ = kFramesToSettle;
    const Event& event = events_.front();
    if (const auto* move = std::get_if<MoveEvent>(&event)) {
      pointer_ = *move;
      has_moved = true;
    } else if (const auto* letter = std::get_if<char32_t>(&event)) {
      ImGui::GetIO().AddInputCharacter(*letter);
    } else if (const auto* wheel = std::get_if<WheelEvent>(&event)) {
      ImGui_ImplGlfw_ScrollCallback(window_, wheel->x, wheel->y);
    } else if (const auto* button = std::get_if<ButtonEvent>(&event)) {
      if (has_moved) break;
      buttons_[size_t(button->button)] = button->is_down;
      is_full = true;
    } else {
      const KeyEvent& key = std::get<KeyEvent>(event);
      const bool is_typing =
          ImGui::GetIO().WantTextInput && key.press.key < GLFW_KEY_ESCAPE && key.press.modifiers <= GLFW_MOD_SHIFT;
      if (!is_typing && !ImGui::GetIO().InputQueueCharacters.empty()) break;
      feed_key(key);
      is_full = !is_typing && (key.action != GLFW_RELEASE || ImGui::GetIO().WantTextInput);
    }
  }
  ImGui::GetIO().MousePos = {pointer_.x, pointer_.y};
  std::ranges::copy(buttons_, ImGui::GetIO().MouseDown);
}

void AppWindow::begin_frame(float text_scale) {
  ImGui_ImplOpenGL3_NewFrame();
  float screen_scale = 1;
  glfwGetWindowContentScale(window_, &screen_scale, nullptr);
  int framebuffer_width = 0;
  glfwGetFramebufferSize(window_, &framebuffer_width, nullptr);
  // Where a unit of the window is already several pixels, only the font has to be finer.
  const float density = std::max(1.0F, float(framebuffer_width) / float(std::max(size().width, 1)));
  if (scale_ != text_scale * screen_scale) {
    scale_ = text_scale * screen_scale;
    apply_theme(scale_ / density, density);
    // Only the font: in Dear ImGui 1.86, device objects that are made a second time draw nothing.
    ImGui_ImplOpenGL3_DestroyFontsTexture();
    ImGui_ImplOpenGL3_CreateFontsTexture();
  }
  ImGui_ImplGlfw_NewFrame();
  feed_events();
  ImGui::NewFrame();
}

void AppWindow::end_frame() {
  ImGui::Render();
  const ImVec4 backdrop = ImGui::ColorConvertU32ToFloat4(colors::kBackdrop);
  glClearColor(backdrop.x, backdrop.y, backdrop.z, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  glfwSwapBuffers(window_);
}

bool AppWindow::is_closed() const { return glfwWindowShouldClose(window_) == GLFW_TRUE; }

void AppWindow::close() { glfwSetWindowShouldClose(window_, GLFW_TRUE); }

Size AppWindow::size() const {
  Size size;
  glfwGetWindowSize(window_, &size.width, &size.height);
  return size;
}

void AppWindow::set_title(const std::string& title) {
  if (std::exchange(title_, title) != title) glfwSetWindowTitle(window_, title.c_str());
}

}  // namespace glidetrace::inspector
