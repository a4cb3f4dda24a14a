#include "tests/end_to_end/support/x_server.h"

#include <csignal>
#include <utility>

#include "format/base/bytes.h"
#include "format/base/error.h"
#include "tests/end_to_end/support/drop.h"
#include "tests/end_to_end/support/x_connection.h"

namespace glidetrace {
namespace {

std::string display_name(const Job& server) {
  eventually([&] { return server.out().ends_with('\n') || server.err().find("Fatal") != std::string::npos; });
  if (server.out().empty()) throw Error("the X server does not start: {}", server.err());
  return fmt::format(":{}", parse_number(trimmed(server.out())).value());
}

}  // namespace

std::string display_of(const Job& server) { return fmt::format("env DISPLAY={} ", display_name(server)); }

XServerTest::XServerTest(Size size)
    : size_(size),
      server_(
          start(fmt::format("Xvfb -displayfd 1 -screen 0 {}x{}x24 -nolisten tcp -noreset", size.width, size.height))),
      on_display_(display_of(server_)) {}

XServerTest::~XServerTest() { stop_server(); }

void XServerTest::stop_server() {
  if (!std::exchange(is_running_, false)) return;
  server_.send(SIGTERM);
  EXPECT_NO_THROW(server_.wait());
}

bool XServerTest::title_becomes(const std::string& pattern) const {
  return eventually([&] { return has_window(pattern); });
}

bool XServerTest::has_window(const std::string& pattern) const {
  // Wine gives keys only to a window that has the focus, and there is no window manager to see to that.
  return run(fmt::format("{}xdotool search --onlyvisible --name '{}' {}", on_display_, pattern,
                         is_under_wine() ? "windowfocus" : ""))
             .status == 0;
}

void XServerTest::drop(const Path& file, const std::string& pattern) const {
  const Result found = ok(on_display_ + "xdotool search --onlyvisible --name '" + pattern + "'");
  drop_on_window(display_name(server_), uint32_t(parse_number(split(found.out, "\n").at(0)).value()), file);
}

// The server takes the picture between two requests. Its frame buffer file could be read while a frame is put there,
// and would give the top of one frame with the bottom of the next.
std::vector<uint32_t> XServerTest::screen() const {
  const XConnection x(display_name(server_));
  const xcb_get_image_cookie_t request =
      xcb_get_image(x.get(), XCB_IMAGE_FORMAT_Z_PIXMAP, x.root(), 0, 0, size_.width, size_.height, UINT32_MAX);
  const auto image = owned_reply(xcb_get_image_reply(x.get(), request, nullptr));
  if (!image) throw Error("the X server gives no picture of its screen");
  std::vector<uint32_t> pixels(size_t(size_.width) * size_t(size_.height));
  std::memcpy(pixels.data(), xcb_get_image_data(image.get()), 4 * pixels.size());
  for (uint32_t& pixel : pixels) pixel &= 0xFFFFFF;
  return pixels;
}

}  // namespace glidetrace
