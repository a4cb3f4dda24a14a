#include "tests/end_to_end/support/x_server.h"

#include <csignal>

#include "format/base/bytes.h"
#include "format/base/error.h"

namespace glidetrace {

std::string display_of(const Job& server) {
  eventually([&] { return server.out().ends_with('\n') || server.err().find("Fatal") != std::string::npos; });
  if (server.out().empty()) throw Error("the X server does not start: {}", server.err());
  return fmt::format("env DISPLAY=:{} ", parse_number(trimmed(server.out())).value());
}

XServerTest::XServerTest(Size size)
    : size_(size),
      server_(start(fmt::format("Xvfb -displayfd 1 -screen 0 {}x{}x24 -fbdir . -nolisten tcp -noreset", size.width,
                                size.height))),
      on_display_(display_of(server_)) {}

XServerTest::~XServerTest() {
  server_.send(SIGTERM);
  EXPECT_NO_THROW(server_.wait());
}

bool XServerTest::title_becomes(const std::string& pattern) const {
  return eventually(
      [&] { return run(on_display_ + "xdotool search --onlyvisible --name '" + pattern + "'").status == 0; });
}

std::vector<uint32_t> XServerTest::screen() const {
  const std::string file = read_text(at("Xvfb_screen0"));
  std::vector<uint32_t> pixels(size_t(size_.width) * size_t(size_.height));
  std::memcpy(pixels.data(), text_bytes(file).last(4 * pixels.size()).data(), 4 * pixels.size());
  for (uint32_t& pixel : pixels) pixel &= 0xFFFFFF;
  return pixels;
}

}  // namespace glidetrace
