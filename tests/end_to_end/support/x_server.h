// Tests with an X server of their own.
#pragma once

#include "format/glide/video_modes.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {

// For a server that was started with -displayfd 1: what to put before a command to run it there.
std::string display_of(const Job& server);

class XServerTest : public ShellTest {
 protected:
  explicit XServerTest(Size size);
  ~XServerTest() override;

  Job show(const std::string& command) const { return start(on_display_ + command); }
  void xdotool(const std::string& words) const { ok(on_display_ + "xdotool " + words); }
  bool title_becomes(const std::string& pattern) const;
  bool has_window(const std::string& pattern) const;
  // As a file manager does, on the window whose title has this pattern.
  void drop(const Path& file, const std::string& pattern) const;
  void stop_server();
  // 0xRRGGBB, top row first.
  std::vector<uint32_t> screen() const;

 private:
  Size size_;
  Job server_;
  std::string on_display_;
  bool is_running_ = true;
};

}  // namespace glidetrace
