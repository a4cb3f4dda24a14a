// Titles that take their input through Xlib and print it, and other habits that the live window has to put up with.
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <link.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "glide3.h"

namespace title {
namespace {

void start_in(Window window) {
  grGlideInit();
  grSstSelect(0);
  require(grSstWinOpen(window, GR_RESOLUTION_640x480, GR_REFRESH_60Hz, GR_COLORFORMAT_ARGB, GR_ORIGIN_UPPER_LEFT, 2,
                       1) != 0,
          "the window opens");
}

// Blue, with a red square in the n-th place of the top row.
void show_square(FxU32 n = 0) {
  grClipWindow(0, 0, 640, 480);
  grBufferClear(kBlue, 0, 0);
  grClipWindow(20 * n, 0, 20 * n + 20, 20);
  grBufferClear(kRed, 0, 0);
  grBufferSwap(1);
}

void wait_for_go_file() {
  while (unlink("go") != 0) usleep(5000);
}

class XTitle {
 public:
  XTitle() : server_(XOpenDisplay(nullptr)) { require(server_ != nullptr, "the X server answers"); }

  // Near the bottom right of an 800x600 screen, where a window of glidetrace's own is not.
  Window make_window(int width, int height) {
    window_ =
        XCreateSimpleWindow(server_, DefaultRootWindow(server_), 800 - width, 600 - height, width, height, 0, 0, 0);
    XStoreName(server_, window_, "game");
    XSelectInput(server_, window_, kKeys | kPointer);
    XSync(server_, False);
    return window_;
  }
  // As SDL 1 does: keys come to the top-level window, and the mouse to a child of it.
  Window move_pointer_into_child(int x, int y, int width, int height) {
    const Window child = XCreateSimpleWindow(server_, window_, x, y, width, height, 0, 0, 0);
    XSelectInput(server_, window_, kKeys);
    XSelectInput(server_, child, kPointer | ExposureMask);
    XMapWindow(server_, child);
    XSync(server_, False);
    return child;
  }
  void wait_for_exposure() {
    XEvent event;
    XMaskEvent(server_, ExposureMask, &event);
  }
  void map() {
    XMapWindow(server_, window_);
    XSync(server_, False);
  }
  void grab() {
    require(XGrabPointer(server_, window_, False, kPointer, GrabModeAsync, GrabModeAsync, window_, None, CurrentTime) ==
                    GrabSuccess &&
                XGrabKeyboard(server_, window_, False, GrabModeAsync, GrabModeAsync, CurrentTime) == GrabSuccess,
            "the grabs succeed");
  }

  // F2 replaces the window with a smaller one.
  [[noreturn]] void play() {
    for (;; show_square()) {
      for (XEvent event; XPending(server_) > 0;) {
        XNextEvent(server_, &event);
        print(event);
        if (event.type != KeyPress || XLookupKeysym(&event.xkey, 0) != XK_F2) continue;
        XDestroyWindow(server_, window_);
        make_window(480, 360);
        map();
      }
    }
  }

 private:
  static constexpr long kKeys = KeyPressMask | KeyReleaseMask;
  static constexpr long kPointer = ButtonPressMask | ButtonReleaseMask | PointerMotionMask;

  static void print(XEvent& event) {
    const std::string way = event.type == KeyPress || event.type == ButtonPress ? " down" : " up";
    const std::string place = " " + std::to_string(event.xbutton.x) + "," + std::to_string(event.xbutton.y);
    const std::string kind = event.xany.send_event != 0 ? "sent " : "real ";
    if (event.type == KeyPress || event.type == KeyRelease)
      say(kind + XKeysymToString(XLookupKeysym(&event.xkey, 0)) + way);
    if (event.type == ButtonPress || event.type == ButtonRelease)
      say(kind + "button " + std::to_string(event.xbutton.button) + way + place);
    if (event.type == MotionNotify) say(kind + "motion" + place);
  }

  Display* server_;
  Window window_ = None;
};

// The larger window is not the one that is meant.
const Scene kGivesWindow("gives_window", [] {
  XTitle other;
  other.make_window(800, 600);
  other.map();
  XTitle x;
  const Window window = x.make_window(640, 480);
  x.map();
  start_in(window);
  x.play();
});

const Scene kGivesNoWindow("gives_no_window", [] {
  XTitle x;
  x.make_window(640, 480);
  x.map();
  start_in(number());
  x.play();
});

const Scene kMapsLate("maps_late", [] {
  start_in(None);
  show_square();
  wait_for_go_file();
  XTitle x;
  x.make_window(640, 480);
  x.map();
  x.play();
});

const Scene kNestsWindows("nests_windows", [] {
  XTitle x;
  x.make_window(800, 600);
  x.move_pointer_into_child(160, 120, 640, 480);
  x.map();
  start_in(None);
  x.play();
});

const Scene kWaitsForExposure("waits_for_exposure", [] {
  XTitle x;
  x.make_window(640, 480);
  start_in(x.move_pointer_into_child(0, 0, 640, 480));
  x.map();
  x.wait_for_exposure();
  x.play();
});

const Scene kGrabs("grabs", [] {
  XTitle x;
  x.make_window(640, 480);
  x.map();
  x.grab();
  start_in(None);
  x.play();
});

const Scene kPassesThrough("passes_through", [] {
  XTitle x;
  x.make_window(640, 480);
  x.map();
  start_in(None);
  show_square();
  wait_for_go_file();
  grDisable(GR_PASSTHRU);
  wait_for_go_file();
  grEnable(GR_PASSTHRU);
  pause();
});

const Scene kTinyWindow("tiny_window", [] {
  XTitle x;
  x.make_window(160, 60);
  if (number() != 0) x.map();
  start_in(None);
  x.play();
});

// Descriptors that could lead to another process.
int count_links() {
  int count = 0;
  for (const auto& each : std::filesystem::directory_iterator("/proc/self/fd")) {
    std::error_code error;
    const std::string target = std::filesystem::read_symlink(each, error);
    if (target.starts_with("socket:") || target.starts_with("pipe:") || target.starts_with("/memfd:")) ++count;
  }
  return count;
}

const Scene kMindsItsProcess("minds_its_process", [] {
  const int inherited = count_links();
  std::signal(SIGCHLD, [](int) { _exit(1); });
  start_in(None);
  show_square();
  require(waitpid(-1, nullptr, WNOHANG | __WALL) < 0 && errno == ECHILD, "the title has no children");
  dl_iterate_phdr(
      [](dl_phdr_info* library, size_t, void*) {
        require(std::string_view(library->dlpi_name).find("libGL") == std::string_view::npos, "no OpenGL is loaded");
        return 0;
      },
      nullptr);
  require(count_links() == inherited, "the window takes no descriptor");
  say("ready");
  for (;;) show_square();
});

const Scene kClosesStandardStreams("closes_standard_streams", [] {
  grGlideInit();
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) close(stream);
  start_in(None);
  for (;;) show_square();
});

const Scene kChildDraws("child_draws", [] {
  start_in(None);
  show_square();
  if (fork() == 0) {
    for (;;) show_square(1);
  }
  wait_for_go_file();
  grGlideShutdown();
  pause();
});

// It goes on as another program, which uses no Glide, and leaves a child behind that does not exec.
const Scene kExecsOnRequest("execs_on_request", [] {
  start_in(None);
  show_square();
  if (fork() == 0) pause();
  wait_for_go_file();
  execlp("sleep", "sleep", "1000", nullptr);
});

}  // namespace
}  // namespace title
