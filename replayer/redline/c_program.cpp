#include "replayer/redline/c_program.h"

#include <fmt/format.h>

#include "format/redline/command_words.h"
#include "replayer/export/c_source.h"
#include "replayer/output/call_text.h"

namespace glidetrace::redline {
namespace {

constexpr size_t kMostWordsInLine = 40, kLongestComment = 200;

constexpr std::string_view kCHelpers = R"(
typedef struct handle* handle;
int VL_OpenVerite(handle window, handle* verite);
int VL_CloseVerite(handle verite);
int V_SetDisplayType(handle verite, uint32_t type);
int V_SetDisplayMode(handle verite, uint32_t width, uint32_t height, uint32_t bpp, uint32_t refresh_rate);
int V_SetDisplayLinebytes(handle verite, uint32_t linebytes);
handle V_CreateCmdBuffer(handle verite, int dma_entries, int words);
uint32_t* V_AddToCmdList(handle* buffer, uint32_t words);
int V_IssueCmdBuffer(handle verite, handle buffer);
int V_DestroyCmdBuffer(handle buffer);
int V_PointBufferGroup(handle verite, handle* group, uint32_t* bytes, uint32_t mask, uint32_t buffers, uint32_t format,
                       uint32_t width, uint32_t height, uint32_t address);
int V_DestroyBufferGroup(handle verite, handle group);
int V_BltDisplayBuffer(handle verite, handle to, uint32_t to_buffer, int32_t* to_rect, handle from, uint32_t from_buffer,
                       int32_t* from_rect);

static handle verite;

static void run(const uint32_t* words, uint32_t count) {
  handle buffer = V_CreateCmdBuffer(verite, 1, (int)count);
  memcpy(V_AddToCmdList(&buffer, count), words, 4 * (size_t)count);
  V_IssueCmdBuffer(verite, buffer);
  V_DestroyCmdBuffer(buffer);
}
#define RUN(...) run((uint32_t[]){__VA_ARGS__}, sizeof((uint32_t[]){__VA_ARGS__}) / 4)

/* Each side is an address, the bytes of a row, a width and a height. */
void blt(const uint32_t sides[2][4], uint32_t pixel_bytes) {
  handle groups[2];
  int32_t rects[2][4] = {{0}};
  uint32_t bytes;
  for (int i = 0; i < 2; ++i) {
    V_PointBufferGroup(verite, &groups[i], &bytes, 0, 1, pixel_bytes == 1 ? 2 : pixel_bytes == 2 ? 4 : 12,
                       sides[i][1] / pixel_bytes, sides[i][3], sides[i][0]);
    rects[i][2] = (int32_t)sides[i][2], rects[i][3] = (int32_t)sides[i][3];
  }
  V_BltDisplayBuffer(verite, groups[0], 0, rects[0], groups[1], 0, rects[1]);
  V_DestroyBufferGroup(verite, groups[0]), V_DestroyBufferGroup(verite, groups[1]);
}
)";

// Commands hold addresses, so the program needs no surfaces. It shows a window's picture on the full screen.
class ProgramWriter {
 public:
  ProgramWriter() { source_.add("VL_OpenVerite(0, &verite);"); }

  void add(const Call& call) {
    if (!call.synthetic && !std::exchange(has_begun_, true)) source_.comment("The frame itself.");
    const auto& given = call.arguments;
    switch (function_of(call)) {
      case Function::V_SetDisplayMode:
      case Function::showWindow:
        source_.add(fmt::format("V_SetDisplayType(verite, {});",
                                source_.symbol("V_FULLSCREEN_APP", uint32_t(DisplayType::kFullScreen))));
        return source_.add(fmt::format("V_SetDisplayMode(verite, {}u, {}u, 16, {}u);", given[0], given[1], given[3]));
      case Function::V_SetDisplayLinebytes:
        return source_.add(fmt::format("V_SetDisplayLinebytes(verite, {}u);", given[0]));
      case Function::V_BltDisplayBuffer:
      case Function::bltOffScreen:
        return source_.add(fmt::format("blt((const uint32_t[2][4]){{{{{:#x}}}, {{{:#x}}}}}, {});",
                                       fmt::join(std::span(given).first(4), ", "),
                                       fmt::join(std::span(given).subspan(4, 4), ", "), std::clamp(given[8], 1U, 4U)));
      case Function::lockedWrite:
        return for_each_locked_run(call.data[0], [&](uint32_t offset, Bytes run) {
          Buffer padded(run.begin(), run.end());
          padded.resize(round_up<size_t>(run.size(), 4));
          add_command(make_call(Function::VL_MemWrite, {given[0] + offset, run.size()}, padded));
        });
      default: return add_command(call);
    }
  }

  std::string text(uint64_t frame) const {
    return fmt::format(
        "/* Frame {} of an RRedline trace, written by glidetrace. It draws the frame and waits for Enter.\n"
        "   Build it with: cc FILE.c -lredline -lverite */\n"
        "#include <stdint.h>\n#include <stdio.h>\n#include <string.h>\n\n{}",
        frame, source_.text(kCHelpers, "VL_CloseVerite(verite);"));
  }

 private:
  void add_command(const Call& command) {
    std::vector<uint32_t> words;
    if (!write_command(command, words)) return;
    source_.comment(writer_.format(command).substr(0, kLongestComment));
    source_.add(words.size() <= kMostWordsInLine
                    ? fmt::format("RUN({:#x});", fmt::join(words, ", "))
                    : fmt::format("run({}, {});", source_.array(std::as_bytes(std::span(words))), words.size()));
  }

  CSource source_;
  CallText writer_{Api::kRedline, false};
  bool has_begun_ = false;
};

}  // namespace

std::string write_c_program(uint64_t frame, const CallSource& calls) {
  ProgramWriter writer;
  calls([&](const Call& call) { writer.add(call); });
  return writer.text(frame);
}

}  // namespace glidetrace::redline
