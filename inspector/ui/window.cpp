#include "inspector/ui/window.h"

#include <GLFW/glfw3.h>
#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl3.h>
#include <imgui_internal.h>

#include <algorithm>
#include <cctype>
#include <span>

#include "format/base/error.h"
#include "format/base/tool/input_libraries.h"
#include "inspector/ui/theme.h"

namespace glidetrace::inspector {
namespace {

// Dear ImGui takes a few frames to size what has just appeared.
constexpr int kFramesToSettle = 3;
// A key or a click may open a menu, or a dialog whose field then gets the focus. What follows is meant for that.
constexpr int kFramesToTakeEffect = 2;

void end_glfw() {
  keep_input_libraries_loaded();
  glfwTerminate();
}

[[noreturn]] void fail_to_open() {
  const char* reason = nullptr;
  glfwGetError(&reason);
  const std::string text = reason != nullptr ? reason : "GLFW gives no reason";
  end_glfw();
  throw Error("cannot open a window with OpenGL 3 ({}); view, history, state and textures need none", text);
}

Size work_area() {
  Size screen{1280, 800};
  if (GLFWmonitor* monitor = glfwGetPrimaryMonitor())
    glfwGetMonitorWorkarea(monitor, nullptr, nullptr, &screen.width, &screen.height);
  return screen;
}

Size default_size(Size screen) {
  return {std::max(screen.width * 9 / 10, std::min(screen.width, 1280)),
          std::max(screen.height * 9 / 10, std::min(screen.height, 800))};
}

// Windows would put a large window's lower edge under the task bar.
void keep_on_screen(GLFWwindow* window) {
  GLFWmonitor* monitor = glfwGetPrimaryMonitor();
  int left = 0, top = 0, right = 0, bottom = 0, x = 0, y = 0;
  glfwGetWindowFrameSize(window, &left, &top, &right, &bottom);
  if (monitor == nullptr || top == 0) return;
  Size room, size;
  glfwGetMonitorWorkarea(monitor, &x, &y, &room.width, &room.height);
  room = {room.width - left - right, room.height - top - bottom};
  glfwGetWindowSize(window, &size.width, &size.height);
  size = {std::min(size.width, room.width), std::min(size.height, room.height)};
  glfwSetWindowSize(window, size.width, size.height);
  glfwSetWindowPos(window, x + left + (room.width - size.width) / 2, y + top + (room.height - size.height) / 2);
}

// The bit of GLFW's that a key stands for, or 0.
int modifier_of(int key) {
  constexpr std::array kInOrderOfKeys{GLFW_MOD_SHIFT, GLFW_MOD_CONTROL, GLFW_MOD_ALT, GLFW_MOD_SUPER};
  const bool is_modifier = key >= GLFW_KEY_LEFT_SHIFT && key <= GLFW_KEY_RIGHT_SUPER;
  return is_modifier ? kInOrderOfKeys[size_t(key - GLFW_KEY_LEFT_SHIFT) % kInOrderOfKeys.size()] : 0;
}

// Whether all that the key does is make the letter that follows it. WantTextInput would be two frames late.
bool is_typing(KeyPress press) {
  const ImGuiID active = ImGui::GetActiveID();
  return press.key < GLFW_KEY_ESCAPE && press.modifiers <= GLFW_MOD_SHIFT && active != 0 &&
         ImGui::GetInputTextState(active) != nullptr;
}

// Many desktops say 96 dots an inch of any screen. Text then takes the share of a large one that it has of 1080 lines.
float scale_of_screen(GLFWwindow* window, int lines) {
  constexpr int kUsualHeight = 1080, kHighestUnscaled = 1600;
  float scale = 1;
  glfwGetWindowContentScale(window, &scale, nullptr);
  return scale == 1 && lines > kHighestUnscaled ? std::floor(4.0F * float(lines) / kUsualHeight) / 4 : scale;
}

AppWindow& owner_of(GLFWwindow* window) { return *static_cast<AppWindow*>(glfwGetWindowUserPointer(window)); }

}  // namespace

AppWindow::AppWindow(std::optional<Size> size) {
  if (glfwInit() != GLFW_TRUE) fail_to_open();
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  glfwWindowHintString(GLFW_X11_CLASS_NAME, "glidetrace");
  glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "glidetrace");
  screen_ = work_area();
  const auto [width, height] = size.value_or(default_size(screen_));
  window_ = glfwCreateWindow(width, height, "glidetrace", nullptr, nullptr);
  if (window_ == nullptr) fail_to_open();
  keep_on_screen(window_);
  glfwShowWindow(window_);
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
  end_glfw();
}

void AppWindow::listen() {
  glfwSetWindowUserPointer(window_, this);
  glfwSetKeyCallback(window_, [](GLFWwindow* window, int key, int scancode, int action, int modifiers) {
    std::deque<Event>& events = owner_of(window).events_;
    if (const int own = modifier_of(key); own != 0) {
      events.emplace_back(ModifierEvent{action == GLFW_RELEASE ? modifiers & ~own : modifiers | own});
    } else if (key != GLFW_KEY_UNKNOWN && action != GLFW_RELEASE) {
      events.emplace_back(KeyEvent{{key, modifiers}, scancode, action == GLFW_REPEAT});
    }
  });
  glfwSetCharCallback(
      window_, [](GLFWwindow* window, unsigned letter) { owner_of(window).events_.emplace_back(char32_t{letter}); });
  glfwSetMouseButtonCallback(window_, [](GLFWwindow* window, int button, int action, int modifiers) {
    if (button < 3)
      owner_of(window).events_.emplace_back(ButtonEvent{button, action == GLFW_PRESS, modifiers, glfwGetTime()});
    // The two at the side of a mouse go back and forward.
    if ((button == GLFW_MOUSE_BUTTON_4 || button == GLFW_MOUSE_BUTTON_5) && action == GLFW_PRESS) {
      owner_of(window).events_.emplace_back(
          KeyEvent{{button == GLFW_MOUSE_BUTTON_4 ? GLFW_KEY_LEFT : GLFW_KEY_RIGHT, GLFW_MOD_ALT}});
      owner_of(window).events_.emplace_back(ModifierEvent{modifiers});
    }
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
    for (const char* name : std::span(names, size_t(count))) owner_of(window).dropped_.push_back(path_from_utf8(name));
  });
}

void AppWindow::wake() { glfwPostEmptyEvent(); }

void AppWindow::wait(std::optional<double> seconds) {
  if (frames_to_settle_ > 0 || fonts_lack_letters() || !events_.empty() || seconds.value_or(1) <= 0) {
    frames_to_settle_ = std::max(frames_to_settle_ - 1, 0);
    return glfwPollEvents();
  }
  seconds ? glfwWaitEventsTimeout(*seconds) : glfwWaitEvents();
  frames_to_settle_ = 1;
}

// A key is down for one frame at each press or repeat, however long frames take.
void AppWindow::feed_key(const KeyEvent& event) {
  ImGuiIO& io = ImGui::GetIO();
  io.KeysDown[event.press.key] = true;
  io.KeysDownDuration[event.press.key] = -1;
  modifiers_ = event.press.modifiers;
  if (!event.is_repeat) frames_to_hold_input_ = kFramesToTakeEffect;

  key_press_ = {event.press.key, event.press.modifiers & (GLFW_MOD_SHIFT | GLFW_MOD_CONTROL | GLFW_MOD_ALT)};
  const char* name = glfwGetKeyName(event.press.key, event.scancode);
  const std::string_view letter = name != nullptr ? name : "";
  if (letter.size() != 1) return;
  if (std::isalpha(letter[0]) != 0) key_press_->key = std::toupper(letter[0]);
  if (letter == "+" || letter == "-") key_press_->key = letter == "+" ? GLFW_KEY_EQUAL : GLFW_KEY_MINUS;
}

void AppWindow::feed_button(const ButtonEvent& event) {
  buttons_[size_t(event.button)] = event.is_down;
  modifiers_ = event.modifiers;
  if (!event.is_down) {
    frames_to_hold_input_ = kFramesToTakeEffect;
    return;
  }
  // A double click is judged by when its clicks came, and not by how long their frames took.
  ImGuiIO& io = ImGui::GetIO();
  const double pause = event.time - std::exchange(click_times_[size_t(event.button)], event.time);
  io.MouseClickedTime[event.button] = ImGui::GetTime() + io.DeltaTime - pause;
}

// A frame takes one key, one change of a button, or a run of text, of motion or of the wheel. So a button also waits
// for a frame with the pointer in its place.
void AppWindow::feed_next_events() {
  std::optional<size_t> run;
  for (bool is_full = false; !is_full && !events_.empty(); events_.pop_front()) {
    frames_to_settle_ = kFramesToSettle;
    const Event& event = events_.front();
    const auto* key = std::get_if<KeyEvent>(&event);
    if (key != nullptr && is_typing(key->press)) continue;
    if (run && run != event.index()) return;
    if (const auto* held = std::get_if<ModifierEvent>(&event)) {
      modifiers_ = held->modifiers;
      continue;
    }
    run = event.index();
    const auto* button = std::get_if<ButtonEvent>(&event);
    is_full = key != nullptr || button != nullptr;
    if (key != nullptr) feed_key(*key);
    // The letter of a shortcut is not meant for the field that it opens.
    if (key != nullptr && ImGui::GetActiveID() == 0 && events_.size() > 1 &&
        std::holds_alternative<char32_t>(events_[1]))
      events_[1] = ModifierEvent{key->press.modifiers};
    if (button != nullptr) feed_button(*button);
    if (const auto* move = std::get_if<MoveEvent>(&event)) pointer_ = *move;
    if (const auto* letter = std::get_if<char32_t>(&event)) ImGui::GetIO().AddInputCharacter(*letter);
    if (const auto* wheel = std::get_if<WheelEvent>(&event)) ImGui_ImplGlfw_ScrollCallback(window_, wheel->x, wheel->y);
  }
}

void AppWindow::feed_events() {
  ImGuiIO& io = ImGui::GetIO();
  key_press_.reset();
  std::ranges::fill(io.KeysDown, false);
  if (frames_to_hold_input_ > 0) {
    --frames_to_hold_input_;
  } else {
    feed_next_events();
  }
  io.KeyShift = (modifiers_ & GLFW_MOD_SHIFT) != 0;
  io.KeyCtrl = (modifiers_ & GLFW_MOD_CONTROL) != 0;
  io.KeyAlt = (modifiers_ & GLFW_MOD_ALT) != 0;
  io.KeySuper = (modifiers_ & GLFW_MOD_SUPER) != 0;
  io.MousePos = {pointer_.x, pointer_.y};
  std::ranges::copy(buttons_, io.MouseDown);
}

void AppWindow::begin_frame(float text_scale) {
  ImGui_ImplOpenGL3_NewFrame();
  int framebuffer_width = 0;
  glfwGetFramebufferSize(window_, &framebuffer_width, nullptr);
  // Where a unit of the window is already several pixels, only the font has to be finer.
  const float density = std::max(1.0F, float(framebuffer_width) / float(std::max(size().width, 1)));
  const float screen_scale = scale_of_screen(window_, std::min(screen_.width, screen_.height));
  if (scale_ != text_scale * screen_scale || fonts_lack_letters()) {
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
